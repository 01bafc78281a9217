import { describe, expect, it } from 'vitest';
import { dependenciesOf } from '../../../../../src/engine/dependencies.js';
import { DEALS, EMEA, INTRANET, PITCHBOOKS, testFarm } from '../../farm.js';
import { open } from '../../open.js';

const OWNER = { OwnerAlias: 'FERNHILL\\lchen' };

describe('SPSite', () => {
  it('takes its name, template and language from the root web', () => {
    expect(open(testFarm().dump).get('SPSite', { Url: `${DEALS.toUpperCase()}/` })).toEqual({
      Url: DEALS,
      OwnerAlias: 'FERNHILL\\rokafor',
      ContentDatabase: 'WSS_Deals',
      Name: 'Deals',
      Template: 'STS#0',
      Language: 1033,
    });
  });

  it('goes into the web application above it, or the one that hosts its name', () => {
    const { dump, application } = testFarm();
    const farm = open(dump);
    farm.set('SPSite', { Url: `${INTRANET}/sites/hr`, ...OWNER, Name: 'HR' });
    farm.set('SPSite', { Url: 'https://legal.fernhill.test', ...OWNER, HostHeaderWebApplication: INTRANET });
    expect(application.sites[2].webs).toMatchObject([{ url: `${INTRANET}/sites/hr`, title: 'HR' }]);
    expect(application.sites[3]).toMatchObject({ url: 'https://legal.fernhill.test', hostHeader: true });
    expect(() => farm.set('SPSite', { Url: 'https://other.test', ...OWNER })).toThrow(/no web application at/);
    expect(() => farm.set('SPSite', { Url: EMEA, ...OWNER })).toThrow(/a web at .* already/);
  });

  it('takes its content with it', () => {
    const farm = open(testFarm().dump);
    farm.set('SPSite', { Url: DEALS, Ensure: 'Absent' });
    expect([farm.keys('SPSite'), farm.keys('SPWeb'), farm.keys('SPList')]).toEqual([[INTRANET], [], []]);
  });

  it("holds the catalog's further properties", () => {
    const { dump, site } = testFarm();
    const farm = open(dump);
    farm.set('SPSite', { Url: DEALS, CreateDefaultGroups: false });
    expect(site.dsc).toEqual({ CreateDefaultGroups: false });
    expect(farm.get('SPSite', { Url: DEALS }).CreateDefaultGroups).toBe(false);
  });
});

describe('SPWeb', () => {
  it('is never a root web', () => {
    const farm = open(testFarm().dump);
    expect(farm.keys('SPWeb')).toEqual([EMEA]);
    expect(() => farm.set('SPWeb', { Url: DEALS })).toThrow(/use SPSite/);
  });

  it('is not removed while it has webs', () => {
    const farm = open(testFarm().dump);
    farm.set('SPWeb', { Url: `${EMEA}/uk` });
    expect(() => farm.set('SPWeb', { Url: EMEA, Ensure: 'Absent' })).toThrow(/still has the web/);
  });

  it('is not made inside another site collection where its parent is missing', () => {
    const farm = open(testFarm().dump);
    expect(() => farm.set('SPWeb', { Url: `${INTRANET}/sites/gone/team` })).toThrow(
      /no site collection at .*sites\/gone;/,
    );
  });
});

it('keeps host header paths on the farm', () => {
  const { dump, farm } = testFarm();
  open(dump).set('SPManagedPath', { WebAppUrl: '*', RelativeUrl: 'teams', Explicit: false, HostHeader: true });
  expect(farm.hostHeaderManagedPaths).toEqual([{ name: 'teams', explicit: false }]);
  expect(open(dump).get('SPManagedPath', { WebAppUrl: INTRANET, RelativeUrl: '/Sites/' }).Explicit).toBe(false);
});

it('does not remove a database that holds a site collection', () => {
  const farm = open(testFarm().dump);
  expect(() => farm.set('SPContentDatabase', { Name: 'wss_deals', Ensure: 'Absent' })).toThrow(/still holds/);
});

it("exports the root web's own properties, without those of other resources", () => {
  const { dump, root, emea } = testFarm();
  root.properties = JSON.parse('{"__proto__": "x", "vti_level": "1", "docid_enabled": "1", "metadatatimestamp": ""}');
  emea.properties = { Local: 'x' };
  const bag = open(dump)
    .state()
    .instances.filter(({ schema }) => schema.name === 'SPSitePropertyBag');
  expect(bag.map(({ properties, builtIn }) => [properties.Key, !!builtIn])).toEqual([
    ['__proto__', false],
    ['vti_level', true],
  ]);
});

it('runs every instance as the setup account', () => {
  const { dump, farm } = testFarm();
  farm.setupAccount = 'FERNHILL\\sp_setup';
  const accounts = open(dump)
    .state()
    .instances.map(({ properties }) => JSON.stringify(properties.PsDscRunAsCredential));
  expect([...new Set(accounts)]).toEqual([JSON.stringify({ $credential: farm.setupAccount })]);
});

it('infers what each instance needs', () => {
  const dependencies = dependenciesOf(open(testFarm().dump).state().instances);
  const needs = (type: string, key: string) =>
    [...dependencies]
      .find(([one]) => one.schema.name === type && one.key === key)![1]
      .map((one) => one.key)
      .sort();
  expect(needs('SPSite', DEALS)).toEqual(['Intranet', 'WSS_Deals', `${INTRANET}|sites`]);
  expect(needs('SPWeb', EMEA)).toEqual([DEALS]);
  expect(needs('SPFeature', `Fernhill_Core|${DEALS}`)).toEqual(['Fernhill_Core', DEALS]);
  expect(needs('SPContentType', `${DEALS}|Pitch Document`)).toEqual([
    DEALS,
    `${DEALS}|Client`,
    `${DEALS}|Deal Document`,
    `${DEALS}|Grouping`,
  ]);
  expect(needs('SPList', PITCHBOOKS)).toEqual([DEALS, `${DEALS}|Pitch Document`, `${DEALS}|Pitchbook`]);
  expect(needs('SPWebPart', `${DEALS}|SitePages/Home.aspx|Current pitchbooks`)).toEqual([
    DEALS,
    PITCHBOOKS,
    `${PITCHBOOKS}|By Grouping`,
  ]);
});
