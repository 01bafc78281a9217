import type { Input } from '../io/input.js';
import type { SettingByHand } from '../model/behaviour.js';
import type { ConfigurationDocument } from '../model/configuration.js';
import type { RawDump } from '../model/environment.js';
import type { Diagnostics } from '../model/problems.js';
import type { TypeSchema } from '../model/schema.js';
import type { Versions } from '../model/versions.js';
import type { CatalogParts } from '../platform/catalog.js';

/** The flags that readers take. */
export interface ReadOptions {
  /** `--data`: the configuration data of a script. */
  data?: string;
  /** `--url`: the address that a file's content belongs to, where the file does not say. */
  url?: string;
  /** Keep what no resource models too, as a verdict covers all that was read. */
  unmodelled?: boolean;
}

export interface ReadContext extends ReadOptions {
  diagnostics: Diagnostics;
  /** The folder that was given as the source, when the file was found by walking it. */
  folder?: string;
  types: {
    find(name: string, versions?: Versions): TypeSchema | undefined;
    names(): string[];
    platforms?: readonly (CatalogParts & { splitParts?: RegExp })[];
    modulePaths?: readonly string[];
  };
}

/** Current state as a platform reports it, or instances in DSC's terms. */
export type Reading = ({ dump: RawDump } | { document: ConfigurationDocument }) & {
  /** Undefined for a format that cannot hold such settings, as opposed to a file that has none. */
  byHand?: readonly SettingByHand[];
};

/** `detect` runs on every source, so it is cheap and `read` imports the real reader on demand. */
export interface FileFormat {
  name: string;
  detect(input: Input): boolean;
  read(input: Input, context: ReadContext): Promise<Reading[]>;
}

/** A folder that is one source. Any other folder is read file by file. */
export interface FolderFormat {
  name: string;
  detect(folder: string, entries: readonly string[]): boolean;
  read(folder: string, context: ReadContext): Promise<Reading[]>;
}
