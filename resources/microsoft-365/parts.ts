import type { Platform } from '../../src/kit-internal.js';
import { microsoft365Dsc } from './catalog/overlay.js';

export default {
  catalog: 'resources/microsoft-365/catalog',
  overlays: [microsoft365Dsc],
} satisfies Partial<Platform>;
