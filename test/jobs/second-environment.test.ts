import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { planOf } from '../../src/engine/plan.js';
import { estimatedMofBytes } from '../../src/formats/mof/size.js';
import { monitor } from '../../src/jobs/monitor.js';
import { onboard } from '../../src/jobs/onboard.js';
import { acceptDrift } from '../../src/jobs/onboarded/accept.js';
import { testState } from '../../src/jobs/test.js';
import { revdsc, scratch } from '../support/cli.js';
import { exported } from '../support/export.js';
import { loadContent, registry } from '../support/load.js';
import { describeWith, sharedFile } from '../support/needs.js';
import { compileScript } from '../support/powershell.js';

const estate = (prefix, domain, Description = 'Staff') => ({
  name: domain,
  nodes: [
    {
      name: `${prefix}-app`,
      sqlVersion: `16.0 on ${prefix}-sql`,
      resources: {
        Environment: [{ Name: 'DB', Value: `${prefix}-sql\\two;prd-sqlarchive` }],
        Service: [{ Name: 'Importer', Credential: `${domain.toUpperCase()}\\importer` }],
      },
    },
  ],
  resources: { ADOrganizationalUnit: [{ Name: 'Staff', Path: `DC=${domain},DC=test`, Description }] },
});
const map = ['prd-sql=lab-sql', 'prd-app=lab-app', 'larch=maple'];
const OLD_NAME = /prd-(sql|app)\b|(?<!sq)larch/i;

describe('export --map', () => {
  it('writes what an export of the second environment would', async () => {
    const formats = ['ps1', 'yaml', 'dsc3'];
    const { files } = await exported(estate('prd', 'larch'), { map, formats });
    expect(files).toEqual((await exported(estate('lab', 'maple'), { formats })).files);
    expect(files['maple.ps1']).toContain('lab-sql\\two;prd-sqlarchive');
  });

  it('leaves no old name in the closing comments or the data file', async () => {
    const snapshot = `formatVersion: 1
gaps:
  - { type: ADUser, reason: larch.test refused, outside: { property: Path, values: ['OU=Staff,DC=larch,DC=test'] } }
resources:
  Environment:
    - { Name: DB, Value: prd-sql, $notes: { Value: { level: L1, reason: Ask larch } } }
`;
    const { files } = await exported(snapshot, { map, params: { Sql: 'prd-sql' }, exclude: ['ADGroup/larch admins'] });
    expect(Object.values(files).join('')).not.toMatch(OLD_NAME);
    expect(files['Exported.ps1']).toContain('OU=Staff,DC=maple,DC=test');
    expect(files['ConfigurationData.psd1']).toContain("Sql = 'lab-sql'");
  });

  it('warns of an old name in code, which it cannot change', async () => {
    const script = "Configuration C { Environment E { Name = 'DB'; Value = (Resolve-DnsName 'prd-sql').Name } }";
    const { warnings } = await exported(script, { map: ['prd-sql=lab-sql'] });
    expect(warnings).toContainEqual(expect.stringContaining('--map leaves an old name in Environment DB'));
  });

  it('refuses to write a feature with the old names', () =>
    expect(exported({}, { map, formats: ['feature'] })).rejects.toThrow('--map cannot rename what is in a feature'));
});

