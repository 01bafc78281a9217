import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({
  name: 'Microsoft 365',
  load: () => import('./parts.js'),
});
