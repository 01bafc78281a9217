import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { DirectoryOptions } from '../../resources/active-directory/ldap/settings.js';
import { NODE_DOCUMENT_HEADING } from '../formats/dsc3/nodes.js';
import type { ReadContext, Reading } from '../formats/format.js';
import { FILE_FORMATS, FOLDER_FORMATS } from '../formats/index.js';
import { fileError } from '../io/file-errors.js';
import { realFile } from '../io/file-names.js';
import { Input } from '../io/input.js';
import { compareText, sameName } from '../model/canonical.js';
import { RevdscError } from '../model/problems.js';

/** A path, `-` for standard input, a directory's `ldaps://` URL, or something already in memory. */
export type Source = string | Input | Reading;

/** In a folder that revdsc wrote, this one entry holds it all; the script beside it would only repeat it. */
const WHOLE_STATE_ENTRIES = ['desired.yaml', 'snapshot.yaml', 'snapshot'];

/** In a folder, a file with one of these endings is meant to be read, so that failing to tell its format is an error. */
const SOURCE_ENDINGS = /\.(json|ldif|ldf|ya?ml|mof|csv|wsp|udcx)$/i;

/** Hidden files, backups, and what Explorer and Office leave in a folder. */
const NO_SOURCE = /^(\.|~\$|(Thumbs\.db|desktop\.ini)$)|\.bak$/i;
const META_MOF = /\.meta\.mof$/i;
/** `<N>.<node>.dsc.yaml` repeats a part of `<N>.dsc.yaml`. */
const DSC3_OF_NODE = /^(\w+)\..+(\.dsc\.yaml)$/i;

async function readFile(input: Input, context: ReadContext): Promise<Reading[]> {
  const format = FILE_FORMATS.find((candidate) => candidate.detect(input));
  if (format) return format.read(input, context);
  const place = { file: input.name };
  if (context.folder !== undefined && !SOURCE_ENDINGS.test(input.name)) {
    context.diagnostics.warnOnce('passed over', 'is in no format that revdsc reads, and was passed over', () => place);
    return [];
  }
  if (input.headText.trim() === '') throw new RevdscError('is empty', place);
  throw new RevdscError(
    `is in no format that revdsc reads (${FILE_FORMATS.map(({ name }) => name).join(', ')})`,
    place,
  );
}

const isNodeDocument = (path: string): boolean =>
  statSync(path).isFile() && Input.ofFile(path).headText.includes(NODE_DOCUMENT_HEADING);

async function readFolder(folder: string, context: ReadContext, seen: Set<string>): Promise<Reading[]> {
  if (seen.has(realFile(folder))) throw new RevdscError('is a link to a folder that is read already', { file: folder });
  seen.add(realFile(folder));
  const entries = readdirSync(folder).sort(compareText);
  const format = FOLDER_FORMATS.find((candidate) => candidate.detect(folder, entries));
  if (format) return format.read(folder, context);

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
      for (const reading of await readPath(join(folder, entry), { folder, ...context }, seen)) readings.push(reading);
    } catch (error) {
      context.diagnostics.absorb(error);
    }
  }
  return readings;
}

async function readPath(path: string, context: ReadContext, seen = new Set<string>()): Promise<Reading[]> {
  try {
    if (statSync(path).isDirectory()) return await readFolder(path, context, seen);
  } catch (error) {
    throw fileError(error, 'read it', path);
  }
  return readFile(Input.ofFile(path, context.diagnostics), context);
}

/** Reads one source, telling its format by its content. */
export async function readSource(source: Source, context: ReadContext & DirectoryOptions): Promise<Reading[]> {
  if (source instanceof Input) return readFile(source, context);
  if (typeof source !== 'string') return [source];
  if (/^ldaps?:\/\//i.test(source))
    return (await import('../../resources/active-directory/ldap/source.js')).readDirectorySource(source, context);
  if (source === '-')
    return readFile(await Input.ofStream('standard input', process.stdin, context.diagnostics), context);
  const errors = context.diagnostics.errors.length;
  const readings = await readPath(source, context);
  if (readings.length === 0 && context.diagnostics.errors.length === errors) {
    throw new RevdscError('holds nothing that revdsc reads', { file: source });
  }
  return readings;
}
