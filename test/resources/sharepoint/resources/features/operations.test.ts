import { describe, expect, it } from 'vitest';
import {
  activateFeature,
  deactivateFeature,
  installFeature,
  uninstallFeature,
} from '../../../../../resources/sharepoint/resources/features/operations.js';
import {
  CLIENT,
  CORE_FEATURE,
  DEALS,
  EMEA,
  INTRANET,
  PITCHBOOK_FEATURE,
  TITLE,
  TRACKER_FEATURE,
  testFarm,
} from '../../farm.js';
import { differences, open } from '../../open.js';

const names = (items: any[]) => items.map(({ name }) => name);

function setUp(change: (parts: any) => unknown = () => undefined) {
  const parts = testFarm();
  change(parts);
  const farm = open(parts.dump);
  const [intranet] = parts.application.sites;
  return {
    ...parts,
    ...farm,
    intranet,
    home: intranet.webs[0],
    activate: (name: string, url?: string, options = {}) => activateFeature(farm.context(), name, { url, ...options }),
    deactivate: (name: string, url?: string, options = {}) =>
      deactivateFeature(farm.context(), name, { url, ...options }),
  };
}

describe('install and uninstall', () => {
  const feature = { id: '7d0e3a10-52c4-4b7e-8a61-3c9f1e2b4d99', name: 'New', scope: 'Web' as const };

  it('installs once, and replaces only by force', () => {
    const { context, keys } = setUp();
    expect(installFeature(context(), feature)).toEqual(['installed feature New']);
    expect(installFeature(context(), feature)).toEqual([]);
    expect(() => installFeature(context(), { ...feature, version: '2.0' })).toThrow(/installed already/);
    expect(installFeature(context(), { ...feature, version: '2.0' }, { force: true })).toEqual([
      'replaced feature New',
    ]);
    expect(uninstallFeature(context(), `{${feature.id.toUpperCase()}}`)).toEqual(['uninstalled feature New']);
    expect(keys('SPFeatureDefinition')).not.toContain('New');
  });

  it.each([
    [{ missingFiles: ['a.xml'] }, /lacks: a.xml/],
    [{ scope: 'Farm', elements: { listTemplates: [{ name: 'A' }] } }, /cannot have list templates/],
    [{ name: 'fernhill_core' }, /another feature/],
  ])('refuses %j', (fault, cause) => {
    expect(() => installFeature(setUp().context(), { ...feature, ...fault } as any)).toThrow(cause);
  });

  it('uninstalls an active feature only by force', () => {
    const { context, keys } = setUp();
    expect(() => uninstallFeature(context(), 'Fernhill_Core')).toThrow(/active on .*deals/);
    uninstallFeature(context(), 'Fernhill_Core', { force: true });
    expect(keys('SPFeature')).toContain(`Fernhill_Core|${DEALS}`);
  });
});

describe('dependencies', () => {
  it('activates a hidden one first, and says that receiver code is not run', () => {
    const { activate, warnings } = setUp();
    expect(activate('Fernhill_Pitchbook', INTRANET).filter((line) => line.startsWith('activated'))).toEqual([
      `activated Fernhill_Core on ${INTRANET}`,
      `activated Fernhill_Pitchbook on ${INTRANET}`,
    ]);
    expect(warnings().join()).toMatch(/PitchbookFeatureReceiver, is code that revdsc does not run/);
    expect(activate('Fernhill_Pitchbook', INTRANET)).toEqual([]);
  });

  it.each([
    [() => undefined, 'Fernhill_Tracker', /Fernhill_Pitchbook; activate that on .* first/],
    [({ core }: any) => (core.scope = 'Web'), 'Fernhill_Pitchbook', /scope Web is narrower/],
    [({ core }: any) => (core.scope = 'Farm'), 'Fernhill_Pitchbook', /hidden and has another scope/],
    [({ farm }: any) => farm.featureDefinitions.shift(), 'Fernhill_Pitchbook', /not installed/],
    [
      ({ core }: any) => (core.dependencies = [{ id: PITCHBOOK_FEATURE }]),
      'Fernhill_Pitchbook',
      /depends on it in turn/,
    ],
    [
      ({ pitchbookFeature }: any) => (pitchbookFeature.dependencies[0].minimumVersion = '1.0.10'),
      'Fernhill_Pitchbook',
      /version 1.0.10 or later/,
    ],
  ])('refuses case %#', (change, name, cause) => expect(() => setUp(change).activate(name, INTRANET)).toThrow(cause));

  it('wants a URL of the right kind', () => {
    expect(() => setUp().activate('Fernhill_Core')).toThrow(/give the URL of a site collection/);
    expect(() => setUp().activate('Fernhill_Core', EMEA)).toThrow(/no site collection at/);
  });

  it('deactivates a hidden one with its last dependant', () => {
    const other = {
      id: '7d0e3a10-52c4-4b7e-8a61-3c9f1e2b4d98',
      name: 'Other',
      scope: 'Site',
      dependencies: [{ id: CORE_FEATURE }],
    };
    const { activate, deactivate, intranet } = setUp(({ farm }) => farm.featureDefinitions.push(other));
    activate('Other', INTRANET);
    activate('Fernhill_Pitchbook', INTRANET);
    deactivate('Other', INTRANET);
    expect(names(intranet.features)).toEqual(['Fernhill_Core', 'Fernhill_Pitchbook']);
    deactivate('Fernhill_Pitchbook', INTRANET);
    expect(intranet.features).toEqual([]);
  });

  it('does not deactivate what an active feature needs', () => {
    const { activate, deactivate } = setUp();
    activate(TRACKER_FEATURE, EMEA);
    expect(() => deactivate('Fernhill_Pitchbook', DEALS)).toThrow(`Fernhill_Tracker on ${EMEA} depends on`);
  });

  it('are all activated by SPFeature, which provisions nothing', () => {
    const { set, intranet, home } = setUp();
    set('SPFeature', { Name: 'Fernhill_Tracker', Url: INTRANET, FeatureScope: 'Web' });
    expect([names(intranet.features), names(home.features), home.fields]).toEqual([
      ['Fernhill_Core', 'Fernhill_Pitchbook'],
      ['Fernhill_Tracker'],
      [],
    ]);
    expect(() => set('SPFeature', { Name: 'Fernhill_Tracker', Url: DEALS, FeatureScope: 'Site' })).toThrow(
      /scope Web, not Site/,
    );
  });
});

