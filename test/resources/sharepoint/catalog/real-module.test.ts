import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { findTypes } from '../../../../src/jobs/resources/describe.js';
import { registry } from '../../../support/load.js';
import { describeWith, sharedFile } from '../../../support/needs.js';
import { NEEDS_REAL_MODULES, compileBlocks, faults, runRealModules } from '../../../support/real-modules/index.js';
import { declared, remedied } from './scripts.js';

const FARM = 'test/resources/sharepoint/stand-ins/real-module/Farm.ps1';
const ARGUMENTS = 'test/resources/sharepoint/stand-ins/real-module/Arguments.ps1';
const ON_THE_FARM =
  /^MSFT_SP(WebApplication|AlternateUrl|ManagedPath|ContentDatabase|Site|SitePropertyBag|Web|Feature|QuotaTemplate|FarmSolution)$/;

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const errors = ({ blocks }) => blocks.flatMap(({ id, error }) => (error ? `${id} ${error}` : []));
const mapBlocks = (nodes, change) =>
  Object.fromEntries(Object.entries<any[]>(nodes).map(([node, blocks]) => [node, change(blocks)]));

/** The facts in which two states of the stand-in farm differ, with the value in the first. */
const unlike = (state, goal) =>
  Object.fromEntries(
    Object.keys({ ...state, ...goal }).flatMap((fact) =>
      state[fact] === goal[fact] ? [] : [[fact, state[fact] ?? null]],
    ),
  );

describeWith([...NEEDS_REAL_MODULES, '../shared'], 'the shared cases, in the real SharePointDsc', () => {
  const [HUB, DESIGN] = ['https://hub.fernhill.test', 'https://hub.fernhill.test/sites/design'];
  const stillByHand = {
    'application https://work.fernhill.test name': 'Projects',
    [`application ${HUB} anonymous`]: 'False',
    [`site ${HUB}/sites/payroll database`]: 'Content_Old',
    [`web ${HUB}/sites/news title`]: 'News',
    'database Content_Old': 'exists',
  };
  const besideDetails = (facts) =>
    Object.fromEntries(Object.entries(facts).filter(([fact]) => !/^database \w+ /.test(fact)));
  let careful, allowed, goal, asked, asMachine, refused, unfitted;

  beforeAll(async () => {
    const [before, after, noAccount, refusals] = [
      'farm-before',
      'farm-after',
      'no-setup-account',
      'refused-by-set',
    ].map((name) => readJson(sharedFile('cases', 'apply', `${name}.json`)));
    const scripts = [
      await remedied(before, after),
      await remedied(before, after, ['*']),
      await declared(noAccount, 'onboard'),
      await declared(refusals),
    ];
    const nodes = compileBlocks(scripts.map(({ path }) => path()));
    const state = { ...before, installedFeatures: { Branding: '2.0.0.0' } };
    [careful, allowed, goal, asked, asMachine] = runRealModules(FARM, [
      { nodes: nodes[0], state },
      { nodes: nodes[1], state },
      { nodes: {}, state: after },
      { nodes: nodes[2], state: noAccount, mode: 'set' },
      {
        nodes: mapBlocks(nodes[2], (blocks) => blocks.map(({ PsDscRunAsCredential, ...block }) => block)),
        state: noAccount,
      },
    ]);
    const withClasses = (row) => ({
      ...row,
      ...(row.Databases && { Databases: row.Databases.map((one) => ({ $class: 'Database', ...one })) }),
      ...(row.ClaimsMappings && { ClaimsMappings: row.ClaimsMappings.map((one) => ({ $class: 'Claim', ...one })) }),
    });
    const { PsDscRunAsCredential } = nodes[3].app01[0];
    const asGiven = Object.entries<any[]>(refusals.resources).map(([type, [row]]) => ({
      ...withClasses(row),
      $class: `MSFT_${type}`,
      ResourceID: type,
      PsDscRunAsCredential,
    }));
    [refused, unfitted] = runRealModules(ARGUMENTS, [
      { nodes: nodes[3], state: refusals, mode: 'set' },
      { nodes: { app01: asGiven }, state: refusals, mode: 'set' },
    ]);
  }, 300_000);

  it('remediates the farm, and leaves only the steps by hand', () => {
    expect(faults(careful, false)).toEqual([]);
    expect(besideDetails(unlike(careful.final, goal.initial))).toEqual({
      ...stillByHand,
      [`feature Branding ${DESIGN} version`]: '1.0.0.0',
      [`feature Ticker ${DESIGN}`]: 'exists',
      [`feature Ticker ${DESIGN} version`]: '1.0.0.0',
      'database Content_Spare': 'exists',
    });
  });

  it('keeps the database that holds a site, whatever it may destroy', () => {
    expect(faults(allowed, false)).toEqual([]);
    expect(besideDetails(unlike(allowed.final, goal.initial))).toEqual(stillByHand);
  });

  it('runs as the setup account that it asks for, where the machine would be refused', () => {
    expect(faults(asked, true)).toEqual([]);
    expect(asked.final).toEqual(asked.initial);
    expect(errors(asMachine)).toEqual([expect.stringContaining('PsDscRunAsCredential')]);
  });

  it('leaves out what the module refuses in the rows as they are', () => {
    expect(errors(unfitted)).toHaveLength(7);
    expect(refused.blocks).toHaveLength(7);
    expect(errors(refused)).toEqual([]);
  });
});

