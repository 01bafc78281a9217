import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as revdsc from '../../src/index.js';
import { Diagnostics, Input, createRegistry, defineList, formatProblem, key, secret, z } from '../../src/index.js';
import { WITHHELD } from '../../src/model/secrets/index.js';
import { scratch } from '../support/cli.js';
import { registry } from '../support/load.js';
import { describeWith } from '../support/needs.js';
import { TEST_PASSWORD, compileScript } from '../support/powershell.js';
import { SECRET_NAMES, TEXTS_WITH_A_SECRET } from '../support/secrets.js';
import '../support/seed.js';

const input = (content: unknown, name = 'dump.json') =>
  Input.ofBytes(name, typeof content === 'string' ? content : JSON.stringify(content));
const onServer = (sections: object) => ({ nodes: [{ name: 'app01', ...sections }] });
const variable = (value: string, name = 'LEDGER') => onServer({ environment: [{ name, value }] });
const policy = (OmaUri: string, Value: string) => ({
  resources: {
    IntuneDeviceConfigurationCustomPolicyWindows10: [
      {
        DisplayName: 'Kiosks',
        OmaSettings: [
          { DisplayName: 'A', OmaUri, Value },
          { DisplayName: 'B', Value: 'b' },
        ],
      },
    ],
  },
});
const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
const script = (before: string, value: string) =>
  `Configuration C { ${before}\nImport-DscResource -ModuleName PSDscResources\nNode app01 { Environment E { Name = 'LEDGER'; Value = ${value} } } }`;

type Source = [file: string, content: unknown];

const PLACES_OF_A_TEXT: ((text: string) => Source)[] = [
  (text) => ['a.json', variable(text)],
  (text) => [
    'a.json',
    onServer({ registry: [{ key: 'HKLM:\\A', name: 'B', type: 'MultiString', data: ['x', text] }] }),
  ],
  (text) => ['a.json', onServer({ services: [{ name: 'Sync', path: text }] })],
  (text) => ['a.json', onServer({ services: [{ name: 'Sync', recoveryCommand: text }] })],
  (text) => ['a.json', onServer({ resources: { WindowsProcess: [{ Path: 'C:\\a.exe', Arguments: text }] } })],
  (text) => ['a.json', { ...variable('x'), notes: { nested: [text] } }],
  (text) => ['a.json', policy('./Vendor/Xml', text)],
  (text) => ['a.ldif', `dn: CN=A,DC=a,DC=test\nobjectClass: user\nsAMAccountName: a\ndescription:: ${btoa(text)}\n`],
  (text) => ['a.ldif', `dn: CN=A,DC=a,DC=test\nobjectClass: user\nsAMAccountName: a\ncomment:: ${btoa(text)}\n`],
  (text) => ['a.ps1', script('', quoted(text))],
];

const PLACES_OF_A_NAME: ((name: string, value: string) => Source)[] = [
  (name, value) => ['a.json', variable(value, name)],
  (name, value) => ['a.json', onServer({ registry: [{ key: 'HKLM:\\A', name, type: 'String', data: value }] })],
  (name, value) => ['a.json', policy(`./Vendor/${name}`, value)],
  (name, value) => ['a.ps1', script(`\${${name}} = '${value}'`, `"setup,\${${name}},now"`)],
  (name, value) => ['a.ps1', script(`param(\${${name}} = '${value}')`, `'a {0}' -f \${${name}}.ToUpper()`)],
  (name, value) => ['a.ps1', script(`$data = @{ '${name}' = '${value}' }`, `'x' + $data['${name}']`)],
];

const planting = fc.oneof(
  fc.tuple(fc.constantFrom(...PLACES_OF_A_TEXT), fc.constantFrom(...TEXTS_WITH_A_SECRET)).map(
    ([place, text]) =>
      (value: string) =>
        place(text.replaceAll('§', value)),
  ),
  fc.tuple(fc.constantFrom(...PLACES_OF_A_NAME), fc.constantFrom(...SECRET_NAMES)).map(
    ([place, name]) =>
      (value: string) =>
        place(name, value),
  ),
);

const compared = async (...sides: Parameters<typeof revdsc.diff>) => (await revdsc.diff(...sides)).comparison;

function filesIn(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.flatMap((path) => (statSync(path).isFile() ? [path, readFileSync(path, 'utf8')] : []));
}

