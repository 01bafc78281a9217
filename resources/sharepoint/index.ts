import { definePlatform } from '../../src/kit-internal.js';
import { cli } from './commands/index.js';
import { featureWriter } from './writers/index.js';

export default definePlatform({
  name: 'SharePoint',
  firstServer: { role: 'SharePoint', foundedBy: 'SPFarm', title: "the farm's first server", firstOnly: true },
  load: () => import('./parts.js'),
  cli,
  writers: [featureWriter],
});
