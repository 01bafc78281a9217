import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({
  name: 'Microsoft 365',
  load: () => import('./parts.js'),
  cli: { examples: { test: { 2: 'revdsc test tenant.ps1 --desired blueprint.m365 --fail-on L2 -o drift.xml' } } },
});