/** All that the commands write, return and say of two versions of a source. */
async function outputsOf(first: string, second: string): Promise<string> {
  const folder = scratch();
  const diagnostics = new Diagnostics();
  const options = { registry, diagnostics };
  const jobs: (() => Promise<unknown>)[] = [
    () => revdsc.exportSources(first, { ...options, output: join(folder, 'a'), formats: ['ps1', 'yaml', 'dsc3'] }),
    () => revdsc.exportSources(first, { ...options, output: join(folder, 'b'), formats: ['mof'] }),
    () => revdsc.onboard(first, { ...options, output: join(folder, 'c') }),
    () => revdsc.loadConfiguration(first, options),
    () => revdsc.importSources(first, options),
    () => revdsc.report(first, options),
    () => revdsc.applyToDump(first, second, { ...options, output: join(folder, 'applied.json') }),
    async () => revdsc.renderComparison(await compared(first, second, options), 'json'),
    async () => revdsc.renderComparison(await compared(first, second, options), 'html'),
    async () => revdsc.renderComparison((await revdsc.testState(first, second, options)).comparison, 'text'),
  ];
  const said: string[] = [];
  const withoutSchemas = (name: string, value: unknown) => (name === 'schema' ? undefined : value);
  for (const job of jobs) {
    const result = await job().catch((error) =>
      error instanceof revdsc.RevdscError ? error.message : Promise.reject(error),
    );
    said.push(JSON.stringify(result, withoutSchemas));
  }
  return [...said, ...[...diagnostics.warnings, ...diagnostics.errors].map(formatProblem), ...filesIn(folder)].join(
    '\n',
  );
}

/** The text, and its Base64 at each of the three places where it may start. */
function encodingsOf(text: string): string[] {
  const encoded = [0, 1, 2].map((shift) => btoa('x'.repeat(shift) + text).slice(4, -4));
  return [text, Buffer.from(text).toString('hex'), ...encoded].map((form) => form.toLowerCase());
}

describe('a secret that is planted anywhere', () => {
  it('reaches no output, plain or encoded, and its change is a difference', async () => {
    const secretOf = (tail: string) => `Qz7${tail}Kx9w`;
    const tails = fc.uniqueArray(fc.stringMatching(/^[a-z\d]{6}$/), { minLength: 2, maxLength: 2 });
    const property = fc.asyncProperty(planting, tails, async (plant, [one, other]) => {
      const secrets = [secretOf(one!), secretOf(other!)];
      const [first, second] = secrets.map((value) => {
        const [file, content] = plant(value);
        return join(scratch({ [file]: content }), file);
      }) as [string, string];
      const outputs = (await outputsOf(first, second)).toLowerCase();
      for (const form of secrets.flatMap(encodingsOf))
        expect(outputs.split('\n').filter((line) => line.includes(form))).toEqual([]);
      // A section that no resource reads is not compared at all.
      if (readFileSync(first, 'utf8').includes('"notes"')) return;
      expect((await compared(first, second, { registry })).summary.changed).toBe(1);
    });
    await fc.assert(property, { numRuns: 40, endOnFailure: true });
  }, 60_000);
});

const differencesOf = async (a: unknown, b: unknown, own = registry) => {
  const [from, to] = [a, b].map((one) => (one instanceof Input || typeof one === 'string' ? one : input(one)));
  return (await compared(from!, to!, { registry: own })).changes.flatMap(({ properties }) => properties);
};

describe('the comparison', () => {
  const text = (server: string, password: string) => variable(`Server=${server};Password=${password};Encrypt=true`);

  it('names a changed secret and shows neither value', async () => {
    expect(await differencesOf(text('a', 'one'), text('a', 'two'))).toEqual([
      {
        path: 'Value',
        from: 'Server=a;Password=(withheld);Encrypt=true',
        to: 'Server=a;Password=(withheld, another value);Encrypt=true',
      },
    ]);
  });

  it('sees a change beside a marker, and none in its place', async () => {
    expect(await differencesOf(text('a', 'one'), text('a', WITHHELD))).toEqual([]);
    expect(await differencesOf(text('a', 'one'), text('a', '********'))).toEqual([]);
    expect(await differencesOf(text('a', 'one'), text('b', WITHHELD))).toHaveLength(1);
    expect(await differencesOf(text('a', ''), text('a', WITHHELD))).toHaveLength(1);
  });

  it("knows a script's secret in the server's value", async () => {
    const source = () => input(script("$adminPassword = 'one'", '"setup,$adminPassword"'), 'a.ps1');
    expect(await differencesOf(variable('setup,one'), source())).toEqual([]);
    expect(await differencesOf(variable('setup,two'), source())).toMatchObject([{ from: 'setup,(withheld)' }]);
  });

  it('sees a change in a property that is a secret as a whole', async () => {
    const wifi = (PreSharedKey: string) => ({
      resources: { IntuneWifiConfigurationPolicyWindows10: [{ DisplayName: 'Office', PreSharedKey }] },
    });
    expect(await differencesOf(wifi('one'), wifi('two'))).toMatchObject([{ path: 'PreSharedKey', from: WITHHELD }]);
    expect(await differencesOf(wifi('one'), wifi('(removed)'))).toEqual([]);
  });
});