describe('Inherits="TRUE"', () => {
  const parentReceiver = { type: 'ItemAdding', class: 'Fernhill.Deals.GroupingReceiver' };
  const withOverrides = ({ core, pitchbookFeature }: any) => {
    core.elements.contentTypes[0].receivers = [parentReceiver, { type: 'ItemAdded', class: 'Audit' }];
    const [pitch] = pitchbookFeature.elements.contentTypes;
    pitch.fieldLinks.push({ id: CLIENT, hidden: true });
    pitch.xmlDocuments = [{ xml: '<a xmlns="urn:a" keep="1"><!-- drop --><b/></a>' }];
  };

  it("makes activation ignore the definition's documents, receivers and changes to inherited links", () => {
    const { activate, home, findings } = setUp(withOverrides);
    activate('Fernhill_Pitchbook', INTRANET);
    const pitch = home.contentTypes.find(({ name }: any) => name === 'Pitch Document');
    expect(pitch.fieldLinks.map(({ name, hidden }: any) => [name, hidden])).toEqual([
      ['Client', undefined],
      ['Grouping', true],
    ]);
    expect([pitch.xmlDocuments.length, pitch.receivers.length]).toEqual([1, 2]);
    expect(findings('content-type-inherits-ignored')).toContain(
      `${INTRANET} Pitch Document lacks of its definition: the XML document urn:a, ` +
        'the receiver Fernhill.Deals.GroupingReceiver on ItemUpdating, the change to the inherited column Client',
    );
  });

  it.each([false, true])('is repaired, also afterwards (%s)', (afterwards) => {
    const { activate, home, findings } = setUp(withOverrides);
    if (afterwards) activate('Fernhill_Pitchbook', INTRANET);
    activate('Fernhill_Pitchbook', INTRANET, { repairInherits: true });
    const pitch = home.contentTypes.find(({ name }: any) => name === 'Pitch Document');
    expect(pitch.xmlDocuments[1].xml).toBe('<a xmlns="urn:a" keep="1"><b/></a>');
    expect(pitch.receivers.map(({ type }: any) => type)).toEqual(['ItemAdding', 'ItemAdded', 'ItemUpdating']);
    expect(pitch.fieldLinks[0]).toMatchObject({ name: 'Client', hidden: true, required: true });
    expect(findings('content-type-inherits-ignored').filter((line) => line.startsWith(`${INTRANET} `))).toEqual([]);
    expect(activate('Fernhill_Pitchbook', INTRANET, { repairInherits: true })).toEqual([]);
  });

  it('is not needed for the definition to count', () => {
    const { activate, home } = setUp((parts) => {
      withOverrides(parts);
      Object.assign(parts.pitchbookFeature.elements.contentTypes[0], { inherits: false, removedFieldLinks: [TITLE] });
    });
    activate('Fernhill_Pitchbook', INTRANET);
    const pitch = home.contentTypes.find(({ name }: any) => name === 'Pitch Document');
    expect([pitch.fieldLinks[0].hidden, pitch.xmlDocuments.length]).toEqual([true, 2]);
  });
});

