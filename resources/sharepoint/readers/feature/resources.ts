import { posix } from 'node:path';
import {
  attribute,
  childElement,
  childElements,
  inputOf,
  readXml,
  type TreeFile,
} from '../../../../src/kit-internal.js';
import { compareText } from '../../../../src/kit.js';
import type { Notes } from '../notes.js';

/** `$Resources:file,key;` or `$Resources:key;`. At the end of a value the semicolon may be left out. */
const TOKEN = /\$Resources:(?:\s*([\w.-]+)\s*,)?\s*([\w.-]+)\s*(?:;|$)/gi;
const RESX_NAME = /^(.+?)(?:\.([a-z]{2}(?:-[a-z]{2,4}){0,2}|[a-z]{3}(?:-[a-z]{2,4}){1,2}))?\.resx$/;

/** A farm's own language is not known here, so English comes first, then the neutral file, then the others. */
const rankOf = (culture: string | undefined): number => (culture === 'en-us' ? 0 : culture === undefined ? 1 : 2);

/** The strings of some .resx files, which are parsed when a token first needs them. */
export class ResourceFiles {
  readonly #files = new Map<string, TreeFile[]>();
  readonly #strings = new Map<TreeFile, Map<string, string>>();

  constructor(files: readonly TreeFile[]) {
    const named = files.flatMap((file) => {
      const [, name, culture] = RESX_NAME.exec(posix.basename(file.path).toLowerCase()) ?? [];
      return name === undefined ? [] : { file, name, rank: rankOf(culture) };
    });
    for (const { file, name } of named.sort((a, b) => a.rank - b.rank || compareText(a.file.path, b.file.path))) {
      if (!this.#files.has(name)) this.#files.set(name, []);
      this.#files.get(name)!.push(file);
    }
  }

  find(name: string, key: string, notes: Notes): string | undefined {
    for (const file of this.#files.get(name.toLowerCase()) ?? []) {
      const value = this.#stringsOf(file, notes).get(key.toLowerCase());
      if (value !== undefined) return value;
    }
    return undefined;
  }

  #stringsOf(file: TreeFile, notes: Notes): Map<string, string> {
    if (!this.#strings.has(file)) {
      const input = inputOf(file, notes.diagnostics);
      // A saved site has empty ones.
      const entries = input.size === 0 ? [] : childElements(readXml(input, notes.budget), 'data');
      const pairs = entries.map(
        (data) =>
          [attribute(data, 'name')?.toLowerCase() ?? '', childElement(data, 'value')?.textContent ?? ''] as const,
      );
      this.#strings.set(file, new Map(pairs));
    }
    return this.#strings.get(file)!;
  }
}

export interface ResourceScope {
  /** The feature's own files. */
  own: ResourceFiles;
  /** Those of the whole package. */
  shared?: ResourceFiles;
  /** The feature's DefaultResourceFile. */
  defaultName?: string;
}

export function resolveResources(text: string, { own, shared, defaultName }: ResourceScope, notes: Notes): string {
  if (!text.includes('$')) return text;
  return text.replace(TOKEN, (token, file: string | undefined, key: string) => {
    const name = file ?? defaultName ?? '_Res';
    const value =
      name.toLowerCase() === '_res'
        ? own.find('Resources', key, notes)
        : (own.find(name, key, notes) ?? shared?.find(name, key, notes));
    if (value === undefined) notes.unresolved(token);
    return value ?? token;
  });
}
