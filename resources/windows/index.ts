import { definePlatform } from '../../src/kit-internal.js';
import { windowsModule } from './catalog/windows-module.js';

export default definePlatform({
  name: 'Windows',
  windowsModule,
  load: () => import('./parts.js'),
});
