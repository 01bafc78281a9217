import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { planOf } from '../../../src/engine/plan.js';
import { UNRESOLVED, evaluate, literal } from '../../../src/formats/dsc3/expressions.js';
import { dsc3Files } from '../../../src/formats/dsc3/write.js';
import { Diagnostics, RevdscError, load } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';

const $schema = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

const ONE_NODE = {
  resources: {
    ADGroup: [
      { GroupName: 'ops-east', Members: ['ops.east', '[x]'], Notes: "[it's\ntwo lines]", Credential: 'CONTOSO\\admin' },
      { GroupName: 'ops.east', Description: '[tier 1]', Credential: 'contoso\\ADMIN' },
      { GroupName: '管理' },
    ],
    SPInstall: [{ IsSingleInstance: 'Yes', BinaryDir: 'D:\\', ProductKey: 'MARKER' }],
    SPWebAppPolicy: [{ WebAppUrl: 'https://hub', Members: [{ Username: '[a]', PermissionLevel: ['Full Read'] }] }],
  },
};
const feature = { WindowsFeature: [{ Name: 'Web-Server' }] };
const TWO_NODES = {
  ...ONE_NODE,
  nodes: [
    { name: 'APP-01', resources: feature },
    { name: 'WFE01', resources: feature },
  ],
};

async function written(dump: unknown) {
  const { configuration } = await loadContent(dump);
  const diagnostics = new Diagnostics();
  const [{ path, content }, ...others] = dsc3Files(planOf(configuration), 'Contoso', { diagnostics });
  expect(path).toBe('Contoso.dsc.yaml');
  const ofNodes = Object.fromEntries(others.map((file) => [file.path, [...file.content].join('')]));
  const text = [...content].join('');
  return {
    configuration,
    text,
    document: parse(text),
    ofNodes,
    warnings: diagnostics.warnings.map(({ message }) => message),
  };
}

const read = (document: object) => loadContent({ $schema, ...document }, 'in.json');
const group = (properties: object, rest = {}) => ({
  type: 'ActiveDirectoryDsc/ADGroup',
  name: 'g',
  properties,
  ...rest,
});

