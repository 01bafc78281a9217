// Tells which reader a source is for: a plugin's first, then a built-in platform's, then a general format.
import { platforms as listed } from '../../resources/index.js';
import type { Registry } from '../engine/registry.js';
import type { FileFormat, ReadContext, Reading } from '../formats/format.js';
import { generalFormats } from '../formats/index.js';
import { splitSnapshotFormat } from '../formats/snapshot/format.js';
import { columnKey, type TableFormat } from '../formats/table/columns.js';
import type { Input } from '../io/input.js';
import { RevdscError } from '../model/problems.js';
import type { Platform } from '../platform/platform.js';
import type { FolderReader, ReaderContext } from '../platform/readers.js';
import { createRegistry } from './create-registry.js';
import { runDetect, runRead, type ReaderCall } from './run-reader.js';

/** A reader that has claimed a source. */
export interface Claim {
  /** Set for one of the general formats. */
  format?: string;
  read(context: ReadContext): Promise<Reading[]>;
}

interface Found<Reader> {
  reader: Reader;
  call: ReaderCall;
}

/** What to look for: the readers of one kind that a platform has, and the test of whether one claims the source. */
interface Search<Reader> {
  file: string;
  readersOf(platform: Platform): readonly Reader[] | undefined;
  detect(reader: Reader): unknown;
}

type Named = { name: string; yields?: boolean };

function findIn<Reader extends Named>(
  platform: Platform,
  isBuiltIn: boolean,
  search: Search<Reader>,
): Found<Reader> | undefined {
  for (const reader of search.readersOf(platform) ?? []) {
    const call = { platform: platform.name, reader: reader.name, isBuiltIn, file: search.file };
    if (runDetect(call, () => search.detect(reader))) return { reader, call };
  }
  return undefined;
}

/** The order of the built-in platforms means nothing, so it may not decide between two of them. */
function findOnlyOne<Reader extends Named>(
  platforms: readonly Platform[],
  search: Search<Reader>,
): Found<Reader> | undefined {
  const found = platforms.flatMap((platform) => findIn(platform, true, search) ?? []);
  const firm = found.filter(({ reader }) => !reader.yields);
  const claims = firm.length > 0 ? firm : found;
  if (claims.length <= 1) return claims[0];
  const names = claims.map(({ call }) => `"${call.reader}" of ${call.platform}`).join(' and ');
  throw new RevdscError(`is claimed by more than one reader, so its format is not known: ${names}`, {
    file: search.file,
  });
}

function claimOf<Reader>(
  found: Found<Reader> | undefined,
  read: (reader: Reader, context: ReaderContext) => unknown,
): Claim | undefined {
  return found && { read: (context) => runRead(found.call, context, (handed) => read(found.reader, handed)) };
}

export class Detection {
  /** The latest first, as with resources. */
  readonly #plugins: readonly Platform[];
  readonly #all: readonly Platform[];
  readonly #general: readonly FileFormat[];

  constructor(
    private readonly builtIn: readonly Platform[],
    plugins: readonly Platform[],
  ) {
    this.#plugins = plugins.toReversed();
    this.#all = [...this.#plugins, ...builtIn];
    // A plugin's section is left out, as it may have the name of a cmdlet's property.
    const sections = builtIn
      .flatMap(({ resources = [] }) => resources)
      .flatMap(({ section }) => (section && section.scope !== 'node' ? section.name : []));
    this.#general = generalFormats({
      sections: [...new Set(sections)],
      subjects: [...new Set(this.#all.flatMap(({ tableReaders = [] }) => tableReaders.map(({ name }) => name)))],
      find: (columns, file) => this.#table(columns, file),
    });
  }

  /** A registry that a program put together by hand lists no platform, and still reads the built-in formats. */
  static async of(registry: Registry): Promise<Detection> {
    const { platforms } = registry.platforms.length > 0 ? registry : await createRegistry();
    return new Detection(platforms.slice(0, listed.length), platforms.slice(listed.length));
  }

  #inPlugins<Reader extends Named>(search: Search<Reader>): Found<Reader> | undefined {
    for (const platform of this.#plugins) {
      const found = findIn(platform, false, search);
      if (found) return found;
    }
    return undefined;
  }

  #find<Reader extends Named>(search: Search<Reader>): Found<Reader> | undefined {
    return this.#inPlugins(search) ?? findOnlyOne(this.builtIn, search);
  }

  #table(columns: readonly string[], file: string): TableFormat | undefined {
    const present = new Set(columns.map(columnKey));
    const has = (...wanted: string[]): boolean => wanted.some((name) => present.has(columnKey(name)));
    const found = this.#find({ file, readersOf: (one) => one.tableReaders, detect: (one) => one.detect(has) });
    if (!found) return undefined;
    const { reader, call } = found;
    return {
      id: reader,
      plainCsv: reader.plainCsv ?? false,
      read: (table, context) => runRead(call, context, (handed) => reader.read(table, handed)),
    };
  }

  file(input: Input): Claim | undefined {
    const found = this.#find({ file: input.name, readersOf: (one) => one.readers, detect: (one) => one.detect(input) });
    if (found) return claimOf(found, (reader, context) => reader.read(input, context));
    const format = this.#general.find((candidate) => candidate.detect(input));
    return format && { format: format.name, read: (context) => format.read(input, context) };
  }

  folder(folder: string, entries: readonly string[]): Claim | undefined {
    // A split snapshot is known by a file that only revdsc writes, whatever else has been put beside it.
    const isSnapshot = splitSnapshotFormat.detect(folder, entries);
    const search: Search<FolderReader> = {
      file: folder,
      readersOf: (one) => one.folderReaders,
      detect: (one) => one.detect(folder, entries),
    };
    const found = isSnapshot ? this.#inPlugins(search) : this.#find(search);
    if (found || !isSnapshot) return claimOf(found, (reader, context) => reader.read(folder, context));
    return { format: splitSnapshotFormat.name, read: (context) => splitSnapshotFormat.read(folder, context) };
  }

  /** For the files that the collector gathered under this name. */
  collected(part: string, files: readonly Input[], file: string): Claim | undefined {
    const found = this.#find({ file, readersOf: (one) => one.collectedReaders, detect: (one) => one.name === part });
    return claimOf(found, (reader, context) => reader.read(files, context));
  }

  live(url: string): Claim | undefined {
    const scheme = /^([a-z][\w+.-]+):\/\//i.exec(url)?.[1]!.toLowerCase();
    if (!scheme) return undefined;
    // A password may have been put into the address.
    const file = url.replace(/\/\/.*@/, '//');
    const found = this.#find({
      file,
      readersOf: (one) => one.liveSources,
      detect: (one) => one.schemes.includes(scheme),
    });
    return claimOf(found, (source, context) => source.read(url, context));
  }

  /** The names of the formats of files, in the order in which they are asked. */
  names(): string[] {
    return [...this.#all.flatMap(({ readers = [] }) => readers), ...this.#general].map(({ name }) => name);
  }

  /** Whether a file's name says that it is meant to be read. */
  hasSourceEnding(name: string): boolean {
    const endings = this.#all.flatMap(({ readers = [] }) => readers.flatMap((reader) => reader.endings ?? []));
    return (
      /\.(json|ya?ml|mof|csv)$/i.test(name) || endings.some((end) => name.toLowerCase().endsWith(end.toLowerCase()))
    );
  }
}
