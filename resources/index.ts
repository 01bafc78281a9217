import type { Resource } from '../src/kit.js';
import { activeDirectoryResources } from './active-directory/resources/index.js';
import { sharePointResources } from './sharepoint/resources/index.js';
import { windowsResources } from './windows/resources/index.js';

export const builtInResources: readonly Resource[] = [
  ...activeDirectoryResources,
  ...windowsResources,
  ...sharePointResources,
];
