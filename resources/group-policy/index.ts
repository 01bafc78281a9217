import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({ name: 'Group Policy', load: () => import('./parts.js') });