describe('apply in place', () => {
  async function applied(dump: unknown, desired: unknown) {
    const file = join(scratch({ 'dump.json': dump }), 'dump.json');
    await revdsc.applyToDump(file, input(desired), { registry });
    return JSON.parse(readFileSync(file, 'utf8'));
  }

  it('keeps the secret in a text whose rest it changes', async () => {
    expect(await applied(variable('Server=a;Password=one'), variable('Server=b;Password=(withheld)'))).toEqual(
      variable('Server=b;Password=one'),
    );
  });

  it('keeps the secret of a nested instance beside the one that it changes', async () => {
    const desired = policy('./Users/Password', WITHHELD);
    desired.resources.IntuneDeviceConfigurationCustomPolicyWindows10[0]!.OmaSettings[1]!.Value = 'changed';
    expect(JSON.stringify(await applied(policy('./Users/Password', 'one'), desired))).toMatch(/"one".*"changed"/);
  });

  it('puts no new secret into the dump', async () => {
    expect(await applied(variable('Server=a;Password=one'), variable('Server=a;Password=two'))).toEqual(
      variable('Server=a;Password=(withheld)'),
    );
  });
});

describe("the user's own rules", () => {
  const dump = onServer({
    environment: [
      { name: 'LEDGER', value: 'plain' },
      { name: 'BUILD_TOKEN', value: 'public' },
    ],
  });
  const rules = { secret: ['Environment.Value/LEDGER'], notSecret: ['*.Value'] };

  it('mark more and fewer, also in a copy of the dump', async () => {
    const imported = await revdsc.importSources(input(dump), { registry: await createRegistry(rules) });
    expect(imported.dump.nodes![0]!.environment).toEqual([
      { name: 'LEDGER', value: WITHHELD },
      { name: 'BUILD_TOKEN', value: 'public' },
    ]);
  });

  it('are recorded in an onboarded folder', async () => {
    const output = scratch();
    await revdsc.onboard(input(dump), { output, registry: await createRegistry(rules) });
    const { changes } = (await revdsc.testState(input(variable('other', 'BUILD_TOKEN')), output)).comparison;
    expect(changes.flatMap(({ properties }) => properties)).toEqual([{ path: 'Value', from: 'other', to: 'public' }]);
  });

  it('must name a property', async () => {
    await expect(createRegistry({ secret: ['Environment'] })).rejects.toThrow('expected Type.Property');
  });
});

it("withholds a plugin's secret from its section, whatever the field is called", async () => {
  const schema = z.object({ Name: key(z.string()), EntryCode: secret(z.string()).optional() });
  const plugin = defineList({
    name: 'Door',
    module: 'DoorDsc',
    section: 'doors',
    fields: { EntryCode: 'pad' },
    schema,
  });
  const { dump } = await revdsc.importSources(input({ doors: [{ name: 'Archive', pad: '4711' }] }), {
    registry: await createRegistry({ plugins: [plugin] }),
  });
  expect(dump.doors).toEqual([{ name: 'Archive', pad: WITHHELD }]);
});

describeWith(['pwsh'], 'the script', () => {
  it('asks for each secret, so that the MOF is whole', async () => {
    const dump = (value: string) => ({
      ...onServer({
        environment: TEXTS_WITH_A_SECRET.map((text, at) => ({ name: `V${at}`, value: text.replaceAll('§', value) })),
        registry: [{ key: 'HKLM:\\A', name: 'B', type: 'MultiString', data: [`a;pwd=${value};token=${value}`, 'x'] }],
      }),
      ...policy('./Users/Password', value),
    });
    const output = scratch();
    await revdsc.exportSources(input(dump('Qz7-old-Kx9w')), { registry, output, name: 'Claims' });
    const { folder, files } = compileScript(join(output, 'Claims.ps1'));
    expect(files['app01.mof']).not.toContain(WITHHELD);
    const only = async (value: string) =>
      (await differencesOf(dump(value), join(folder, 'app01.mof'))).filter(({ path }) => path !== 'Force');
    // With both sides holding every secret, no difference means that each arrived in its place.
    expect(await only(TEST_PASSWORD)).toEqual([]);
    expect(await only('Qz7-old-Kx9w')).toHaveLength(TEXTS_WITH_A_SECRET.length + 2);
  }, 60_000);
});
