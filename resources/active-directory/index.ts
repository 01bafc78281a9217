import { definePlatform } from '../../src/kit.js';
import { activeDirectoryResources } from './resources/index.js';

export default definePlatform({
  name: 'Active Directory',
  resources: activeDirectoryResources,
});
