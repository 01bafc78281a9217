import type { Resource } from '../model/resource.js';

/** A file of PowerShell, by its path under `templates/`, or code that is generated. Each becomes a region of Collect.ps1. */
export type CollectorCode = string | { region: string; code: string };

/** What a platform adds to Collect.ps1, the script that reads live systems into a dump. */
export interface Collector {
  /** Code that is sent to every server that is read. It can call the frame's `Add-Gap` and `Read-Resource`. */
  onEachServer?: readonly CollectorCode[];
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
