// The proof. It does not use the renamer's rules, so that it finds what they miss.
import type { OutputFile } from '../../io/output.js';
import { describeInstance, type Configuration } from '../../model/configuration.js';
import { RevdscError, childPath } from '../../model/problems.js';
import type { Anonymizer } from './anonymizer.js';
import { STAND_IN_SHAPE, folded } from './stand-ins.js';

const LETTER = String.raw`[\p{L}\p{M}\p{N}]`;
const WORDS = new RegExp(`${LETTER}+`, 'gu');

/** A GUID, an address in hex, or a word that is neither a stand-in nor the attribute of a DN. */
const SUSPECT = new RegExp(
  String.raw`(?<!${LETTER})(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{2,4}(?:[:-]+[\da-f]{1,4}(?!${LETTER}))+|(?!(?:${STAND_IN_SHAPE}|\d+)(?!${LETTER})|(?:cn|ou|dc)=)${LETTER}{2,})`,
  'giu',
);

/** Fields of a configuration that hold revdsc's own words, or that follow from other fields. */
const NOT_DATA = new Set('schema identity type property action mode unknown moduleVersions searched'.split(' '));

export function refuseName(name: string, where: string, advice: string): never {
  throw new RevdscError(`--anonymize would leave the name ${name} in ${where}, so nothing was written; ${advice}`);
}

/** Throws if any text of some data has a replaced word, other than one that a kept text has too. */
function dataScanner({
  texts,
  standIns,
}: Anonymizer): (data: unknown, where: () => string, skip?: Set<string>) => void {
  const keptWords = new Set([...texts.kept.keys()].join(' ').toLowerCase().match(WORDS));
  const encoded = new Set(standIns.pairs.contents.map(([, standIn]) => standIn));
  const leftIn = (text: string): string | undefined => {
    SUSPECT.lastIndex = 0;
    for (let match; (match = SUSPECT.exec(text));) {
      const [word] = match;
      const isLeft =
        word.length >= 10 && /^[\da-f-]+$/i.test(word)
          ? standIns.isReplaced('ids', word.replaceAll('-', ''))
          : standIns.isReplaced('words', word);
      if (isLeft && !keptWords.has(folded(word)) && !encoded.has(text)) return word;
    }
    return undefined;
  };
  const find = (data: unknown, skip?: Set<string>): { name: string; path: (string | number)[] } | undefined => {
    if (typeof data === 'string') {
      const name = leftIn(data);
      return name === undefined ? undefined : { name, path: [] };
    }
    if (typeof data !== 'object' || data === null) return undefined;
    for (const field in data) {
      if (field === '$class' || skip?.has(field)) continue;
      const found = find(data[field as keyof object], field === 'properties' ? undefined : skip);
      if (found) return { ...found, path: [Array.isArray(data) ? Number(field) : field, ...found.path] };
    }
    return undefined;
  };
  return (data, where, skip) => {
    const found = find(data, skip);
    if (found)
      refuseName(found.name, `${found.path.reduce<string>(childPath, '')} of ${where()}`, 'leave that part out');
  };
}

export function scanConfiguration({ instances, selection, ...rest }: Configuration, anonymizer: Anonymizer): void {
  const scan = dataScanner(anonymizer);
  const keysOf = (globs: readonly string[] = []): string[] => globs.map((glob) => glob.replace(/^[^/]*/, ''));
  const { include, exclude, ...choices } = selection ?? {};
  scan(
    { ...rest, selection: { ...choices, include: keysOf(include), exclude: keysOf(exclude) } },
    () => 'the export',
    NOT_DATA,
  );
  const derived = new Set([...NOT_DATA, 'key']);
  for (const instance of instances) {
    scan(instance, () => describeInstance(instance), derived);
    if (instance.dependsOn) scan(instance.dependsOn, () => describeInstance(instance), NOT_DATA);
  }
}

/**
 * The texts that were kept only because they look like a product's, and have a word that was replaced elsewhere. Most
 * such words are plain ones, as `Server` is, so only a person can tell whether one is a name.
 */
export function doubtfulTexts({ texts, standIns, vocabulary }: Anonymizer): string[] {
  const known = vocabulary.words();
  const isName = (word: string): boolean => standIns.isReplaced('words', word) && !known.has(folded(word));
  return [...texts.kept].flatMap(([text, reason]) =>
    reason === 'likeness' && text.match(WORDS)?.some(isName) ? text : [],
  );
}

export function scanDump(dump: object, anonymizer: Anonymizer): void {
  dataScanner(anonymizer)(dump, () => 'the dump');
}

/**
 * Scans a file, as it is written, for the names of the owner's domains. That finds one in what cannot be renamed, such as
 * a type's name or a template. `ownText` is what revdsc and the products write whoever the owner is.
 */
export function fileScanner({ owner, texts }: Anonymizer, ownText: string): (file: OutputFile) => OutputFile {
  const known = [ownText, ...[...texts.kept].flatMap(([text, reason]) => (reason === 'schema' ? [] : text))].join(' ');
  const names = owner.domains.filter((name) => !name.test(known));
  if (names.length === 0) return (file) => file;
  const pattern = new RegExp(names.map(({ source }) => source).join('|'), 'i');
  const check = (text: string, path: string): void => {
    const found = pattern.exec(text);
    if (!found) return;
    const around = text.slice(Math.max(found.index - 30, 0), found.index + 50).replace(/\s+/g, ' ');
    const advice = 'rename it or leave that part out, or add the name to "keep" in the key file';
    refuseName(found[0], `${path}, at "${around.trim()}"`, advice);
  };
  function* checked(pieces: Iterable<string>, path: string): Iterable<string> {
    for (const piece of pieces) yield (check(piece, path), piece);
  }
  return (file) => {
    const { path, content } = file;
    check(path, 'the name of a file');
    if (typeof content !== 'string' && !(content instanceof Uint8Array))
      return { ...file, content: checked(content, path) };
    check(typeof content === 'string' ? content : Buffer.from(content).toString(), path);
    return file;
  };
}
