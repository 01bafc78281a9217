import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({ name: 'IIS', load: () => import('./parts.js') });
