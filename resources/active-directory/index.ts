import { definePlatform } from '../../src/kit-internal.js';
import { cli } from './commands/index.js';

export default definePlatform({
  name: 'Active Directory',
  firstServer: { role: 'DomainController', foundedBy: 'ADDomain', title: 'domain controller' },
  load: () => import('./parts.js'),
  cli,
});
