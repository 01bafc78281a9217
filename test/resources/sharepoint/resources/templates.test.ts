import { describe, expect, it } from 'vitest';
import { bindingTargets } from '../../../../resources/sharepoint/resources/templates/bindings.js';
import { pushTemplates } from '../../../../resources/sharepoint/resources/templates/copies.js';
import { provisionTemplates } from '../../../../resources/sharepoint/resources/templates/targeted-template.js';
import { managedPathOf } from '../../../../resources/sharepoint/resources/templates/targeting.js';
import { DEALS, HUB, INTRANET, TEAMS, example, named, type Example } from '../example.js';

const MEMO = `${INTRANET}/Templates/Memo.dotx`;
const OTHER_ID = '99999999-9999-4999-8999-999999999999';
const fileAt = (web: any, url: string) => web.templateFiles.find((file: any) => file.url === url);

/** The Letter type, in use in the Templates library. */
function withLetters(documentTemplate: string) {
  const farm = example();
  const letter = Object.assign(named(farm.intranet.contentTypes, 'Letter'), { documentTemplate });
  const copy = { parentId: letter.id, name: 'Letter', documentTemplate };
  farm.intranet.lists[2].contentTypes.push(copy);
  return { farm, letter, copy };
}

describe('pushing copies', () => {
  it.each([MEMO, '/Templates/Memo.dotx'])('turns the link %s into a file in _cts and in Forms of each list', (link) => {
    const { farm, letter, copy } = withLetters(link);
    const { sha256 } = fileAt(farm.intranet, 'Templates/Memo.dotx');
    expect(farm.findings('template-linked')).toEqual([`${INTRANET} Letter: its template is a link to ${MEMO}`]);
    expect(farm.run(pushTemplates)).toEqual([
      `${INTRANET}: copy ${MEMO} to _cts/Letter`,
      `${INTRANET}/Templates: copy Memo.dotx for Letter`,
    ]);
    expect([letter.documentTemplate, copy.documentTemplate]).toEqual(['Memo.dotx', 'Memo.dotx']);
    expect(fileAt(farm.intranet, '_cts/Letter/Memo.dotx')).toMatchObject({ source: MEMO, sha256 });
    expect(fileAt(farm.intranet, 'Templates/Forms/Letter/Memo.dotx').sha256).toBe(sha256);
    expect([farm.findings('template-linked'), farm.run(pushTemplates)]).toEqual([[], []]);
  });

  it("keeps a list's own template, and a subscriber's link", () => {
    const { farm, copy } = withLetters(MEMO);
    copy.documentTemplate = 'Ours.dotx';
    named(farm.teams.contentTypes, 'Pitch Document').documentTemplate = MEMO;
    expect(farm.run(pushTemplates)).toHaveLength(1);
    expect(copy.documentTemplate).toBe('Ours.dotx');
    expect(farm.warnings()).toEqual([expect.stringContaining('is read-only, so it keeps its link')]);
  });

  it.each([true, undefined])('is part of set with PushToLists %s', (PushToLists) => {
    const farm = example();
    farm.set('SPDocumentTemplate', { Url: `${DEALS}/_cts/Pitch Document/Pitch.dotx`, Sha256: 'ab', PushToLists });
    expect(fileAt(farm.deals, 'Pitchbooks/Forms/Pitch Document/Pitch.dotx').sha256 === 'ab').toBe(PushToLists === true);
  });

  it('forgets the bindings of a file that is replaced', () => {
    const farm = example();
    farm.set('SPDocumentTemplate', { Url: `${INTRANET}/_cts/Letter/Letter.dotx`, Sha256: 'ab' });
    expect(fileAt(farm.intranet, '_cts/Letter/Letter.dotx')).toEqual({ url: '_cts/Letter/Letter.dotx', sha256: 'ab' });
  });
});

