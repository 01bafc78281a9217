import { resolve } from 'node:path';
import type { Element, JsonObject, TreeFile } from '../../../src/kit-internal.js';
import type { UnmodelledData, UnmodelledFields, UnmodelledObject } from '../../../src/kit.js';
import { contentOfFile } from './remains.js';

const ORIGIN = 'SharePoint files';

/** Gathers what one source holds besides its dump. Nothing is worked out unless a comparison asks. */
export class Leftovers {
  readonly #parts: (() => Iterable<UnmodelledFields | UnmodelledObject>)[] = [];
  readonly #types: Record<string, 'caseless'> = {};
  readonly #accounted = new Set<string>();

  /** Says that a file's content is compared elsewhere. */
  account(name: string): void {
    this.#accounted.add(resolve(name).toLowerCase());
  }

  /** Fields of the instance that an object of the dump becomes. */
  ofItem(item: object, fields: () => JsonObject): void {
    this.#parts.push(() => [{ item, fields: fields() }]);
  }

  /** A document that is no instance. It is known by its root, as two versions of it may have any names. */
  ofDocument({ localName }: Element, fields: () => JsonObject): void {
    this.#types[`${localName}Xml`] = 'caseless';
    this.#parts.push(() => [{ type: `${localName}Xml`, key: localName!, fields: fields() }]);
  }

  /** The files of a package or folder that nothing else accounts for. */
  ofFiles(type: string, files: () => TreeFile[], folder = ''): void {
    this.#types[type] = 'caseless';
    this.#parts.push(() =>
      files()
        .filter(
          ({ name }) =>
            !this.#accounted.has(resolve(name).toLowerCase()) && !/(^|[\\/])(Thumbs\.db|desktop\.ini)$/i.test(name),
        )
        .map((file) => ({ type, key: folder + file.path, fields: contentOfFile(file) })),
    );
  }

  data(): UnmodelledData[] {
    return [{ origin: ORIGIN, types: this.#types, found: this.#parts.flatMap((part) => [...part()]) }];
  }
}