describe('writing DSC v3', () => {
  it('lists resources flat, escapes brackets and takes credentials as parameters', async () => {
    const { document, text } = await written(ONE_NODE);
    const [outer, inner] = ['ops-east', 'ops.east'].map((name) =>
      document.resources.find((one) => one.properties.GroupName === name),
    );
    expect(outer.type).toBe('ActiveDirectoryDsc/ADGroup');
    expect(outer.dependsOn).toEqual([`[resourceId('ActiveDirectoryDsc/ADGroup', '${inner.name}')]`]);
    expect(outer.properties.Members).toEqual(['[[x]', 'ops.east']);
    expect(inner.properties).toMatchObject({ Description: '[[tier 1]', Credential: outer.properties.Credential });
    expect(Object.values(document.parameters).map(({ type }) => type)).toEqual(['secureObject', 'string']);
    expect(text).not.toContain('MARKER');
  });

  it('gives each of several nodes only its own resources, under names of their own', async () => {
    const { document } = await written(TWO_NODES);
    expect(document.parameters.node.allowedValues).toEqual(['APP-01', 'WFE01']);
    expect(new Set(document.resources.map(({ name }) => name)).size).toBe(7);
    expect(document.resources.filter(({ condition }) => condition.includes('APP-01'))).toHaveLength(6);
    expect(document.resources.at(-1).condition).toBe("[equals(parameters('node'), 'WFE01')]");
  });

  it.each([ONE_NODE, TWO_NODES])('reads back as the same (%#)', async (dump) => {
    const { configuration, text } = await written(dump);
    const back = await loadContent(text);
    const states = ({ instances }) =>
      JSON.stringify(instances.map(({ properties }) => properties)).replace('contoso\\\\ADMIN', 'CONTOSO\\\\admin');
    expect(states(back.configuration).toLowerCase()).toBe(states(configuration).toLowerCase());
    expect(back.statesOf('ADGroup')[0].Notes).toBe("[it's\ntwo lines]");
    expect(back.configuration.instances.at(-1).node).toBe('nodes' in dump ? 'WFE01' : 'localhost');
    expect(back.configuration.instances[0].dependsOn).toEqual([{ type: 'ADGroup', key: 'ops.east' }]);
    expect(back.warnings).toEqual([]);
  });

  it('writes a document for each of several nodes, with only what that node needs', async () => {
    const { document, text, ofNodes } = await written(TWO_NODES);
    expect(document.directives).toEqual({ resourceDiscovery: 'duringDeployment' });
    expect(Object.keys(ofNodes)).toEqual(['Contoso.APP-01.dsc.yaml', 'Contoso.WFE01.dsc.yaml']);
    const front = parse(ofNodes['Contoso.WFE01.dsc.yaml']);
    expect(front.resources.map(({ type }) => type)).toEqual(['PSDscResources/WindowsFeature']);
    expect(front.parameters).toBeUndefined();
    for (const one of Object.values(ofNodes)) expect(one).not.toContain('condition');
    expect((await written(ONE_NODE)).ofNodes).toEqual({});

    for (const files of [ofNodes, { ...ofNodes, 'Contoso.dsc.yaml': text }]) {
      const diagnostics = new Diagnostics();
      const { configuration } = await load(scratch(files), { registry, diagnostics });
      expect(configuration.instances).toHaveLength(7);
      expect(diagnostics.warnings).toEqual([]);
    }
  });

  it('refuses a node whose name would put its document in another folder', () =>
    expect(written({ nodes: [{ name: 'a' }, { name: '../b' }] })).rejects.toThrow('not legal for a file'));

  it('says which version of DSC it needs', async () => {
    const { text, ofNodes } = await written(TWO_NODES);
    for (const one of [text, ...Object.values(ofNodes)]) expect(one).toMatch(/^# .*DSC 3\.2 or later/);
  });

  it("warns once of each thing that DSC's adapter cannot pass on", async () => {
    const SPManagedPath = [
      {
        WebAppUrl: 'https://hub',
        RelativeUrl: 'a',
        Explicit: true,
        HostHeader: false,
        PsDscRunAsCredential: 'C\\setup',
      },
    ];
    const { warnings } = await written({ ...TWO_NODES, resources: { ...ONE_NODE.resources, SPManagedPath } });
    expect(warnings).toEqual([
      expect.stringMatching(/drops PsDscRunAsCredential.*SharePointDsc.*--format ps1/),
      expect.stringMatching(/CIM instance.*: SPWebAppPolicy\.Members\./),
      expect.stringMatching(/secureString.*: SPInstall\.ProductKey$/),
    ]);
    expect((await written({ resources: feature })).warnings).toEqual([]);
  });

  it('reads back when its lines end in CR alone', async () => {
    const { text } = await written({ resources: feature });
    expect((await loadContent(text.replaceAll('\n', '\r'), 'a.dsc.yaml')).statesOf('WindowsFeature')).toHaveLength(1);
  });

  it('refuses an expression', () =>
    expect(written('resources:\n  ADGroup:\n    - GroupName: a\n      Notes: { $expression: $x }\n')).rejects.toThrow(
      'Notes is an expression',
    ));
});

describeWith(['../shared'], "DSC's own schema", () => {
  it('accepts what is written, and can refuse', async () => {
    const schema = JSON.parse(readFileSync(sharedFile('schemas/dsc-v3/document.json'), 'utf8'));
    const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(schema);
    for (const dump of [ONE_NODE, TWO_NODES, { resources: {} }]) {
      const { document, ofNodes } = await written(dump);
      for (const one of [document, ...Object.values(ofNodes).map((text) => parse(text))]) {
        validate(one);
        expect(validate.errors).toBeNull();
      }
    }
    expect(validate({ $schema, resources: [{ type: 'A/B', name: 'a-b' }] })).toBe(false);
  });
});

describe('DSC v3 expressions', () => {
  const scope = {
    parameter: (name) => ({ site: { name: 'hr', ports: [80, 443] } })[name] ?? UNRESOLVED,
    variable: () => 'v',
  };

  it.each([
    ["[concat('it''s ', variables('x'))]", "it's v"],
    ["[format('{1}:{0}', parameters('site').ports[1], parameters('site')['name'])]", 'hr:443'],
    ["[if(not(equals(1, 2)), 'a', 'b')]", 'a'],
    ["[format('{0:x}', 255)]", UNRESOLVED],
    ["[envvar('PATH')]", UNRESOLVED],
    ["[parameters('site').constructor]", UNRESOLVED],
    ["[concat('a')] more", UNRESOLVED],
    [`[${'not('.repeat(50_000)}`, UNRESOLVED],
  ])('evaluates (%#)', (text, value) => expect(evaluate(text, scope)).toBe(value));

  it.each([
    [' [tier 1]', "[concat(' ', '[tier 1]')]"],
    ["\n [envvar('PATH')]", "[concat('\n ', '[envvar(''PATH'')]')]"],
    [' a [b]', ' a [b]'],
  ])('start after blanks too, so such text is escaped (%#)', (text, written) => expect(literal(text)).toBe(written));

  it('are read after blanks', () => expect(evaluate(" [concat('a', 'b')]", scope)).toBe('ab'));

  it('leave any escaped text as it was', () => {
    const text = fc.string({ unit: fc.constantFrom(..."[]'\n a(),") });
    fc.assert(
      fc.property(text, (one) => evaluate(literal(one), scope) === one),
      { numRuns: 2000 },
    );
  });
});

describe('reading DSC v3', () => {
  it('flattens adapters and groups, and a dependency on one is on all that it holds', async () => {
    const { configuration } = await read({
      parameters: { team: { type: 'string', defaultValue: 'ops' } },
      variables: { name: "[concat(parameters('team'), '-east')]" },
      resources: [
        {
          type: 'Microsoft.Windows/WindowsPowerShell',
          name: 'classic',
          properties: { resources: [group({ groupName: "[variables('name')]" })] },
        },
        group(
          { GroupName: 'z' },
          { name: 'z', dependsOn: ["[resourceId('Microsoft.Windows/WindowsPowerShell','classic')]"] },
        ),
      ],
    });
    expect(configuration.instances).toMatchObject([
      { key: 'ops-east', node: null },
      { dependsOn: [{ key: 'ops-east' }] },
    ]);
  });

  it('keeps a native resource apart from the classic one of its name', async () => {
    const properties = { keyPath: 'HKCU\\a', valueName: 'b' };
    const { configuration } = await read({
      resources: [{ type: 'Microsoft.Windows/Registry', name: 'r', properties }],
    });
    expect(configuration.instances[0]).toMatchObject({
      schema: { name: 'Microsoft.Windows.Registry' },
      key: 'HKCU\\a|b',
    });
    expect([...dsc3Files(planOf(configuration), 'A')[0].content].join('')).toContain(
      'type: Microsoft.Windows/Registry',
    );
  });

  it('lets no secret through', async () => {
    const login = { username: 'ana', password: 'MARKER' };
    const { statesOf } = await read({
      parameters: {
        text: { type: 'secureString', defaultValue: 'MARKER' },
        login: { type: 'secureObject', defaultValue: login },
      },
      resources: [
        group({
          GroupName: 'a',
          Notes: "[parameters('text')]",
          Description: "[parameters('login').password]",
          Credential: "[parameters('login')]",
        }),
        {
          type: 'A/Widget',
          name: 'w',
          properties: { Name: 'w', Login: login, Api: { clientSecret: 'MARKER' }, Password: "[base64('MARKER')]" },
        },
      ],
    });
    expect(statesOf('ADGroup')[0].Credential).toEqual({ $credential: 'ana' });
    expect(JSON.stringify([statesOf('ADGroup'), statesOf('Widget')])).not.toContain('MARKER');
  });

  it('says what it cannot resolve and what it leaves out', async () => {
    const { statesOf, warnings } = await read({
      resources: [
        group({ GroupName: 'a', Notes: "[envvar('X')]" }, { condition: "[envvar('Y')]" }),
        group({ GroupName: 'b' }, { condition: '[equals(1, 2)]' }),
        {
          type: 'Microsoft.DSC/Assertion',
          name: 'check',
          properties: { $schema, resources: [group({ GroupName: 'c' })] },
        },
      ],
    });
    expect(statesOf('ADGroup')).toEqual([{ GroupName: 'a', Notes: { $expression: "[envvar('X')]" } }]);
    expect(warnings.join('\n')).toMatch(
      /\[0\] has a condition.*\n.*expression for Notes.*\n.*\[1\].*left out\n.*assertion/,
    );
  });

  it('records a condition that it cannot resolve, of a group too', async () => {
    const gapsUnder = async (condition?: string) => {
      const properties = { resources: [group({ GroupName: 'a' })] };
      return (await read({ resources: [{ type: 'Microsoft.DSC/Group', name: 'g', condition, properties }] }))
        .configuration.gaps;
    };
    expect(await gapsUnder("[envvar('X')]")).toMatchObject([{ type: 'ADGroup', where: { value: 'a' } }]);
    expect(await gapsUnder("[envvar('X')]")).not.toEqual(await gapsUnder("[envvar('Y')]"));
    expect(await gapsUnder()).toEqual([]);
  });

  it('takes its fields in any case', async () => {
    const { statesOf } = await read({
      Parameters: {
        team: { Type: 'string', DefaultValue: 'hr' },
        word: { TYPE: 'secureString', DefaultValue: 'MARKER' },
      },
      Resources: [
        { Type: 'A/Widget', NAME: 'w', Properties: { Name: "[parameters('team')]", Word: "[parameters('word')]" } },
      ],
    });
    expect(statesOf('Widget')).toEqual([{ Name: 'hr', Word: { $credential: 'word' } }]);
  });

  it.each([
    [{}, 'resources is not a list'],
    [{ resources: [{ type: 'Microsoft.DSC/Include', name: 'a' }] }, 'includes another document'],
    [{ resources: [{ type: 'ADGroup', name: 'a' }] }, 'resources[0].type is not of the form'],
    [{ resources: [{ type: 'A/B' }] }, 'resources[0].name is missing'],
    [{ resources: [group({}, { GroupName: 'a' })] }, 'resources[0].GroupName is not a field'],
    [{ resources: [group({}, { copy: { count: 2 } })] }, 'is a loop'],
    [{ resources: [group({ GroupName: 'a', GroupScope: { $expression: 1 }, $x: 1 })] }, 'not allowed'],
  ])('refuses bad input (%#)', (document, message) => expect(read(document)).rejects.toThrow(message));

  it('reads or clearly refuses any JSON in the place of its parts', async () => {
    const any = fc.jsonValue({ maxDepth: 3 });
    const resource = fc.record(
      {
        type: fc.constantFrom('A/B', 'Microsoft.DSC/Group', 'X/ADGroup'),
        name: any,
        dependsOn: any,
        condition: any,
        properties: fc.oneof(
          any,
          fc.dictionary(fc.constantFrom('GroupName', 'Members', 'resources', '__proto__', 'toString'), any),
        ),
      },
      { requiredKeys: ['type', 'name'] },
    );
    await fc.assert(
      fc.asyncProperty(
        fc.record({
          parameters: any,
          metadata: any,
          resources: fc.array(fc.oneof(resource, resource, any), { maxLength: 2 }),
        }),
        (document) =>
          read(document).then(
            () => true,
            (error) => error instanceof RevdscError || Promise.reject(error),
          ),
      ),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
    );
  });
});
