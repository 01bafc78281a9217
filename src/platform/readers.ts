import type { ReadContext, Reading } from '../formats/format.js';
import type { Input } from '../io/input.js';
import type { StepByHand } from '../model/behaviour.js';
import type { ConfigurationDocument, DocumentRow, Gap } from '../model/configuration.js';
import type { Dump } from '../model/environment.js';
import type { Diagnostics, Place } from '../model/problems.js';

/** A line of the file that is being read, or a place in any file. */
export type Where = number | Place;

/** A setting that no resource can state. Unless told otherwise, it is to be added, and on no node in particular. */
interface ReportedSetting
  extends Pick<StepByHand, 'type' | 'key' | 'property' | 'reason'>, Partial<Pick<StepByHand, 'node' | 'action'>> {
  /** What the source says of it, as text or other JSON. Comparisons compare it, and a snapshot holds it without its secrets. */
  value: unknown;
}

/** What a reader is handed besides its source. */
export interface ReaderContext extends ReadContext {
  warn(message: string, where?: Where): void;
  /** Reports a fault and lets the reader go on to find more. The command then fails. */
  error(message: string, where?: Where): void;
  /** Notes where an object of the dump or a row of the document came from, for messages about it, and returns it. */
  at<Item extends object>(where: Where, item: Item): Item;
  /** Records that a part of a type is unknown rather than absent. */
  gap(gap: Gap): void;
  /** Leaves a setting to an administrator. It is named in a warning, and in a comment of the script. */
  byHand(setting: ReportedSetting, where?: Where): void;
}

/** Instances in DSC's terms and in the order of the file, as a script has them. */
export interface ReaderDocument extends Partial<Omit<ConfigurationDocument, 'rows'>> {
  rows: (Pick<DocumentRow, 'type' | 'properties'> & Partial<DocumentRow>)[];
}

/** A dump may hold sections, and plain tables under `resources`, both at its top and in its `nodes`. */
type OneResult = Dump | { document: ReaderDocument } | Reading;
export type ReaderResult = OneResult | readonly OneResult[];

/** Reads one kind of file. `detect` sees every file, so it is cheap, and `read` imports anything heavy on demand. */
export interface Reader {
  name: string;
  detect(file: Input): boolean;
  /** In a folder, a file with such an ending (`.lst`) that nothing detects is an error, where others are passed over. */
  endings?: readonly string[];
  read(file: Input, context: ReaderContext): ReaderResult | Promise<ReaderResult>;
}

/** Reads a folder that is one source. Any other folder is read file by file. */
export interface FolderReader {
  name: string;
  /** `entries` are the names of the files and folders in it, sorted. */
  detect(folder: string, entries: readonly string[]): boolean;
  read(folder: string, context: ReaderContext): ReaderResult | Promise<ReaderResult>;
}

/** The objects that a cmdlet put out, from JSON, Clixml, CSV or a sheet. */
export interface Table {
  file: string;
  rows: readonly unknown[];
  /** Its values are all text, as in a CSV or a sheet. */
  isCsv: boolean;
  /** The .NET type of the rows, where the file names it. */
  type?: string;
  placeOf(position: number): Place;
  diagnostics: Diagnostics;
}

/** Reads the tables that have certain columns, whatever kind of file holds them. */
export interface TableReader {
  /** What the rows are, in the plural: `services`. */
  name: string;
  /** `has` tells whether the table has any of these columns. Case, spaces and underscores do not count. */
  detect(has: (...columns: string[]) => boolean): boolean;
  /** Its columns are common ones, such as Name and Status, so it yields to any other reader that claims the table. */
  yields?: boolean;
  /** The tool is no cmdlet: it writes only CSV, in its own encoding, and may leave out a row's last fields. */
  plainCsv?: boolean;
  read(table: Table, context: ReaderContext): ReaderResult | Promise<ReaderResult>;
}

/** Reads a running system, given its URL in place of a file. The context also has the options that `load` was given. */
export interface LiveSource {
  name: string;
  /** In lower case and without `://`. */
  schemes: readonly string[];
  read(url: string, context: ReaderContext): ReaderResult | Promise<ReaderResult>;
}

/** Reads the files that the collector's `ServerPart` of the same name gathered from one server. */
export interface CollectedReader {
  name: string;
  /** The tables under `resources`, the gaps and the steps by hand are put on that server. */
  read(files: readonly Input[], context: ReaderContext): Dump | Promise<Dump>;
}

/** Within each list, the first that detects a source reads it. */
export interface ReaderParts {
  readers?: readonly Reader[];
  folderReaders?: readonly FolderReader[];
  /** The file names of the parts into which the product splits a large export. In a folder, a file that repeats them adds nothing. */
  splitParts?: RegExp;
  tableReaders?: readonly TableReader[];
  collectedReaders?: readonly CollectedReader[];
  liveSources?: readonly LiveSource[];
}
