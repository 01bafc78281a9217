// The built-in platforms. This is the only file here that src/ imports.
import type { Platform } from '../src/kit-internal.js';
import activeDirectory from './active-directory/index.js';
import groupPolicy from './group-policy/index.js';
import iis from './iis/index.js';
import microsoft365 from './microsoft-365/index.js';
import serverModules from './server-modules/index.js';
import sharePoint from './sharepoint/index.js';
import windows from './windows/index.js';

/** What the built-in live sources add to the options of `load`. */
export type { DirectoryOptions as LiveSourceOptions } from './active-directory/ldap/settings.js';

export const platforms: readonly Platform[] = [
  activeDirectory,
  windows,
  sharePoint,
  microsoft365,
  serverModules,
  iis,
  groupPolicy,
];
