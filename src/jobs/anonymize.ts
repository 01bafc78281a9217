// `--anonymize` and `--reveal`, for `export` and `import`.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { Anonymizer, type Direction } from '../engine/anonymize/anonymizer.js';
import { renameDump } from '../engine/anonymize/dump.js';
import { emptyKey, keyFileText, readKeyFile, type Key } from '../engine/anonymize/key-file.js';
import { doubtfulTexts, fileScanner, refuseName, scanConfiguration, scanDump } from '../engine/anonymize/scan.js';
import { StandIns } from '../engine/anonymize/stand-ins.js';
import type { KeptAs } from '../engine/anonymize/text.js';
import { Vocabulary } from '../engine/anonymize/vocabulary.js';
import { captureState } from '../engine/capture.js';
import { openEnvironment } from '../engine/open-environment.js';
import type { Registry } from '../engine/registry.js';
import { Session } from '../engine/session.js';
import { stringifyJson } from '../formats/json.js';
import { listFiles } from '../io/file-list.js';
import { Input } from '../io/input.js';
import { LEDGER_FILE } from '../io/ledger.js';
import { writeFiles, type OutputFile } from '../io/output.js';
import { listPackageFiles, readPackageText } from '../io/package-files.js';
import { compareNames } from '../model/canonical.js';
import type { Configuration } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import type { ClassSchema } from '../model/schema.js';
import { namingsOf } from '../platform/naming.js';
import { withLockedFile } from './change-dump-file.js';
import type { ExportFileOptions } from './export-files.js';
import { keptFileOf, type KeyOptions } from './key-options.js';

/** What `anonymize` did. */
export interface Anonymized {
  keyFile: string;
  /** How many names the key holds now, and how many of them this run added. */
  names: number;
  added: number;
  /** The file, beside the key, that lists the texts that were kept. */
  keptFile: string;
  kept: number;
}

interface Options extends KeyOptions {
  registry: Registry;
  diagnostics: Diagnostics;
}

const REASONS: Record<KeptAs, string> = {
  chosen: 'Listed under "keep" in the key file',
  schema: 'Names of properties, fields and types that no schema describes, and that would not work if renamed',
  likeness: "Texts that look like a product's own, such as the registry keys of policies",
  product: 'Names that a product defines',
  'allowed value': 'Allowed values',
  syntax: 'Syntax, such as the endings of files and the names of XML elements',
  number: 'Numbers, dates and versions',
};

function keptText(kept: ReadonlyMap<string, KeptAs>): string {
  const byReason = groupBy(kept.keys(), (text) => kept.get(text)!);
  const parts = Object.entries(REASONS).flatMap(([reason, heading]) => {
    const texts = byReason.get(reason as KeptAs)?.map((text) => text.trim().replace(/[\r\n]+/g, ' '));
    return texts ? `# ${heading}\n${[...new Set(texts)].sort(compareNames).join('\n')}\n` : [];
  });
  const heading =
    '# The texts that the last run of --anonymize kept. Read them before you send its output.\n' +
    '# Punctuation, single letters, numbers of up to four digits and the names in schemas stay too.\n';
  return [heading, ...parts].join('\n');
}

async function anonymizerOf(
  direction: Direction,
  key: Key,
  source: Configuration,
  registry: Registry,
): Promise<Anonymizer> {
  return new Anonymizer(
    direction,
    new StandIns(key.pairs),
    new Vocabulary(await namingsOf(registry.platforms), key.keep),
    source,
  );
}

