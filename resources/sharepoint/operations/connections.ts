import { join } from 'node:path';
import { connectionFiles } from '../resources/connections/files.js';
import type { Connection } from '../resources/connections/model.js';
import { storedPasswords, withAddressesMapped } from '../resources/connections/rules.js';
import { fileNameOf, type WebFile } from '../resources/templates/web-files.js';
import {
  globMatcher,
  parseMapping,
  textMapper,
  writeFiles,
  type CommandRun,
  type Mapping,
} from '../../../src/kit-internal.js';
import { RevdscError, compareText } from '../../../src/kit.js';
import { UNNAMED_SITE } from '../readers/placement.js';
import { writeUdcx } from '../writers/udcx.js';
import { openFarm } from './operate.js';
import { refuseClashes, type Rewritten } from './rewrite-files.js';

export interface WriteConnectionOptions extends CommandRun {
  /** The folder to write to. */
  output: string;
  /** Only the connections whose file name or URL matches one of these globs. */
  name?: readonly string[];
  /** Each as `OLD=NEW`; applied to URLs and connection strings. */
  map?: readonly string[];
  whatIf?: boolean;
}

const UNSAFE_STEP = /^\.*$|[\\:*?"<>|\0-\x1f]/;

/** Each file's path below the deepest folder that holds them all, so that one library gives plain file names. */
function relativePaths(files: readonly WebFile<Connection>[]): string[] {
  const paths = files.map(({ url }) =>
    url
      .replace(/^.*?:\/\//, '')
      .replace(/^([^/]*):/, '$1_')
      .split('/'),
  );
  const isCommon = (depth: number): boolean =>
    paths.every((steps) => depth < steps.length - 1 && steps[depth]!.toLowerCase() === paths[0]![depth]!.toLowerCase());
  let common = 0;
  while (isCommon(common)) common++;
  return paths.map((steps, index) => {
    if (steps.some((step) => UNSAFE_STEP.test(step)))
      throw new RevdscError(`${files[index]!.url} cannot be the path of a file`);
    return join(...steps.slice(common));
  });
}

/** Writes the connections of a dump, or of .udcx files, as .udcx files with other URLs. No password is written. */
export async function writeConnections(
  sources: readonly string[],
  options: WriteConnectionOptions,
): Promise<Rewritten> {
  const { output, name, map = [], whatIf = false, diagnostics } = options;
  const mappings = map.map(parseMapping);
  const used = new Set<Mapping>();
  const mapAddress = textMapper(mappings, used);
  const { context } = await openFarm(sources, options, UNNAMED_SITE);
  const matchers = name?.map(globMatcher);
  const chosen = [...connectionFiles.all(context)]
    .filter(({ url }) => matchers?.some((matches) => matches(url) || matches(fileNameOf(url))) ?? true)
    .sort((a, b) => compareText(a.url, b.url));
  if (chosen.length === 0)
    throw new RevdscError(`there is no data connection${name ? ` called ${name.join(' or ')}` : ''}`);

  const files = relativePaths(chosen).map((relative, index) => {
    const path = join(output, relative);
    const { file } = chosen[index]!;
    if (storedPasswords(file).length > 0)
      diagnostics.warn('its password is left blank; enter it again, or use SSO', { file: path });
    return { path, content: writeUdcx(withAddressesMapped(file, mapAddress)) };
  });
  for (const { from } of mappings.filter((mapping) => !used.has(mapping)))
    diagnostics.warn(`--map: no URL or connection string has ${from}`);
  refuseClashes(files);
  if (!whatIf) await writeFiles(files, { folder: output, diagnostics });
  return { done: files.map(({ path }) => `${path}: write`), files: files.map(({ path }) => path) };
}
