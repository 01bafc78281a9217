import { definePlatform } from '../../src/kit-internal.js';

const RESTARTS = 'asks for a restart';
const WAITS = 'waits for other nodes';

export default definePlatform({
  name: 'Server modules',
  interruptions: {
    PendingReboot: RESTARTS,
    xPendingReboot: RESTARTS,
    WaitForAll: WAITS,
    WaitForAny: WAITS,
    WaitForSome: WAITS,
  },
  load: () => import('./parts.js'),
});