/** Runs `work` with the key, and stores the key before any output is written: an output without it could not be revealed. */
function hiding<Result>(
  source: Configuration,
  { anonymize, registry, diagnostics }: Options,
  work: (anonymizer: Anonymizer) => Result,
): Promise<Result & { anonymized: Anonymized }> {
  const keyFile = anonymize!;
  return withLockedFile(
    keyFile,
    async (replace) => {
      const isNew = !existsSync(keyFile);
      const key = isNew ? emptyKey() : readKeyFile(keyFile);
      const anonymizer = await anonymizerOf('anonymize', key, source, registry);
      const { standIns, texts } = anonymizer;
      const before = standIns.size;
      const result = work(anonymizer);
      const doubtful = doubtfulTexts(anonymizer);
      if (doubtful.length > 0)
        diagnostics.warn(
          `these are kept as a product's own, but have a word that is replaced elsewhere; leave out any that names you: ${listFiles(doubtful)}`,
        );
      const added = standIns.size - before;
      const list: OutputFile = { path: keptFileOf(keyFile), content: keptText(texts.kept), isPrivate: true };
      if (isNew || added > 0) await replace(keyFileText(key), { edit: true, isPrivate: true, along: [list] });
      else await writeFiles([list], { diagnostics });
      const anonymized = { keyFile, names: standIns.size, added, keptFile: list.path, kept: texts.kept.size };
      return { ...result, anonymized };
    },
    { backup: false, diagnostics },
  );
}

async function revealing<Result>(
  source: Configuration,
  { reveal, registry }: Options,
  work: (anonymizer: Anonymizer) => Result,
): Promise<Result> {
  const anonymizer = await anonymizerOf('reveal', readKeyFile(reveal!), source, registry);
  const result = work(anonymizer);
  const unknown = anonymizer.standIns.unknown.size;
  const known = anonymizer.standIns.revealed.size;
  // Short stand-ins of two keys are alike by chance, so a few that match prove nothing.
  if (known <= unknown && (unknown > 0 || source.instances.length > 0))
    throw new RevdscError(
      `knows ${known === 0 ? 'none' : 'few'} of the names in the source; it was anonymized with another key, or not at all`,
      { file: reveal! },
    );
  return result;
}

export function revealConfiguration(configuration: Configuration, options: Options): Promise<Configuration> {
  return revealing(configuration, options, (anonymizer) => anonymizer.configuration(configuration));
}

/** What revdsc and the built-in platforms write of a configuration's types, whoever owns it. */
function ownTextOf({ instances }: Configuration, { platforms }: Registry): string {
  const builtIn = platforms.filter(({ catalog }) => catalog);
  const modules = new Set(builtIn.flatMap(({ overlays = [] }) => overlays.map(({ module }) => module)));
  const types = [...new Set(instances.map(({ schema }) => schema))].filter(
    ({ module, inferred }) => !inferred && (modules.has(module.name) || module.shippedFolder?.()),
  );
  const classes = new Set<ClassSchema>(types);
  for (const { properties, subclasses } of classes)
    for (const other of [...subclasses, ...properties.flatMap((property) => property.class ?? [])]) classes.add(other);
  return [
    SCRIPT_WORDS,
    ...listPackageFiles('templates', 'script').map((name) => readPackageText('templates', 'script', name)),
    ...types.map(({ name, module, traits }) => `${name} ${module.name} ${JSON.stringify(traits.behaviour)}`),
    ...[...classes].flatMap(({ className, properties }) => [className, ...properties.map(({ name }) => name)]),
  ].join(' ');
}

/** Words that the writers use besides the templates, and that may also be the name of a domain. */
const SCRIPT_WORDS = `snapshot selection mode default full lite include exclude nodes roles patches resources gaps reason
  collected covered absent unknown whole relaxed inferred keys asset account password creds withheld built object notes
  hand left out managed true false format version generated instance source info target meta contact author document`;

/** What the user typed or wrote goes into the script as it is. */
type TypedOptions = Pick<ExportFileOptions, 'name' | 'params' | 'certificate' | 'templates'>;

