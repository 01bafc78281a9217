import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';

const resources = (...args: string[]) => revdsc(['resources', ...args]);
const PLUGIN = ['--plugin', resolve('examples/plugin/printers.ts')];

describe('revdsc resources', () => {
  it('lists the types of a module or a glob', () => {
    expect(resources('--module', 'psdscresources').stdout).toMatch(
      /^PSDscResources 2.12.0.0\n {2}Archive +declared +Path, Destination\n/,
    );
    const found = JSON.parse(resources('spsearchcrawl*', '--format', 'json').stdout);
    expect(found.map(({ name }) => name.slice(13))).toEqual(['Database', 'erImpactRule', 'Mapping', 'Rule']);
  });

  it('describes a type, by a former name too', () => {
    const { stdout } = resources('xSPWebAppPolicy');
    expect(stdout).toMatch(/WebAppUrl +string +\(key, URL\) Names SPWebApplication\./);
    expect(stdout).toMatch(/MSFT_SPWebPolicyPermissions\n(.*\n)*.*One of Claims, Native\./);
  });

  it.each([
    [['SPSyte'], 'did you mean SPSite?'],
    [['--module', 'SharePoint'], 'did you mean SharePointDsc?'],
    [['--new', 'a b'], 'cannot name a resource'],
    [['--new', 'ADUser'], 'choose another name'],
    [['--write-module', 'unused', '--module', 'SharePointDsc'], 'install it instead'],
    [['--write-catalog', 'unused'], 'needs --module-path'],
  ])('refuses %j', (args, message) =>
    expect(resources(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) }),
  );

  it('scaffolds a short resource that reads the dump which its comment shows', () => {
    const plugin = resources('--new', 'VPNPolicy').stdout;
    const cwd = scratch({ 'VPNPolicy.ts': plugin, 'dump.json': /\{.*\}/.exec(plugin)[0] });
    const { stdout } = revdsc([.../Try: revdsc (.*)/.exec(plugin)[1].split(' '), '--format', 'json'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject([
      { type: 'VPNPolicy', properties: { Name: 'First', Enabled: true, Tags: ['a', 'b'] } },
    ]);
    expect(plugin).toContain("section: 'vpnPolicies'");
    expect(plugin.split('\n').length).toBeLessThan(22);
  });

  it("writes a plugin's module, and keeps its code the second time", () => {
    const folder = scratch();
    const write = () => resources(...PLUGIN, '--module', 'PrintingDsc', '--write-module', folder);
    write();
    writeFileSync(join(folder, 'PrintingDsc', 'Shared.psm1'), 'mine');
    expect(write().stderr).toContain('Wrote 3 files');
    expect(readFileSync(join(folder, 'PrintingDsc', 'Shared.psm1'), 'utf8')).toBe('mine');

    const catalog = scratch();
    resources('--module-path', folder, '--write-catalog', catalog);
    expect(readdirSync(catalog).sort()).toEqual(['.revdsc-files', 'PrintingDsc.json', 'index.json']);
    expect(JSON.parse(readFileSync(join(catalog, 'PrintingDsc.json'), 'utf8')).resources[0].properties[1]).toEqual({
      name: 'HostName',
      type: 'string',
      required: true,
    });
  });

  it('prints a JSON Schema that accepts sound dumps and finds faults in tables and sections', () => {
    const schema = JSON.parse(resources(...PLUGIN, '--json-schema').stdout);
    // Compiling the tables of all types would take ajv most of a minute.
    const { ADGroup, SPWebAppPolicy } = schema.definitions.tables.properties;
    schema.definitions.tables.properties = { ADGroup, SPWebAppPolicy };
    const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);
    const policy = (member: object) => ({ SPWebAppPolicy: [{ WebAppUrl: 'https://a', Members: [member] }] });
    expect(validate(JSON.parse(readFileSync('examples/plugin/office.json', 'utf8')))).toBe(true);
    expect(validate({ resources: policy({ Username: 'a', IdentityType: null }) })).toBe(true);
    for (const dump of [
      { resources: policy({ Username: 'a', IdentityType: 'Other' }) },
      { nodes: [{ name: 'a', resources: { ADGroup: [{ Notes: 'no key' }] } }] },
      { resources: { ADGrop: [] } },
      { sharepoint: { webApplications: [{ url: 5 }] } },
    ])
      expect(validate(dump), JSON.stringify(dump)).toBe(false);
  });

  it('prints docs/reference/resources.md; after a change, write it again with resources --format markdown', () => {
    expect(resources('--format', 'markdown').stdout === readFileSync('docs/reference/resources.md', 'utf8')).toBe(true);
  });
});
