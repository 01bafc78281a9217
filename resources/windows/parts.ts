import type { Platform } from '../../src/kit.js';
import { windowsResources } from './resources/index.js';

export default {
  resources: windowsResources,
} satisfies Partial<Platform>;
