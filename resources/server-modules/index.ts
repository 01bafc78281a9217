import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({ name: 'Server modules', load: () => import('./parts.js') });
