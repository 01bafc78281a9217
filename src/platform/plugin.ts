import type { Overlay } from '../formats/module/overlay.js';
import type { Resource } from '../model/resource.js';
import type { PlatformCheck } from './checks.js';
import type { Reader } from './readers.js';

/** The parts of a platform that a plugin can give. */
export interface PluginPlatform {
  name: string;
  resources?: readonly Resource[];
  /** They are asked before the built-in readers. */
  readers?: readonly Reader[];
  /** `revdsc check` runs these beside the checks of resources. */
  checks?: readonly PlatformCheck[];
  /** An overlay for a module that has one already adds to it. */
  overlays?: readonly Overlay[];
}

/** Tells a platform from a plugin's other exports. It survives a spread, and is the same in every copy of this package. */
export const PLATFORM_MARK = Symbol.for('revdsc.platform');

/** Gathers what a plugin knows about one product. Its parts are checked when the plugin is loaded. */
export function definePlatform(platform: PluginPlatform): PluginPlatform {
  return { ...platform, [PLATFORM_MARK]: true } as PluginPlatform;
}