describe('a folder that was onboarded with --map', () => {
  async function onboarded(options = {}) {
    const root = scratch({ 'prd.json': estate('prd', 'larch'), 'lab.json': estate('lab', 'maple') });
    const [prd, lab, output] = ['prd.json', 'lab.json', 'desired'].map((name) => join(root, name));
    await onboard(prd, { registry, output, map, pinModules: true, ...options });
    const isClean = async (source) => (await testState(source, output, { registry })).inDesiredState;
    const watch = async (source?) => {
      const events = [];
      for await (const { event } of monitor(output, { registry, once: true, source })) events.push(event);
      return events;
    };
    return { prd, lab, output, isClean, watch };
  }

  it('agrees with its source and with the second environment', async () => {
    const { prd, lab, isClean, watch } = await onboarded();
    expect([await isClean(prd), await isClean(lab)]).toEqual([true, true]);
    expect([await watch(), await watch([lab])]).toEqual([['in-desired-state'], ['in-desired-state']]);
  });

  it('takes an old name in the second environment for drift', async () => {
    const { lab, isClean } = await onboarded();
    writeFileSync(lab, readFileSync(lab, 'utf8').replaceAll('lab-sql', 'prd-sql'));
    expect(await isClean(lab)).toBe(false);
  });

  it.each(['prd', 'lab'])('accepts drift from %s under the new names, and keeps the pins', async (from) => {
    const folder = await onboarded();
    const domain = from === 'prd' ? 'larch' : 'maple';
    writeFileSync(folder[from], JSON.stringify(estate(from, domain, `Staff of ${domain}`)));
    const { files, remaining } = await acceptDrift(folder.output, ['*'], { registry, sources: [folder[from]] });
    expect([files, remaining]).toEqual([['desired.yaml', 'maple.ps1'], 0]);
    const script = readFileSync(join(folder.output, 'maple.ps1'), 'utf8');
    expect(script).toContain("'Staff of maple'");
    expect(script).toContain('-ModuleVersion');
    expect(script).not.toMatch(OLD_NAME);
  });

  it('never corrects its source to the new names', async () => {
    const { prd, watch } = await onboarded({ lcmMode: 'ApplyAndAutoCorrect' });
    const drifted = JSON.stringify(estate('prd', 'larch', 'Other'));
    writeFileSync(prd, drifted);
    expect(await watch()).toEqual(['drift']);
    expect(readFileSync(prd, 'utf8')).toBe(drifted);
  });
});

describe('the order of the nodes', () => {
  const notesOf = async (nodes, options = {}) => (await exported({ nodes }, options)).notes;
  const farm = {
    IsSingleInstance: 'Yes',
    FarmConfigDatabaseName: 'C',
    AdminContentDatabaseName: 'A',
    DatabaseServer: 's',
    FarmAccount: 'L\\farm',
    Passphrase: { $credential: 'Passphrase' },
    RunCentralAdmin: true,
  };
  const nodes = [
    { name: 'a-web', roles: ['SharePoint'] },
    { name: 'b-file' },
    { name: 'c-app', resources: { SPFarm: [farm] } },
    { name: 'd-dc', roles: ['domaincontroller'] },
  ];

  it("has the domain controller, then the farm's first server, then the rest", async () =>
    expect(await notesOf(nodes)).toEqual([
      "Apply the nodes in this order: d-dc (domain controller), c-app (the farm's first server), a-web, b-file.",
    ]));

  it('is not given for one node, or for a snapshot alone', async () => {
    expect(await notesOf(nodes, { standalone: true })).toEqual([]);
    expect(await notesOf(nodes, { formats: ['yaml'] })).toBeUndefined();
  });
});

