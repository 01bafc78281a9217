import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  assignPrefixes,
  setDocumentIdProvider,
} from '../../../../resources/sharepoint/resources/document-ids/operations.js';
import {
  documentId,
  isValidPrefix,
  newPrefixes,
} from '../../../../resources/sharepoint/resources/document-ids/prefixes.js';
import { DEALS, INTRANET, TEAMS, example, open } from '../example.js';

const OOB = 'Microsoft.Office.DocumentManagement.Internal.OobProvider';
const PREFIX = 'docid_msft_hier_siteprefix';

describe('prefixes', () => {
  it('are 4 to 12 letters or digits', () => {
    const prefixes = ['ABC', 'ABCD', 'abcdefgh1234', 'abcdefgh12345', 'AB-CD', 'ABCD\n'];
    expect(prefixes.filter(isValidPrefix)).toEqual(['ABCD', 'abcdefgh1234']);
    expect(documentId('DEALS', 3, 41)).toBe('DEALS-3-41');
  });

  it('come out valid and unique, whatever the order, and the good ones stay', () => {
    const site = fc.record({
      url: fc.string().map((name) => `${TEAMS}/sites/${encodeURIComponent(name)}x`),
      prefix: fc.constantFrom(undefined, 'x', 'GOOD', 'good', 'FINE1'),
    });
    fc.assert(
      fc.property(fc.uniqueArray(site, { selector: ({ url }) => url.toLowerCase() }), (sites) => {
        const given = newPrefixes(sites);
        const all = sites.map((one) => (given.get(one) ?? one.prefix!).toUpperCase());
        expect(all.every(isValidPrefix) && new Set(all).size === sites.length).toBe(true);
        for (const { prefix = '' } of sites) if (isValidPrefix(prefix)) expect(all).toContain(prefix.toUpperCase());
        expect(newPrefixes(sites.toReversed())).toEqual(given);
      }),
    );
  });

  it('are given to thousands of sites with one stem, once, and do not depend on the other sites', () => {
    const farmOf = (count: number) => {
      const urls = Array.from({ length: count }, (_, at) => `${TEAMS}/sites/project-${at}/project`);
      return open({
        sharepoint: { sites: urls.map((url) => ({ url, webs: [{ url, properties: { docid_enabled: '1' } }] })) },
      });
    };
    const farm = farmOf(5000);
    const done = farm.run(assignPrefixes);
    expect(done).toHaveLength(5000);
    expect(done[0]).toMatch(/set the prefix to PROJECT[A-Z0-9]{4}$/);
    expect(farm.findings('document-id-*')).toEqual([]);
    expect(farm.run(assignPrefixes)).toEqual([]);
    expect(farmOf(1).run(assignPrefixes)).toEqual([done[0]]);
  });

  it('change only within --url, even where the site outside would otherwise give way', () => {
    const farm = example();
    farm.teams.properties[PREFIX] = 'INTRA';
    expect(farm.run((context) => assignPrefixes(context, { url: INTRANET }))).toEqual([
      expect.stringMatching(`^${INTRANET}: set the prefix to INTRANET`),
    ]);
    expect(farm.teams.properties[PREFIX]).toBe('INTRA');
  });

  it('go to a site without IDs only with --enable', () => {
    const farm = example();
    farm.teams.properties = {};
    expect(farm.run(assignPrefixes)).toEqual([]);
    farm.run((context) => assignPrefixes(context, { enable: true }));
    expect(farm.teams.properties).toEqual({ docid_enabled: '1', [PREFIX]: expect.stringMatching(/^TEAMS\w{4}$/) });
  });
});

describe('SPDocumentIdSettings', () => {
  it('reads the default provider the same, listed or not, and keys in any case', async () => {
    const farm = example();
    const before = await farm.states('SPDocumentIdSettings');
    expect(before).toContainEqual(
      expect.objectContaining({ Url: TEAMS, Enabled: true, Prefix: 'TEAMS', ProviderClass: OOB }),
    );
    Object.assign(farm.teams.properties, {
      docid_customprovider_class: OOB,
      docid_customprovider_assembly: 'Microsoft.Office.DocumentManagement',
    });
    expect(await farm.states('SPDocumentIdSettings')).toEqual(before);
  });

  it("writes the root web's keys, and warns of a bad prefix", () => {
    const farm = example();
    farm.teams.properties = { own: 'stays' };
    farm.set('SPDocumentIdSettings', {
      Url: TEAMS,
      Enabled: true,
      Prefix: 'T-1',
      ProviderClass: 'A.B',
      ProviderAssembly: 'A',
    });
    expect(farm.teams.properties).toEqual({
      own: 'stays',
      docid_enabled: '1',
      [PREFIX]: 'T-1',
      docid_customProvider_class: 'A.B',
      docid_customProvider_assembly: 'A',
    });
    expect(farm.warnings()).toEqual([expect.stringContaining('is not 4 to 12 letters or digits')]);
    farm.set('SPDocumentIdSettings', { Url: TEAMS, Ensure: 'Absent' });
    expect(farm.teams.properties).toEqual({ own: 'stays' });
  });

  it('restores the default provider', () => {
    const farm = example();
    expect(farm.run((context) => setDocumentIdProvider(context, DEALS))).toEqual([
      `${DEALS}: set the document ID provider to ${OOB}`,
    ]);
    expect(farm.deals.properties.docid_customProvider_class).toBe(OOB);
    expect(farm.deals.properties).not.toHaveProperty('docid_customProvider_assembly');
    expect(farm.run((context) => setDocumentIdProvider(context, DEALS))).toEqual([]);
  });
});

describe('findings', () => {
  it.each([
    ['document-id-prefix-invalid', 'A B', 'its prefix is "A B"'],
    ['document-id-prefix-shared', 'intra', `shares its prefix with ${INTRANET}, so both can assign INTRA-1-1`],
  ])('%s, but not with a custom provider or without IDs', (id, prefix, message) => {
    const farm = example();
    farm.deals.properties[PREFIX] = prefix;
    expect(farm.findings(id)).toEqual([]);
    farm.teams.properties[PREFIX] = prefix;
    expect(farm.findings(id)).toEqual([expect.stringContaining(message)]);
    farm.teams.properties.docid_enabled = '0';
    expect(farm.findings(id)).toEqual([]);
  });
});
