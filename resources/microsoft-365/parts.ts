import type { Platform } from '../../src/kit.js';

export default {} satisfies Partial<Platform>;
