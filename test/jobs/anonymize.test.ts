import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkSources, diff, exportSources, importSources } from '../../src/api.js';
import { scanConfiguration } from '../../src/engine/anonymize/scan.js';
import { Anonymizer } from '../../src/engine/anonymize/anonymizer.js';
import { emptyKey } from '../../src/engine/anonymize/key-file.js';
import { StandIns } from '../../src/engine/anonymize/stand-ins.js';
import { Vocabulary } from '../../src/engine/anonymize/vocabulary.js';
import { Diagnostics } from '../../src/model/problems.js';
import { scratch } from '../support/cli.js';
import { describeWith, sharedFile } from '../support/needs.js';
import { compileScript } from '../support/powershell.js';

const [PRODUCTION, TEST] = ['examples/production.json', 'examples/test.json'];
const OWNER = /contoso|voss|lindqvist|kafor|élise|tunde|pitchbook|prd-|tst-/i;

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** The names and contents of all the files in a folder. */
function everythingIn(folder: string) {
  const names = readdirSync(folder, { recursive: true }) as string[];
  return names.map((name) => name + (statSync(join(folder, name)).isFile() ? read(folder, name) : '')).join('\n');
}

/** Exports a source as it is, anonymized, and revealed again. */
async function threeWays(source: string, options: object = {}, folder = scratch()) {
  const [plain, sent, back, key] = ['plain', 'sent', 'back', 'client.key'].map((name) => join(folder, name));
  await exportSources(source, { ...options, output: plain! });
  const { name } = await exportSources(source, { ...options, output: sent!, anonymize: key });
  await exportSources(join(sent!, 'snapshot.yaml'), { output: back!, reveal: key, formats: ['yaml'] });
  expect(read(back!, 'snapshot.yaml')).toBe(read(plain!, 'snapshot.yaml'));
  return { plain: plain!, sent: sent!, key: key!, script: join(sent!, `${name}.ps1`) };
}

async function anonymizedDump(source: string, key: string) {
  const { dump } = await importSources(source, { anonymize: key });
  return join(scratch({ 'dump.json': dump }), 'dump.json');
}

const directory = (user: object) => ({
  name: 'Tailspin',
  directory: {
    entries: [
      { dn: 'CN=Ana Page,CN=Users,DC=tailspin,DC=com', objectClass: ['user'], sAMAccountName: 'apage', ...user },
    ],
  },
});
const dumpFile = (dump: object) => join(scratch({ 'dump.json': dump }), 'dump.json');

it("keeps the protocols of a site's bindings", async () => {
  const BindingInfo = [
    { Protocol: 'https', Port: 443, HostName: 'shop.tailspin.test' },
    { Protocol: 'net.tcp', BindingInformation: '808:*' },
  ];
  const { sent } = await threeWays(
    dumpFile({ nodes: [{ name: 'web', resources: { WebSite: [{ Name: 'Shop', BindingInfo }] } }] }),
  );
  expect(
    read(sent, 'snapshot.yaml')
      .match(/(?<=- Protocol: ).*/g)!
      .sort(),
  ).toEqual(['https', 'net.tcp']);
});

