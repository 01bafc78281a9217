import type { Overlay } from '../../src/kit.js';
import { activeDirectoryDsc } from './active-directory-dsc.js';
import { microsoft365Dsc } from './microsoft-365-dsc.js';
import { psDscResources } from './ps-dsc-resources.js';
import { sharePointDsc } from './sharepoint-dsc.js';

export { firstServers } from './node-order.js';
export { windowsModule } from './windows-module.js';

export const overlays: readonly Overlay[] = [activeDirectoryDsc, microsoft365Dsc, psDscResources, sharePointDsc];
