import type { Resource } from '../model/resource.js';

/** A file of PowerShell, by its path under `templates/`, or code that is generated. Each becomes a region of Collect.ps1. */
export type CollectorCode = string | { region: string; code: string };

/** Files of settings that are gathered from each server into the dump. The `CollectedReader` of the same name reads them. */
export interface ServerPart {
  /** What `-Include` calls it. */
  name: string;
  /** What it holds, for the script's help: `pools and sites`. */
  about: string;
  /**
   * A function of `onEachServer`, which is called with the node's name. It puts out `@{ name; text }` or
   * `@{ name; base64 }` for each file, without its secrets, and nothing on a server that lacks the product.
   */
  read: string;
  /** The types that are unknown on a server where the function throws, or that cannot be reached. */
  types: readonly string[];
}

/** What a platform adds to Collect.ps1, the script that reads live systems into a dump. */
export interface Collector {
  /** Code that is sent to every server that is read. It can call the frame's `Add-Gap` and `Read-Resource`. */
  onEachServer?: readonly CollectorCode[];
  serverParts?: readonly ServerPart[];
  /** Code that runs only on the server where the script is started. */
  onThisServer?: readonly CollectorCode[];
  /** The types that the code reads through their DSC module with `Read-Resource`, which needs to know their properties. */
  types?: readonly string[];
}

export interface CollectorParts {
  /** Called only when Collect.ps1 is written, with the modelled resources of all platforms and plugins. */
  collector?: (resources: readonly Resource[]) => Collector | Promise<Collector>;
  /** The DSC modules whose code revdsc ships: each one's name, and its folder under `templates/`. */
  shippedModules?: Readonly<Record<string, string>>;
}