describe('elements', () => {
  it('add a column whose name differs from another in case alone, but not one of the same name', () => {
    const activateWith = (name: string) => {
      const { activate, home } = setUp(({ core }) => core.elements.fields.push({ id: TRACKER_FEATURE, name }));
      activate('Fernhill_Core', INTRANET);
      return names(home.fields);
    };
    expect(activateWith('CLIENT')).toEqual(expect.arrayContaining(['Client', 'CLIENT']));
    expect(() => activateWith('Client')).toThrow(/already has another column named Client/);
  });

  const page = `${EMEA}/SitePages/Deals/Tracker.aspx`;
  const fileOf = (parts: any) => parts.tracker.elements.modules[0].files[0];

  it('make lists from their templates, bindings, receivers, folders, files and web parts', () => {
    const { activate, emea, findings } = setUp();
    expect(activate('Fernhill_Tracker', EMEA)).toEqual([
      `activated Fernhill_Tracker on ${EMEA}`,
      `created list ${EMEA}/Tracker`,
      `bound content type Pitch Document to ${EMEA}/Tracker`,
      `registered Fernhill.Deals.Notifier for ItemAdded on ${EMEA}/Tracker`,
      `created folder ${EMEA}/SitePages`,
      `created folder ${EMEA}/SitePages/Deals`,
      `added file ${page}`,
      `added web part Deals to ${page}`,
    ]);
    const [list] = emea.lists;
    expect(list).toMatchObject({ templateType: 10100, enableVersioning: true, readSecurity: 1, writeSecurity: 2 });
    expect([names(list.contentTypes), names(list.fields)]).toEqual([
      ['Deal Document', 'Pitch Document'],
      ['Client', 'Grouping'],
    ]);
    expect(emea.webParts[0]).toMatchObject({ sourceView: 'All Deals', view: { fields: ['LinkFilename', 'Client'] } });
    expect(findings()).toEqual([]);
  });

  it('with RootWebOnly pass a subweb over', () => {
    const { activate, emea, root } = setUp(({ tracker }) => (tracker.elements.modules[0].rootWebOnly = true));
    activate('Fernhill_Tracker', EMEA);
    activate('Fernhill_Tracker', DEALS);
    expect([emea.files.length, root.files.length]).toEqual([0, 2]);
  });

  it.each([
    [{}, /exists already/],
    [{ ignoreIfAlreadyExists: true }, 'old'],
    [{ replaceContent: true }, 'new'],
  ])('treat a file that exists by %j', (flags, result) => {
    const { activate, emea } = setUp((parts) => {
      parts.emea.files = [{ url: 'sitepages/deals/tracker.aspx', sha256: 'old' }];
      Object.assign(fileOf(parts), flags, { sha256: 'new' });
    });
    if (result instanceof RegExp) return expect(() => activate('Fernhill_Tracker', EMEA)).toThrow(result);
    activate('Fernhill_Tracker', EMEA);
    expect(emea.files.map(({ sha256 }: any) => sha256)).toEqual([result]);
  });

  it('leave lists and files behind, and take receivers away', () => {
    const { activate, deactivate, emea } = setUp();
    activate('Fernhill_Tracker', EMEA);
    deactivate('Fernhill_Tracker', EMEA);
    expect([emea.features, emea.files.length, emea.lists[0].receivers]).toEqual([[], 1, []]);
  });

  it('take unused types and columns away, and keep those in use', () => {
    const { activate, deactivate, dump } = setUp();
    activate('Fernhill_Pitchbook', INTRANET);
    deactivate('Fernhill_Pitchbook', INTRANET);
    expect(differences(testFarm().dump, dump)).toEqual([`added SPProvisionedFile ${INTRANET}|Style Library/deals.css`]);
    expect(deactivate('Fernhill_Pitchbook', DEALS)).toContain(
      `kept content type Pitchbook, the parent of Pitchbook in ${DEALS}/Pitchbooks`,
    );
  });
});

describe('an SPFeature that is named by its ID, as in a PnP template', () => {
  const row = { Name: PITCHBOOK_FEATURE, Url: DEALS, FeatureScope: 'Site' };

  it('is the active feature of that ID', async () => {
    expect((await setUp().applyRows({ SPFeature: [row] })).plan.changes).toEqual([]);
  });

  it('is deactivated where it is to be absent', async () => {
    const { applyRows, site } = setUp();
    const { plan } = await applyRows({ SPFeature: [{ ...row, Ensure: 'Absent' }] });
    expect(plan.changes.map(({ change, key }: any) => `${change} ${key}`)).toEqual([
      `removed Fernhill_Pitchbook|${DEALS}`,
    ]);
    expect(site.features.map(({ id }: any) => id)).not.toContain(PITCHBOOK_FEATURE);
  });
});
