// The key of `--anonymize`: JSON with a line for each name. It is the only way back from a stand-in to its name.
import { createHash } from 'node:crypto';
import { Input } from '../../io/input.js';
import { RevdscError } from '../../model/problems.js';
import { isObject } from '../../model/values.js';
import { KINDS, type Pairs } from './stand-ins.js';

const FORMAT = 'revdsc anonymization key';
const FORMAT_VERSION = 1;

export interface Key {
  /** Texts that the owner calls harmless. This is the one part that is edited by hand. */
  keep: string[];
  pairs: Pairs;
}

export function emptyKey(): Key {
  return { keep: [], pairs: { words: [], numbers: [], ids: [], networks: [], contents: [] } };
}

const listsOf = (pairs: Pairs): string[] => KINDS.map((kind) => JSON.stringify(pairs[kind]));

function checksumOf(lists: readonly string[]): string {
  return lists.reduce((hash, list) => hash.update(list), createHash('sha256')).digest('hex');
}

export function keyFileText({ keep, pairs }: Key): string {
  const lists = listsOf(pairs);
  // No name has a quotation mark, so these characters stand only between two pairs.
  const inLines = (list: string): string =>
    list === '[]' ? list : `[\n    ${list.slice(1, -1).replaceAll('"],["', '"],\n    ["')}\n  ]`;
  const fields = [
    ...Object.entries({
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      note: 'This file holds the real names. Do not send it. Edit only "keep", the texts that may stay as they are.',
      keep,
      checksum: checksumOf(lists),
    }).map(([name, value]) => `"${name}": ${JSON.stringify(value)}`),
    ...KINDS.map((kind, at) => `"${kind}": ${inLines(lists[at]!)}`),
  ];
  return `{\n  ${fields.join(',\n  ')}\n}\n`;
}

const isTexts = (list: unknown): list is string[] =>
  Array.isArray(list) && list.every((item) => typeof item === 'string');

export function readKeyFile(file: string): Key {
  const text = Input.ofFile(file).text();
  const refuse = (message: string): never => {
    throw new RevdscError(message, { file });
  };
  const damaged = (cause: string): never =>
    refuse(`is a damaged key file: ${cause}. It was not changed; restore it from a backup`);
  if (!text.includes(FORMAT)) refuse('is not a key file of revdsc, and was not changed; name a key, or a new file');
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    damaged('it is not whole JSON');
  }
  if (!isObject(data) || data.format !== FORMAT || !Number.isInteger(data.formatVersion))
    return damaged('it has no format and formatVersion');
  if ((data.formatVersion as number) > FORMAT_VERSION) refuse('was written by a later revdsc; upgrade revdsc');
  const { keep = [] } = data;
  if (!isTexts(keep)) return damaged('"keep" is not a list of texts');
  for (const kind of KINDS) {
    const list = data[kind];
    if (!Array.isArray(list) || !list.every((pair) => isTexts(pair) && pair.length === 2))
      damaged(`"${kind}" is not a list of names with their stand-ins`);
  }
  const pairs = Object.fromEntries(KINDS.map((kind) => [kind, data[kind]])) as Pairs;
  if (checksumOf(listsOf(pairs)) !== data.checksum) damaged('its names do not match its checksum');
  return { keep, pairs };
}
