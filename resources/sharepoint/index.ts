import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({
  name: 'SharePoint',
  firstServer: { role: 'SharePoint', foundedBy: 'SPFarm', title: "the farm's first server", firstOnly: true },
  load: () => import('./parts.js'),
});