describeWith(NEEDS_REAL_MODULES, "the example farm's onboarding script, in the real SharePointDsc", () => {
  const state = readJson('examples/production.json');
  let nodes;
  beforeAll(async () => void ([nodes] = compileBlocks([(await declared(state, 'onboard')).path()])), 300_000);

  it("passes the module's checks of its arguments in every block", () => {
    const [result] = runRealModules(ARGUMENTS, [{ nodes, state, mode: 'set' }]);
    expect(result.blocks.length).toBeGreaterThan(40);
    expect(errors(result)).toEqual([]);
  }, 300_000);

  it('tests true, and its Set changes nothing, for the types that the stand-in farm has', () => {
    const modelled = mapBlocks(nodes, (blocks) => blocks.filter(({ $class }) => ON_THE_FARM.test($class)));
    const features = Object.values(modelled)
      .flat()
      .filter(({ $class }) => $class === 'MSFT_SPFeature');
    const installedFeatures = Object.fromEntries(features.map(({ Name, Version }) => [Name, Version]));
    const [result] = runRealModules(FARM, [{ nodes: modelled, state: { ...state, installedFeatures }, mode: 'set' }]);
    expect(result.blocks.length).toBeGreaterThan(20);
    expect(faults(result, true)).toEqual([]);
    expect(unlike(result.final, result.initial)).toEqual({});
  }, 300_000);
});

describeWith(NEEDS_REAL_MODULES, 'a row of every type, in the real SharePointDsc', () => {
  // These check files, the certificate store or an edition other than Subscription Edition before anything else.
  const needsServer =
    /^SP(ConfigWizard|Install|InstallLanguagePack|InstallPrereqs|ProductUpdate|Certificate|DocIcon|AccessServiceApp|AccessServices2010|ExcelServiceApp|PerformancePointServiceApp|WorkManagementServiceApp|UserProfileSyncService)$/;
  // These go on to use Windows, or an answer of the farm, in a way that the stand-in cannot play.
  const needsAnswers =
    /^SP(WebApplication|FarmSolution|AuthenticationRealm|BlobCacheSettings|IncomingEmailSettings|MinRoleCompliance|SearchTopology|TrustedRootAuthority|WebAppAuthentication|WebAppPeoplePickerSettings|WebAppThrottlingSettings|UserProfileServiceApp|AppCatalog|ProjectServerADResourcePoolSync)$/;
  const schemas = findTypes(registry, { module: 'SharePointDsc' }).filter(
    ({ name }) => !needsServer.test(name) && !needsAnswers.test(name),
  );

  function sample({ name, type, values, class: inner }, pick: number) {
    if (inner) return rowOf(inner, ({ type }) => (type === 'credential' ? 'omitted' : 'filled'), pick);
    if (values) return name === 'Ensure' ? 'Present' : values[pick % values.length];
    if (type === 'credential') return { $credential: 'LAB\\account' };
    if (type === 'boolean') return pick % 2 === 0;
    return type === 'string' ? (/Ur[il]s?$|Location$|^Addresses$/i.test(name) ? 'https://lab.test/a' : 'text') : 20;
  }

  function rowOf(schema, fill: (property) => 'filled' | 'empty' | 'omitted', pick: number) {
    const entries = schema.properties
      .filter(({ name, readOnly }) => !readOnly && name !== 'PsDscRunAsCredential')
      .flatMap((property) => {
        const how = property.key || property.required ? 'filled' : fill(property);
        const empty = property.list ? [] : property.type === 'string' && !property.values ? '' : undefined;
        if (how === 'omitted') return [];
        if (how === 'empty' && empty !== undefined) return [[property.name, empty]];
        return [[property.name, property.list ? [sample(property, pick)] : sample(property, pick)]];
      });
    return Object.fromEntries(entries);
  }

  it("passes the module's checks of its arguments, with all optional properties filled, empty or omitted", async () => {
    const dumps = (['filled', 'filled', 'empty', 'omitted'] as const).map((how, pick) => ({
      nodes: [{ name: 'app01', roles: ['SharePoint'], os: 'Windows Server 2022 Standard' }],
      resources: Object.fromEntries(schemas.map((schema) => [schema.name, [rowOf(schema, () => how, pick)]])),
    }));
    const scripts = await Promise.all(dumps.map((dump) => declared(dump)));
    const compiled = compileBlocks(scripts.map(({ path }) => path()));
    const results = runRealModules(
      ARGUMENTS,
      compiled.map((nodes, at) => ({ nodes, state: dumps[at], mode: 'set' })),
    );
    expect(results.map(errors)).toEqual([[], [], [], []]);
    const checked = new Set(scripts.flatMap(({ blocks }) => blocks.map(({ type }) => type)));
    expect(schemas.map(({ name }) => name).filter((name) => !checked.has(name))).toEqual([]);
  }, 600_000);
});
