import { definePlatform } from '../../src/kit.js';

export default definePlatform({
  name: 'SharePoint',
  load: () => import('./parts.js'),
});
