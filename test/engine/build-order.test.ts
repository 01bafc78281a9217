import { describe, expect, it } from 'vitest';
import { planOf } from '../../src/engine/plan.js';
import { resourceId } from '../../src/model/plan.js';
import { loadContent } from '../support/load.js';

const SPFarm = [
  {
    IsSingleInstance: 'Yes',
    FarmConfigDatabaseName: 'Config',
    AdminContentDatabaseName: 'Admin',
    DatabaseServer: 'sql',
    FarmAccount: 'LARCH\\sp_farm',
    Passphrase: { $credential: 'Passphrase' },
    RunCentralAdmin: true,
  },
];
const ADDomain = [{ DomainName: 'larch.test', Credential: 'LARCH\\admin', SafeModeAdministratorPassword: 'safe' }];
const services = (...names) => names.map((Name) => ({ Name }));
const ESTATE = {
  nodes: [
    {
      name: 'app',
      roles: ['SharePoint'],
      resources: {
        SPFarm,
        WindowsFeature: [{ Name: 'Web-Server' }],
        Registry: [{ Key: 'HKLM:\\SOFTWARE\\Microsoft\\InetStp', ValueName: 'A' }],
        Group: [{ GroupName: 'Operators', Members: ['LARCH\\importer'] }],
        Service: [
          ...services('W3SVC', 'MSSQLSERVER', 'sptimerv4', 'OSearch16', 'ProjectQueueService16', 'Spooler'),
          { Name: 'Importer', Credential: 'LARCH\\importer' },
        ],
      },
    },
    { name: 'dc', roles: ['DomainController'], resources: { ADDomain, Service: services('NTDS') } },
  ],
  resources: { ADUser: ['importer', 'sp_farm'].map((UserName) => ({ DomainName: 'larch.test', UserName })) },
};

async function ordered(standalone) {
  const { nodes } = planOf((await loadContent(ESTATE)).configuration, { standalone });
  const steps = nodes.flatMap((node) => node.steps);
  const names = steps.map(({ name }) => name);
  const expectOrder = (...wanted) => expect(names.filter((name) => wanted.includes(name))).toEqual(wanted);
  return { expectOrder, needsOf: (name) => steps[names.indexOf(name)].dependsOn.map(resourceId) };
}

describe('an order that builds from nothing', () => {
  it.each([false, true])('has features, then services, then the farm, then its own (standalone: %s)', async (fold) => {
    const { expectOrder, needsOf } = await ordered(fold);
    for (const name of ['W3SVC', 'MSSQLSERVER', 'Spooler']) expectOrder('Web-Server', name, 'SPFarm');
    for (const name of ['sptimerv4', 'OSearch16', 'ProjectQueueService16']) {
      expectOrder('SPFarm', name);
      expect(needsOf(name)).toEqual(['[SPFarm]SPFarm']);
    }
    expect(needsOf('NTDS')).toEqual(['[ADDomain]larch.test']);
  });

  it('creates accounts before what uses them, on a server that has it all', async () => {
    const { expectOrder } = await ordered(true);
    expectOrder('larch.test', 'larch.test-sp_farm', 'SPFarm');
    for (const name of ['Importer', 'Operators']) expectOrder('larch.test-importer', name, 'SPFarm');
  });
});
