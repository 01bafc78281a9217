// The entry of the bundle that holds all of revdsc. Neither half is loaded until it is asked for.
/* eslint-disable @typescript-eslint/no-require-imports -- `import()` would make the library's start asynchronous. */

export { hasHandedOver } from '../supervisor/variables.js';

export const runCommandLine = (): void => void require('../main.js');

export const library = (): unknown => require('../../index.js');
