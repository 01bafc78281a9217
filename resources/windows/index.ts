import { definePlatform } from '../../src/kit.js';
import { windowsResources } from './resources/index.js';

export default definePlatform({
  name: 'Windows',
  resources: windowsResources,
});