describe('--pin-modules', () => {
  const importsOf = async (source, pinModules?) => {
    const { files, warnings } = await exported(source, { pinModules, name: 'C' });
    return { script: files['C.ps1'], imports: files['C.ps1'].match(/Import-DscResource.*/g), warnings };
  };

  it("adds the catalog's version to each import, which has none without it", async () => {
    expect((await importsOf(estate('prd', 'larch'), true)).imports).toEqual(
      ['ADUser', 'Service']
        .map((type) => registry.require(type).module)
        .map(({ name, version }) => `Import-DscResource -ModuleName '${name}' -ModuleVersion '${version}'`),
    );
    const { script } = await importsOf(estate('prd', 'larch'));
    expect(script).not.toContain('-ModuleVersion');
    expect(script).toMatch(/# With two versions of a module installed.*--pin-modules/);
  });

  it('pins a remediation too', () => {
    const cwd = scratch({
      'a.json': { resources: { ADGroup: [] } },
      'b.json': { resources: { ADGroup: [{ GroupName: 'g' }] } },
    });
    expect(revdsc(['diff', 'a.json', 'b.json', '--remediate', 'fix', '--pin-modules'], { cwd }).status).toBe(1);
    expect(readFileSync(join(cwd, 'fix', 'Remediate.ps1'), 'utf8')).toContain("'ActiveDirectoryDsc' -ModuleVersion");
  });

  it("keeps the source's version, and names a module whose version it does not know", async () => {
    const { imports, warnings } = await importsOf(
      `Configuration C {
        Import-DscResource -ModuleName ActiveDirectoryDsc -ModuleVersion 6.2.0
        Import-DscResource -ModuleName LockerDsc
        ADGroup G { GroupName = 'g' }
        Locker L { Name = 'l' }
      }`,
      true,
    );
    expect(imports.map((line) => line.split(' ').slice(2).join(' '))).toEqual([
      "'ActiveDirectoryDsc' -ModuleVersion '6.2.0'",
      "'LockerDsc'",
    ]);
    expect(warnings).toContainEqual(expect.stringContaining('--pin-modules knows no version of LockerDsc'));
  });
});

describe("a MOF that is larger than WinRM's limit", () => {
  const users = (length) => ({
    resources: {
      ADOrganizationalUnit: [{ Name: 'Staff', Path: 'DC=larch,DC=test' }],
      ADUser: Array.from({ length }, (_, at) => ({
        DomainName: 'larch.test',
        UserName: `user${at}`,
        Path: 'OU=Staff,DC=larch,DC=test',
        Enabled: true,
        ServicePrincipalNames: [`a/${at}`, `b/${at}`],
      })),
    },
  });
  const warningsOf = async (dump, options = {}) =>
    (await exported(dump, options)).warnings.filter((warning) => warning.includes('MaxEnvelopeSizekb'));

  it('is estimated to within a twentieth', async () => {
    const { files } = await exported(users(200), { formats: ['mof'] });
    const [node] = planOf((await loadContent(users(200))).configuration).nodes;
    expect(estimatedMofBytes(node, false) / files['localhost.mof'].length).toBeCloseTo(1, 1);
  });

  it('gets a warning where it will be pushed, which is sooner for the UTF-16 that Windows compiles', async () => {
    expect(await warningsOf(users(700))).toEqual([expect.stringMatching(/localhost will have about \d+ KB/)]);
    expect(await warningsOf(users(1400), { formats: ['mof'] })).toHaveLength(1);
    for (const options of [{ formats: ['mof'] }, { formats: ['yaml', 'dsc3'] }, { azureAutomation: true }])
      expect(await warningsOf(users(700), options)).toEqual([]);
    expect(await warningsOf(users(100))).toEqual([]);
  });

  it('counts a single large value', async () =>
    expect(await warningsOf({ resources: { Environment: [{ Name: 'A', Value: 'a '.repeat(150_000) }] } })).toHaveLength(
      1,
    ));
});

describeWith(['../shared', 'pwsh'], 'a replica', () => {
  it('compiles under its new names and with pinned modules', () => {
    const output = scratch();
    const maps = ['prd-sql=lab-sql', 'fernhill=maple'].flatMap((one) => ['--map', one]);
    const source = sharedFile('cases', 'apply', 'replica.json');
    const { status, stderr } = revdsc(['export', source, '-o', output, '--pin-modules', ...maps]);
    expect(status).toBe(0);
    expect(stderr.match(/^.*prd-dc.*prd-app.*$/gm)).toHaveLength(1);
    for (const name of readdirSync(output))
      expect(readFileSync(join(output, name), 'utf8')).not.toMatch(/fernhill|prd-sql\b/i);
    const mof = compileScript(join(output, 'Exported.ps1')).files['prd-app.mof'];
    expect(mof).toContain('"prd-sqlarchive"');
    expect(mof.match(/(?<=ResourceID = "\[(?:WindowsFeature|Service|SPFarm)\]).*(?=")/g)).toEqual([
      'Web-Server',
      'W3SVC',
      'SPFarm',
      'SPTimerV4',
    ]);
  });
});