describe('targeted templates', () => {
  const fax = {
    prefix: 'Contoso',
    name: 'Fax',
    parentContentType: 'Document',
    location: 'C:\\Templates\\Fax.dotx',
    group: 'Office',
  };
  const provision = (farm: Example, ...templates: any[]) =>
    farm.run((context) => provisionTemplates(context, templates));
  const sitesWithFax = (farm: Example) =>
    farm.sites.filter((site: any) => named(site.webs[0].contentTypes, 'Contoso Fax')).map(({ url }: any) => url);

  it.each([
    [undefined, [INTRANET, HUB, TEAMS, DEALS]],
    ['SITES', [HUB, DEALS]],
    ['/sites/', [HUB, DEALS]],
    ['/', [INTRANET, TEAMS]],
    ['site', []],
  ])('with the target %s reach %j', (target, sites) => {
    const farm = example();
    provision(farm, { ...fax, target });
    expect(sitesWithFax(farm)).toEqual(sites);
  });

  it('tell an explicit managed path from a wildcard', () => {
    const webApplication = { url: TEAMS, managedPaths: [{ name: 'sites/hr', explicit: true }] };
    const paths = ['sites/HR', 'sites/it', 'search'].map((path) =>
      managedPathOf({ webApplication, site: { url: `${TEAMS}/${path}` } }),
    );
    expect(paths).toEqual(['sites/hr', 'sites', 'search']);
  });

  it('create "<Prefix> <Name>" below the parent, then update it, then do nothing', () => {
    const farm = example();
    provision(farm, fax);
    const type = named(farm.teams.contentTypes, 'Contoso Fax');
    expect(type).toMatchObject({
      id: expect.stringMatching(/^0x010100[0-9A-F]{32}$/),
      group: 'Office',
      documentTemplate: 'Fax.dotx',
    });
    expect(fileAt(farm.teams, '_cts/Contoso Fax/Fax.dotx').source).toBe(fax.location);
    expect(provision(farm, { ...fax, description: 'New' }).done).toContain(
      `${TEAMS}: update the content type Contoso Fax`,
    );
    expect(type.description).toBe('New');
    expect(provision(farm, { ...fax, description: 'New' })).toEqual({ done: [], failed: [] });
  });

  it('fail only the sites that lack the parent', () => {
    const farm = example();
    const { failed } = provision(farm, { ...fax, parentContentType: 'Letter' });
    expect(sitesWithFax(farm)).toEqual([INTRANET]);
    expect(failed).toHaveLength(3);
    expect(failed[0]).toBe(`${HUB}: it has no content type Letter to be the parent of Contoso Fax`);
  });

  it('let the one for a managed path win over the one for all', () => {
    const farm = example();
    provision(farm, { ...fax, target: 'sites', group: 'Special' }, fax);
    expect([farm.teams, farm.deals].map((web) => named(web.contentTypes, 'Contoso Fax').group)).toEqual([
      'Office',
      'Special',
    ]);
    expect(farm.findings('template-not-provisioned')).toEqual([]);
  });

  it('are provisioned by apply, also on a site that lost the type later', async () => {
    const farm = example();
    const desired = {
      SPTargetedDocumentTemplate: [
        { Prefix: 'Contoso', Name: 'Fax', Target: '*', ParentContentType: '0x0101', Location: MEMO },
      ],
    };
    await farm.apply(desired);
    farm.teams.contentTypes.pop();
    expect(await farm.states('SPTargetedDocumentTemplate')).toContainEqual(
      expect.objectContaining({ Name: 'Fax', PendingSites: [TEAMS] }),
    );
    await farm.apply(desired);
    expect(sitesWithFax(farm)).toHaveLength(4);
  });
});

describe('binding targets', () => {
  it("are the defining web's ID for a column made by hand, and the list's for a declared one or the list's own", () => {
    const farm = example();
    const [list] = farm.deals.lists;
    farm.deals.fields.push(farm.dump.sharepoint.featureDefinitions[1].elements.fields[0]);
    list.fields.push({ name: 'Own' });
    const targets = (url: string) =>
      ['Client', 'NextStep', 'Own', 'Other'].map(farm.run((context) => bindingTargets(url, context)));
    expect(targets(`${DEALS}/Pitchbooks`)).toEqual([farm.deals.id, list.id, list.id, undefined]);
    expect(targets(`${DEALS}/emea`)).toEqual([farm.deals.id, farm.deals.id, undefined, undefined]);
    expect(() => targets(`${DEALS}/nowhere`)).toThrow('has no web or list');
  });
});

describe('findings', () => {
  const listCopy = (farm: Example) => fileAt(farm.deals, 'Pitchbooks/Forms/Pitch Document/Pitch.dotx');
  const cases: [string, (farm: Example) => unknown, string][] = [
    [
      'template-linked',
      (farm) => (farm.deals.lists[0].contentTypes[1].documentTemplate = MEMO),
      `Pitchbooks Pitch Document: its template is a link`,
    ],
    [
      'template-binding-foreign',
      (farm) => (listCopy(farm).bindings = [{ field: 'Client', boundTo: OTHER_ID }]),
      `binds Client to ${OTHER_ID}`,
    ],
    [
      'template-default-ignored',
      (farm) => (farm.deals.lists[0].fields[0].defaultValue = 'Fabrikam'),
      'Client: new Pitch Document documents do not get',
    ],
    [
      'template-not-provisioned',
      (farm) => farm.deals.contentTypes.pop(),
      `${DEALS} Contoso Memo: the content type is missing`,
    ],
  ];
  it.each(cases)('%s', (id, spoil, message) => {
    const farm = example();
    expect(farm.findings(id)).toEqual([]);
    spoil(farm);
    expect(farm.findings(id)).toEqual([expect.stringContaining(message)]);
  });

  it('accept bindings to the own web or list, and make no guess where an ID is unknown', () => {
    const farm = example();
    listCopy(farm).bindings = [farm.deals, farm.deals.lists[0]].map(({ id }) => ({
      field: 'Client',
      boundTo: `{${id.toUpperCase()}}`,
    }));
    fileAt(farm.intranet, '_cts/Letter/Letter.dotx').bindings[0].boundTo = OTHER_ID;
    delete farm.intranet.id;
    expect(farm.findings('template-binding-foreign')).toEqual([]);
  });

  it('accept a default that the content type has too, and a URL into the own resource folder', () => {
    const { farm } = withLetters('/_cts/Letter/Letter.dotx');
    farm.deals.lists[0].fields[0].defaultValue = farm.deals.lists[0].contentTypes[1].fieldLinks[0].defaultValue =
      'Fabrikam';
    expect(farm.findings('template-*')).toEqual([]);
  });
});
