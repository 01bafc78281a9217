import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConformance } from '../../../src/engine/conformance/conformance.js';
import { revdsc, scratch } from '../../support/cli.js';
import { registry } from '../../support/load.js';
import { describeWith } from '../../support/needs.js';
import { compileScript } from '../../support/powershell.js';
import { DEALS, DEAL_DOCUMENT, INTRANET, STAGE, testFarm } from './farm.js';
import { differences, open } from './open.js';

const emptyList = { contentTypes: [], fields: [], views: [], receivers: [] };
const body = { fieldLinks: [], xmlDocuments: [], receivers: [] };

/** Ways in which two farms differ. Each leaves a farm that SharePoint could have. */
const CHANGES: ((parts: any) => unknown)[] = [
  ({ root }) => root.contentTypes[0].fieldLinks.reverse(),
  ({ root }) => (root.contentTypes[0].documentTemplate = 'deal.dotx'),
  ({ root }) => (root.contentTypes[0].description = 'Any paper of a deal'),
  ({ root }) => (root.contentTypes[0].name = 'Deal Paper'),
  ({ root }) => (root.contentTypes[0].xmlDocuments = []),
  ({ root }) => root.contentTypes[2].xmlDocuments.pop(),
  ({ root }) => root.contentTypes[1].receivers.push(root.contentTypes[1].receivers[0]),
  ({ root }) => delete root.fields[2].defaultValue,
  ({ root }) => (root.properties = { Region: 'North', CrmPassword: 'x' }),
  ({ root }) => (root.webParts[0].view = { fields: ['Client'], rowLimit: 5 }),
  ({ root }) =>
    root.webParts.push({ page: 'SitePages/Home.aspx', title: 'Current pitchbooks', zone: 'Side', xml: '<a/>' }),
  ({ root }) => (root.files = []),
  ({ list }) => list.contentTypes.reverse(),
  ({ list }) => (list.contentTypes[1].fieldLinks = [{ id: STAGE }]),
  ({ list }) => (list.contentTypes[1].name = 'Slides'),
  ({ list }) => list.contentTypes.push({ parentId: '0x0120', ...body }),
  ({ list }) => list.views.forEach((view: any) => (view.default = !view.default)),
  ({ list }) => list.receivers.push({ ...list.receivers[0], sequence: 1 }),
  ({ list }) => list.fields.pop(),
  ({ emea }) => emea.contentTypes.push({ id: `${DEAL_DOCUMENT}02`, name: 'Memo', ...body }),
  ({ emea }) => emea.lists.push({ url: 'Lists/Tasks', ...emptyList, contentTypes: [{ parentId: '0x0108', ...body }] }),
  ({ emea }) =>
    emea.lists.push({ url: '_catalogs/wp', builtIn: true, ...emptyList, fields: [{ name: 'A', builtIn: true }] }),
  ({ site }) => site.webs.pop(),
  ({ site }) => site.features.pop(),
  ({ site }) => (site.contentDatabase = 'WSS_Intranet'),
  ({ application }) => application.sites.shift(),
  ({ application }) => application.features.push({ name: 'DocumentManagement' }),
  ({ application }) => (application.dsc = { UseServerNameIndication: true, Ensure: 'Present' }),
  ({ farm }) => farm.features.push({ name: 'SpellChecking', url: INTRANET }),
  ({ farm }) => (farm.hostHeaderManagedPaths = [{ name: 'teams', explicit: false }]),
  ({ farm }) => (farm.setupAccount = 'FERNHILL\\sp_setup'),
  ({ tracker }) => tracker.elements.modules.pop(),
];

function changedFarm(changes = CHANGES) {
  const parts = testFarm();
  for (const change of changes) change(parts);
  return JSON.parse(JSON.stringify(parts.dump));
}

const someChanges = fc.subarray([...CHANGES.keys()]);
const farmWith = (picked: number[]) => changedFarm(picked.map((at) => CHANGES[at]!));

it.each([
  ['the test farm', () => testFarm().dump],
  ['a changed farm', () => changedFarm()],
])('every resource conforms on %s', (_, dump) => {
  const { checked, faults } = checkConformance(registry, dump(), { sample: 2 });
  expect(faults).toEqual([]);
  expect(Object.keys(checked).length).toBeGreaterThanOrEqual(16);
});

it('builds any farm in an empty dump, in the nested form', () => {
  fc.assert(
    fc.property(someChanges, (picked) => {
      const built = {};
      expect(open(built).apply(open(farmWith(picked)).state(), { complete: true }).tabled).toEqual([]);
      expect(differences(farmWith(picked), built)).toEqual([]);
    }),
    { numRuns: 25 },
  );
});

it('turns any farm into any other with prune', () => {
  const removesBuiltIn = (picked: number[]) => JSON.stringify(farmWith(picked)).includes('builtIn');
  fc.assert(
    fc.property(
      someChanges.filter((picked) => !removesBuiltIn(picked)),
      someChanges,
      (from, to) => {
        const dump = farmWith(from);
        open(dump).apply(open(farmWith(to)).state(), { complete: true, prune: true });
        expect(differences(farmWith(to), dump)).toEqual([]);
      },
    ),
    { numRuns: 40 },
  );
});

describe('from the command line', () => {
  it.each([
    ['*', CHANGES],
    ['SPList*', CHANGES],
    // One of the changes removes the only subweb.
    ['SPWeb', []],
  ])('exports the same snapshot again of %s', (include, changes) => {
    const cwd = scratch({ 'farm.json': changedFarm(changes), 'empty.json': {} });
    const run = (...args: string[]) => expect(revdsc(args, { cwd })).toMatchObject({ status: 0 });
    run('export', 'farm.json', '-o', 'a', '--format', 'yaml', '--include', include);
    run('apply', 'empty.json', '--desired', 'a/snapshot.yaml');
    run('export', 'empty.json', '-o', 'b', '--format', 'yaml', '--include', include);
    const [a, b] = ['a', 'b'].map((folder) => readFileSync(join(cwd, folder, 'snapshot.yaml'), 'utf8'));
    expect(b).toBe(a);
    expect(JSON.parse(readFileSync(join(cwd, 'empty.json'), 'utf8'))).toHaveProperty('sharepoint');
  });
});

describeWith(['pwsh', '../shared'], 'in PowerShell', () => {
  it('compiles the script to a MOF that is the farm', () => {
    const cwd = scratch({ 'farm.json': changedFarm() });
    expect(revdsc(['export', 'farm.json', '-o', '.'], { cwd }).status).toBe(0);
    const { folder, files } = compileScript(join(cwd, 'Fernhill.ps1'));
    expect(files['localhost.mof']).toContain(`ListUrl = "${DEALS}/Pitchbooks"`);
    expect(revdsc(['diff', 'snapshot.yaml', join(folder, 'localhost.mof')], { cwd })).toMatchObject({ status: 0 });
  });
});
