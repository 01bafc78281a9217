import { definePlatform } from '../../src/kit.js';

export default definePlatform({
  name: 'Active Directory',
  load: () => import('./parts.js'),
});
