import type { Platform } from '../../src/kit-internal.js';

export default { catalog: 'resources/iis/catalog' } satisfies Partial<Platform>;
