import type { Instance } from './configuration.js';

/** For each instance that a mapping has changed: what its source has, and the function that renamed its texts. */
export const beforeMapping = new WeakMap<Instance, { original: Instance; map: (text: string) => string }>();
