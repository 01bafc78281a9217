import type { Properties } from '../model/values.js';

/** Lists of names, and patterns that a whole text must match. */
export type KnownTexts = readonly (string | RegExp)[];

/** A kind of text with a syntax of its own, such as an ID that is made of other IDs. */
export interface Code {
  /** It has no capturing groups, and is matched in any case. */
  pattern: RegExp;
  /** `renameId` replaces 32 hex digits. Without this function, the text stays. */
  rename?(text: string, renameId: (id: string) => string): string;
}

/**
 * What a product itself defines, and `--anonymize` therefore keeps. All other text is replaced.
 *
 * A place is `Type.Property`, `Class.Property` or `*.Property`. In a dump it is `section.field`, at any depth of the
 * section, and for a server's own facts it is `node.os` and the like.
 * A list of names has commas or line breaks between them, and any other list has spaces. Letter case does not count.
 */
export interface Naming {
  /** Kept wherever one is a whole text, or a whole part of a path, DN, URL or account. None may be a likely surname. */
  names?: string;
  /** Kept in these places alone. */
  values?: Readonly<Record<string, KnownTexts>>;
  /** Decides for a text that depends on the other properties, as a registry value does on its key. */
  defines?(place: string, text: string, state: Readonly<Properties>): boolean;
  /** Kept as the name of an XML element or attribute, a JSON field, or a setting before `=`. */
  syntax?: string;
  /** Kept in PowerShell that could not be resolved. */
  codeWords?: string;
  codes?: readonly Code[];
  /** Whether a GUID, as 32 lower-case hex digits, is the same in every installation. */
  isOwnId?(id: string): boolean;
  /** The places of a person's details. Nothing is kept there, not even a number. */
  personal?: string;
  /** Fields of a dump that its sections' schemas do not name. */
  fields?: string;
  /** By section: changes, in place, what would not be read as before once its texts are renamed, such as bytes. */
  prepare?: Readonly<Record<string, (data: never) => void>>;
  /** For the script's header: by heading, the places that name what a replica needs and the script does not bring. */
  replicaNeeds?: Readonly<Record<string, string>>;
}

export interface ReplicaNeed {
  heading: string;
  items: string[];
}

export interface NamingParts {
  /** For built-in platforms. */
  naming?: () => Promise<Naming>;
}

/** A platform's heavy parts are loaded if they are not yet. */
export async function namingsOf(
  platforms: readonly (NamingParts & { load?: () => Promise<{ default: NamingParts }> })[],
): Promise<Naming[]> {
  const loaded = await Promise.all(platforms.map(async (platform) => (await platform.load?.())?.default ?? platform));
  return Promise.all(loaded.flatMap(({ naming }) => naming?.() ?? []));
}