describe('the example farms', () => {
  it('hold no name, depend as before, and list what a replica needs', async () => {
    const { plain, sent, key, script } = await threeWays(PRODUCTION, { mode: 'full' });
    expect(everythingIn(sent)).not.toMatch(OWNER);
    const dependencies = (folder: string) =>
      everythingIn(folder)
        .match(/'\[\w+\]/g)!
        .sort();
    expect(dependencies(sent)).toEqual(dependencies(plain));
    for (const need of ['SharePointDsc 5', 'Domains:', 'L:', 'SQL Server:\n', 'Solutions:', '.wsp', 'Files:'])
      expect(read(script).split('[CmdletBinding')[0]).toContain(need);
    expect(read(`${key}.kept.txt`)).toMatch(/^W3SVC$/m);
    expect((await diff(script, join(sent, 'snapshot.yaml'))).comparison.changes).toEqual([]);
  });

  it('differ under one key as the originals do, and check finds the same', async () => {
    const key = join(scratch(), 'client.key');
    const [production, test] = [await anonymizedDump(PRODUCTION, key), await anonymizedDump(TEST, key)];
    expect(read(production) + read(test)).not.toMatch(OWNER);
    const changes = async (a: string, b: string) => (await diff(a, b)).comparison.types;
    expect(await changes(production, test)).toEqual(await changes(PRODUCTION, TEST));
    const findings = async (source: string) => (await checkSources(source)).findings.map(({ id }) => id).sort();
    expect(await findings(TEST)).not.toEqual([]);
    expect(await findings(test)).toEqual(await findings(TEST));
    expect(await findings(production)).toEqual([]);
    expect((await importSources(test, { reveal: key })).dump).toEqual((await importSources(TEST)).dump);
  });
});

describeWith(['pwsh'], 'an anonymized farm', () => {
  it('compiles, and with --initial-password gives its enabled users one', async () => {
    const { script } = await threeWays(PRODUCTION, { initialPassword: true });
    expect(read(script).match(/\$CredsInitialPassword = \(Get-Credential/g)).toHaveLength(1);
    const mofs = Object.values(compileScript(script).files).join('');
    expect(mofs).toMatch(/PasswordNeverResets = True/i);
    expect(mofs).not.toMatch(OWNER);
  }, 120_000);
});

describeWith(['../shared'], 'a real directory', () => {
  it('keeps its built-in accounts, and nothing of its owner', async () => {
    const source = sharedFile('samples', 'ad', 'contoso.ldif');
    const { sent, key } = await threeWays(source, { mode: 'full' });
    const output = everythingIn(sent) + read(await anonymizedDump(source, key));
    expect(output).not.toMatch(/contoso|smith|voss|gatineau|J8P|00042\b|1953165777|5ab760cd/i);
    expect(output).toContain('GroupName: Domain Admins');
  });
});

describe('a name', () => {
  const forms = [
    (name: string) => name,
    (name: string) => `Ask ${name.toUpperCase()}'s team`,
    (name: string) => `https://${name}.com/sites/x%20${name}`,
    (name: string) => `CN=${name},OU=${name}01,DC=com`,
    (name: string) => `<${name} ${name}="My${name}">${name}</${name}>`,
    (name: string) => JSON.stringify({ [name]: `a\n${name}` }),
    (name: string) => `i:0#.w|${name}\\svc_${name}`,
  ];
  const planted = (text: (place: number) => string) => ({
    name: text(0),
    [`x ${text(1)}`]: { [text(2)]: [text(3)] },
    gaps: [{ type: 'ADGroup', where: { property: 'GroupName', value: text(4) }, reason: text(5) }],
    nodes: [
      {
        name: 'web01',
        os: text(6),
        roles: [text(7)],
        patches: [text(8)],
        features: [{ name: text(9) }],
        services: [{ name: text(10), account: text(11), [`x ${text(12)}`]: text(13) }],
        registry: [{ key: `HKLM:\\SOFTWARE\\${text(14)}`, name: text(15), type: 'String', data: text(16) }],
      },
    ],
    directory: directory({ sn: text(17), description: text(18), [`x ${text(19)}`]: text(20) }).directory,
    resources: {
      SPWebAppPolicy: [{ WebAppUrl: text(21), Members: [{ Username: text(22) }], PsDscRunAsCredential: text(23) }],
    },
  });

  it('is gone wherever it was planted, and comes back', async () => {
    const name = fc.stringMatching(/^[A-Z][g-z]{7}$/);
    const texts = fc.array(fc.tuple(name, fc.constantFrom(...forms)), { minLength: 24, maxLength: 24 });
    await fc.assert(
      fc.asyncProperty(texts, async (plants) => {
        const source = dumpFile(planted((place) => plants[place]![1](plants[place]![0])));
        const { sent, key } = await threeWays(source, { mode: 'full' });
        const output = (everythingIn(sent) + read(await anonymizedDump(source, key))).toLowerCase();
        expect(plants.filter(([word]) => output.includes(word.toLowerCase()))).toEqual([]);
      }),
      { numRuns: 12, endOnFailure: true },
    );
  }, 60_000);

  it('is replaced in a type that no catalog has', async () => {
    const script = `Configuration C { Node 'tailspin01' { Locker A { Name = 'Ana Page'; Phone = '5550100'; Size = '20'
      Site = "https://$Tenant/Payroll" } } }`;
    const { sent, key } = await threeWays(join(scratch({ 'c.ps1': script }), 'c.ps1'));
    expect(read(sent, 'snapshot.yaml')).not.toMatch(/tailspin|Ana\b|Page|5550100|Payroll/i);
    expect(read(sent, 'snapshot.yaml')).toContain("Size: '20'");
    expect(read(`${key}.kept.txt`)).toMatch(/^Phone$/m);
  });

  it("is replaced in a person's details even if a product has it, and no secret reaches the key", async () => {
    const { sent, key } = await threeWays(dumpFile(directory({ sn: 'Guest', info: 'Server=sql;Password=Tr0ub4dor3' })));
    expect(everythingIn(sent)).not.toContain('Guest');
    expect(read(key) + read(`${key}.kept.txt`)).not.toContain('Tr0ub4dor');
  });
});

describe('the scan', () => {
  const run = (options: object, source = dumpFile(directory({ givenName: 'Anastasia' }))) => {
    const folder = scratch();
    const output = join(folder, 'sent');
    return { output, done: exportSources(source, { output, anonymize: join(folder, 'k'), ...options }) };
  };

  it.each([
    [{ name: 'TailspinLab' }, 'TailspinLab in --name'],
    [{ params: { Anastasia: 'x' } }, 'Anastasia in --param'],
    [{ certificate: 'C:\\tailspin.cer' }, 'tailspin in --certificate'],
    [{ templates: scratch({ 'data.psd1.hbs': '# By Anastasia\n@{}' }) }, 'Anastasia in '],
  ])('refuses a name in %o', async (options, message) => {
    const { output, done } = run(options);
    await expect(done).rejects.toThrow(`would leave the name ${message}`);
    expect(existsSync(output)).toBe(false);
  });

  it("refuses the owner's name in that of a type, and writes nothing", async () => {
    const script = "Configuration C { Node a { TailspinLocker A { Name = 'ana@tailspin.com' } } }";
    const { output, done } = run({}, join(scratch({ 'c.ps1': script }), 'c.ps1'));
    await expect(done).rejects.toThrow('would leave the name Tailspin');
    expect(existsSync(output)).toBe(false);
  });

  it('finds a name in a field that the renamer does not know', () => {
    const source = { nodes: [{ name: 'payroll', rack: 'next to Payroll' }], gaps: [], instances: [] };
    const anonymizer = new Anonymizer('anonymize', new StandIns(emptyKey().pairs), new Vocabulary([], []), source);
    expect(() => scanConfiguration(anonymizer.configuration(source), anonymizer)).toThrow('Payroll in nodes[0].rack');
  });

  it('warns of a replaced word in a text that looks like a product', async () => {
    const [dump, diagnostics] = [directory({ department: 'Treasury' }), new Diagnostics()];
    await run({ diagnostics }, dumpFile({ ...dump, nodes: [{ name: 'a', features: [{ name: 'Web-Treasury' }] }] }))
      .done;
    expect(diagnostics.warnings.map(({ message }) => message).join()).toMatch(/replaced elsewhere.*Web-Treasury/);
  });

  it('warns of other files in the folder', async () => {
    const [output, diagnostics] = [scratch({ 'notes.txt': 'Tailspin' }), new Diagnostics()];
    await run({ output, diagnostics }).done;
    expect(diagnostics.warnings.map(({ message }) => message).join()).toMatch(/not anonymized.*notes\.txt/);
  });
});

describe('the key file', () => {
  const source = () => dumpFile(directory({ department: 'Treasury' }));
  const exported = async (options: object, from = source()) => {
    const output = scratch();
    await exportSources(from, { output, formats: ['yaml'], ...options });
    return join(output, 'snapshot.yaml');
  };

  it('is private, gives the same bytes again, and keeps what its owner lists', async () => {
    const key = join(scratch(), 'k');
    const first = read(await exported({ anonymize: key }));
    if (process.platform !== 'win32') expect(statSync(key).mode & 0o777).toBe(0o600);
    expect(read(await exported({ anonymize: key }))).toBe(first);
    writeFileSync(key, read(key).replace('"keep": []', '"keep": ["treasury"]'));
    expect(read(await exported({ anonymize: key }))).toContain('Department: Treasury');
  });

  it.each([
    ['cut short', (text: string) => text.slice(0, -30), 'it is not whole JSON'],
    ['without a line', (text: string) => text.replace(/ *\["apage".*\n/, ''), 'do not match its checksum'],
    ['empty', () => '', 'is not a key file'],
    ['of a later version', (text: string) => text.replace('"formatVersion": 1', '"formatVersion": 2'), 'later revdsc'],
  ])('is refused and left as it is when %s', async (_, damage, message) => {
    const key = join(scratch(), 'k');
    await exported({ anonymize: key });
    const damaged = damage(read(key));
    writeFileSync(key, damaged);
    await expect(exported({ anonymize: key })).rejects.toThrow(message);
    expect(read(key)).toBe(damaged);
  });

  it('is refused inside the output, and for a source of another key', async () => {
    const output = scratch();
    await expect(exported({ output, anonymize: join(output, 'sub', 'k') })).rejects.toThrow('is in the output');
    const [one, other] = [join(output, 'one'), join(output, 'other')];
    await exported({ anonymize: other });
    await expect(exported({ reveal: other }, await exported({ anonymize: one }))).rejects.toThrow('another key');
    await expect(exported({ reveal: join(output, 'none') })).rejects.toThrow('does not exist');
  });

  it('of version 1 still opens', async () => {
    const sent = 'formatVersion: 1\nname: Kobar7\nresources:\n  ADGroup:\n    - GroupName: VIMU4\n';
    const reveal = 'test/fixtures/version-1.key';
    const snapshot = read(await exported({ reveal }, join(scratch({ 's.yaml': sent }), 's.yaml')));
    expect(snapshot).toMatch(/name: Tailspin[^]*GroupName: STAFF/);
  });
});
