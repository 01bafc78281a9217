import type { Overlay } from '../../src/kit.js';
import { activeDirectoryDsc } from '../active-directory/catalog/overlay.js';
import { microsoft365Dsc } from '../microsoft-365/catalog/overlay.js';
import { psDscResources } from '../windows/catalog/overlay.js';
import { sharePointDsc } from '../sharepoint/catalog/overlay.js';

export { firstServers } from './node-order.js';
export { windowsModule } from '../windows/catalog/windows-module.js';

export const overlays: readonly Overlay[] = [activeDirectoryDsc, microsoft365Dsc, psDscResources, sharePointDsc];
