import type { Platform } from '../../src/kit.js';
import { activeDirectoryResources } from './resources/index.js';

export default {
  resources: activeDirectoryResources,
} satisfies Partial<Platform>;
