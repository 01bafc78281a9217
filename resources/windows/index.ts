import { definePlatform } from '../../src/kit.js';

export default definePlatform({
  name: 'Windows',
  load: () => import('./parts.js'),
});
