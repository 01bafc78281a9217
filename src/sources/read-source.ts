import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { LiveSourceOptions } from '../../resources/index.js';
import type { Registry } from '../engine/registry.js';
import { NODE_DOCUMENT_HEADING } from '../formats/dsc3/nodes.js';
import { DUMP_FORMAT } from '../formats/dump/format.js';
import type { ReadContext, Reading } from '../formats/format.js';
import { fileError } from '../io/file-errors.js';
import { realFile } from '../io/file-names.js';
import { Input } from '../io/input.js';
import { compareText, sameName } from '../model/canonical.js';
import { RevdscError } from '../model/problems.js';
import { withCollectedFiles } from './collected-files.js';
import { Detection } from './detection.js';
import { withPartsJoined } from './split-export.js';

/** A path, `-` for standard input, the URL of a running system, or something already in memory. */
export type Source = string | Input | Reading;

/** In a folder that revdsc wrote, this one entry holds it all; the script beside it would only repeat it. */
const WHOLE_STATE_ENTRIES = ['desired.yaml', 'snapshot.yaml', 'snapshot'];

/** Hidden files, backups, and what Explorer and Office leave in a folder. */
const NO_SOURCE = /^(\.|~\$|(Thumbs\.db|desktop\.ini)$)|\.bak$/i;
const META_MOF = /\.meta\.mof$/i;
/** `<N>.<node>.dsc.yaml` repeats a part of `<N>.dsc.yaml`. */
const DSC3_OF_NODE = /^(\w+)\..+(\.dsc\.yaml)$/i;

async function readFile(input: Input, detection: Detection, context: ReadContext): Promise<Reading[]> {
  const claim = detection.file(input);
  if (claim?.format === DUMP_FORMAT) return withCollectedFiles(await claim.read(context), detection, context);
  if (claim) return claim.read(context);
  const place = { file: input.name };
  if (context.folder !== undefined && !detection.hasSourceEnding(input.name)) {
    context.diagnostics.warnOnce('passed over', 'is in no format that revdsc reads, and was passed over', () => place);
    return [];
  }
  if (input.headText.trim() === '') throw new RevdscError('is empty', place);
  throw new RevdscError(`is in no format that revdsc reads (${detection.names().join(', ')})`, place);
}

const isNodeDocument = (path: string): boolean =>
  statSync(path).isFile() && Input.ofFile(path).headText.includes(NODE_DOCUMENT_HEADING);

async function readFolder(
  folder: string,
  detection: Detection,
  context: ReadContext,
  seen: Set<string>,
): Promise<Reading[]> {
  if (seen.has(realFile(folder))) throw new RevdscError('is a link to a folder that is read already', { file: folder });
  seen.add(realFile(folder));
  const entries = readdirSync(folder).sort(compareText);
  const claim = detection.folder(folder, entries);
  if (claim) return claim.read(context);

  const named = (wanted: string): string | undefined => entries.find((name) => sameName(name, wanted));
  const whole = WHOLE_STATE_ENTRIES.map(named).find(Boolean);
  const readings: Reading[] = [];
  for (const entry of whole ? [whole] : entries.filter((name) => !NO_SOURCE.test(name))) {
    if (META_MOF.test(entry) && named(entry.replace(META_MOF, '.mof'))) {
      const message = "holds the Local Configuration Manager's settings, and was passed over; name the file to read it";
      context.diagnostics.warnOnce('meta MOF', message, () => ({ file: join(folder, entry) }));
      continue;
    }
    if (DSC3_OF_NODE.test(entry) && named(entry.replace(DSC3_OF_NODE, '$1$2')) && isNodeDocument(join(folder, entry)))
      continue;
    try {
      for (const reading of await readPath(join(folder, entry), detection, { folder, ...context }, seen))
        readings.push(reading);
    } catch (error) {
      context.diagnostics.absorb(error);
    }
  }
  return withPartsJoined(readings, context.types.platforms ?? []);
}

async function readPath(
  path: string,
  detection: Detection,
  context: ReadContext,
  seen = new Set<string>(),
): Promise<Reading[]> {
  try {
    if (statSync(path).isDirectory()) return await readFolder(path, detection, context, seen);
  } catch (error) {
    throw fileError(error, 'read it', path);
  }
  return readFile(Input.ofFile(path, context.diagnostics), detection, context);
}

/** Reads one source, telling its format by its content. */
export async function readSource(
  source: Source,
  context: ReadContext & LiveSourceOptions & { types: Registry },
): Promise<Reading[]> {
  if (typeof source !== 'string' && !(source instanceof Input)) return [source];
  const detection = await Detection.of(context.types);
  if (source instanceof Input) return readFile(source, detection, context);
  const live = detection.live(source);
  if (live) return live.read(context);
  if (source === '-')
    return readFile(await Input.ofStream('standard input', process.stdin, context.diagnostics), detection, context);
  const errors = context.diagnostics.errors.length;
  const readings = await readPath(source, detection, context);
  if (readings.length === 0 && context.diagnostics.errors.length === errors) {
    throw new RevdscError('holds nothing that revdsc reads', { file: source });
  }
  return readings;
}
