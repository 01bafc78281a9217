import { definePlatform } from '../../src/kit-internal.js';
import { windowsModule } from './catalog/windows-module.js';

export default definePlatform({
  name: 'Windows',
  windowsModule,
  load: () => import('./parts.js'),
  cli: {
    examples: {
      collect: { 3: 'revdsc collect resource Service Name=W3SVC' },
      'collect resource': {
        1: 'revdsc collect resource Service Name=W3SVC',
        2: 'revdsc collect resource Registry --csv keys.csv -o server.json',
      },
    },
    words: { checked: ['servers'], serverType: ['Service'] },
  },
});
