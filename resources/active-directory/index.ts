import { definePlatform } from '../../src/kit-internal.js';

export default definePlatform({
  name: 'Active Directory',
  firstServer: { role: 'DomainController', foundedBy: 'ADDomain', title: 'domain controller' },
  load: () => import('./parts.js'),
});
