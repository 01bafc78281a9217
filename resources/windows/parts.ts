import type { Platform } from '../../src/kit.js';
import { windowsResources } from './resources/index.js';

export default {
  resources: windowsResources,
  collector: () => ({ onEachServer: ['windows/collector/Node.ps1'] }),
} satisfies Partial<Platform>;
