import type { Overlay } from '../formats/module/overlay.js';
import type { Versions } from '../model/versions.js';

/** A kind of server that must be built before the others. */
export interface FirstServer {
  role: string;
  /** The resource type that makes a server the first of its kind. */
  foundedBy: string;
  /** What the note on the order of nodes calls it. */
  title: string;
  /** Only one server of this kind must come early. */
  firstOnly?: boolean;
}

interface WindowsType {
  /** The successor has no resource of this name. */
  onlyHere?: boolean;
  /** The class, where the catalog has the successor's resource. */
  className?: string;
  /** What only the successor's takes: a property, or with a list only those values of it. */
  lacks?: Readonly<Record<string, true | readonly string[]>>;
  /** What only Windows' own takes, in the same form. */
  adds?: Readonly<Record<string, true | readonly string[]>>;
}

/**
 * The resources that come with Windows PowerShell 5.1, which a script has without an import. A successor module has
 * most of them under the same names, and takes their place in a script that imports it. To import both is an error.
 */
export interface WindowsModule {
  version: string;
  successor: string;
  types: Readonly<Record<string, WindowsType>>;
}

/** What a platform knows about DSC modules. */
export interface CatalogParts {
  /** What the modules' schemas cannot state. An overlay for a module that has one already adds to it. */
  overlays?: readonly Overlay[];
  /**
   * For built-in platforms: the folder in this package that `resources --write-catalog` wrote. Several
   * folders, the oldest first, keep several versions of a module, and each source is read with the one nearest to it.
   */
  catalog?: string | readonly string[];
  /** For built-in platforms: the versions that a script's text says it was exported with, besides what it imports. */
  exportedWith?(script: string): Versions | undefined;
  /** For built-in platforms, in index.ts. The servers are built in the order of their platforms. */
  firstServer?: FirstServer;
  /** For built-in platforms, in index.ts: the types that halt a run, each with what it does, such as `restarts the server`. */
  interruptions?: Readonly<Record<string, string>>;
  /** For one built-in platform, in index.ts. */
  windowsModule?: WindowsModule;
}