function scanOptions({ name, params = {}, certificate, templates }: TypedOptions, anonymizer: Anonymizer): void {
  const check = (text: string | undefined, where: string, ownText = ''): void => {
    for (const word of new Set(text?.match(/[\p{L}\p{M}\p{N}]+/gu)))
      if (anonymizer.owner.isNamedBy(word) && !ownText.includes(word)) refuseName(word, where, 'change it there');
  };
  check(name, '--name');
  check(certificate, '--certificate');
  check(Object.keys(params).join(' '), '--param');
  if (templates === undefined || !existsSync(templates)) return;
  for (const file of listPackageFiles('templates', 'script')) {
    const path = join(templates, file);
    if (existsSync(path)) check(Input.ofFile(path).text(), path, readPackageText('templates', 'script', file));
  }
}

export interface AnonymizedExport {
  configuration: Configuration;
  params: ExportFileOptions['params'];
  /** The same files, each of which fails while it is written if it names the owner. */
  scanned(files: readonly OutputFile[]): OutputFile[];
  anonymized: Anonymized;
}

/** `chosen` is the part of `source` that is exported. */
export function anonymizeExport(
  chosen: Configuration,
  source: Configuration,
  options: Options & TypedOptions,
): Promise<AnonymizedExport> {
  return hiding(source, options, (anonymizer) => {
    scanOptions(options, anonymizer);
    const configuration = anonymizer.configuration(chosen);
    const params =
      options.params &&
      Object.fromEntries(Object.entries(options.params).map(([name, value]) => [name, anonymizer.text(value)]));
    scanConfiguration(configuration, anonymizer);
    const scan = fileScanner(anonymizer, ownTextOf(configuration, options.registry));
    // A shipped module is the same for every owner.
    const shipped = [...new Set(configuration.instances.map(({ schema }) => schema.module))].flatMap((module) =>
      module.shippedFolder?.() ? `${module.name}/` : [],
    );
    const isShipped = ({ path }: OutputFile): boolean => shipped.some((folder) => path.startsWith(folder));
    return {
      configuration,
      params,
      scanned: (files: readonly OutputFile[]) => files.map((file) => (isShipped(file) ? file : scan(file))),
    };
  });
}

/** The folder will be sent whole, and a file that was there before may hold the real names. */
export function warnOfOtherFiles(folder: string, written: readonly string[], diagnostics: Diagnostics): void {
  const own = new Set([...written, LEDGER_FILE]);
  const others = (readdirSync(folder, { recursive: true }) as string[])
    .map((name) => name.replaceAll(sep, '/'))
    .filter((name) => !own.has(name) && !statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory());
  if (others.length > 0)
    diagnostics.warn(`has other files, which were not anonymized; do not send them: ${listFiles(others.sort())}`, {
      file: folder,
    });
}

/** Anonymizes or reveals a session's dump in place. It must have no secrets, or they would go into the key. */
export async function renameImported(
  session: Session,
  options: Options & { name?: string },
): Promise<Anonymized | undefined> {
  const { environment, registry } = session;
  const source = captureState(session, new Diagnostics());
  const rename = (anonymizer: Anonymizer): void => {
    renameDump(session, anonymizer);
    // A resource may depend on a text that no schema calls its own. Then the dump is no use, and is not written.
    const faults = new Diagnostics();
    const data = { ...environment.dump };
    const reopened = new Session(openEnvironment([{ file: 'the new dump', data }], registry, faults), registry, faults);
    const { length } = captureState(reopened, faults).instances;
    if (faults.errors.length === 0 && length === source.instances.length) return;
    const message = `${anonymizer.flag} gives a dump with ${length} of ${source.instances.length} instances, so nothing was written; use revdsc export`;
    throw new RevdscError([...faults.errors, { message }]);
  };
  if (options.reveal !== undefined) return void (await revealing(source, options, rename));
  const { anonymized } = await hiding(source, options, (anonymizer) => {
    scanOptions({ name: options.name }, anonymizer);
    rename(anonymizer);
    scanDump(environment.dump, anonymizer);
    const file = { path: 'the dump', content: stringifyJson(environment.dump, 0) };
    fileScanner(anonymizer, ownTextOf(source, registry))(file);
    return {};
  });
  return anonymized;
}
