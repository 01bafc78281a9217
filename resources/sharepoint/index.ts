import { definePlatform } from '../../src/kit.js';
import { sharePointResources } from './resources/index.js';

export default definePlatform({
  name: 'SharePoint',
  resources: sharePointResources,
});
