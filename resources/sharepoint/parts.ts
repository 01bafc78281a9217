import type { Platform } from '../../src/kit.js';
import { sharePointResources } from './resources/index.js';

export default {
  resources: sharePointResources,
} satisfies Partial<Platform>;
