import { definePlatform } from '../../src/kit.js';

export default definePlatform({
  name: 'Microsoft 365',
  load: () => import('./parts.js'),
});
