import { describeWith } from '../../../support/needs.js';
import { DEALS, HUB, INTRANET, story } from './run.js';

const PITCH = '0x0101004502846F2B0708BA711FFBD11548A7D7';
const PITCHBOOK = '0x0120D5200092719FE0CF8CD51592AF31EE8A5736D7';
const TEAMS = 'https://teams.contoso.example';

describeWith(['pwsh'], 'SharePointContentDsc: the hub, document IDs and targeted templates', () => {
  const { converges, passes, refuses, shows, given } = story();
  const [set, child] = [PITCHBOOK, PITCH.toLowerCase()].map((Id) => ({ HubUrl: HUB, Id }));

  converges('unpublishes', 'SPPublishedContentType', { ...child, Ensure: 'Absent' });
  converges('publishes an allowed type again', 'SPPublishedContentType', { ...set, UnpublishedAllowedTypes: [] });
  passes('which is then published', 'SPPublishedContentType', child);
  converges('unpublishes a set', 'SPPublishedContentType', { ...set, Ensure: 'Absent' });
  converges('publishes a set without a type', 'SPPublishedContentType', { ...set, UnpublishedAllowedTypes: [PITCH] });
  passes('which is then not published', 'SPPublishedContentType', child, false);
  refuses('a site that is no hub', 'SPPublishedContentType', { ...set, HubUrl: DEALS }, 'is no content type hub');
  const note = { Url: HUB, Name: 'Note', Id: '0x0177' };
  const published = { HubUrl: HUB, Id: note.Id };
  refuses('a missing type', 'SPPublishedContentType', published, 'no content type 0x0177');
  converges('creates one to publish', 'SPContentType', note);
  converges('publishes a new type', 'SPPublishedContentType', published);
  converges('removes it while it is published', 'SPContentType', { ...note, Ensure: 'Absent' });
  passes('sees the orphan', 'SPPublishedContentType', { ...published, Orphaned: false }, false);
  refuses('to unpublish an orphan', 'SPPublishedContentType', { ...published, Ensure: 'Absent' }, 'Create it again');

  const ids = { Url: INTRANET };
  const custom = { ProviderClass: 'StandIn.SerialNumberProvider' };
  converges('removes them', 'SPDocumentIdSettings', { ...ids, Ensure: 'Absent' });
  converges('turns them on', 'SPDocumentIdSettings', { ...ids, Enabled: true, Prefix: 'HOME' });
  converges('changes them', 'SPDocumentIdSettings', { ...ids, Enabled: false, Prefix: 'START' });
  refuses(
    'a provider without its assembly',
    'SPDocumentIdSettings',
    { ...ids, ...custom },
    'needs its ProviderAssembly',
  );
  refuses(
    'an assembly without its provider',
    'SPDocumentIdSettings',
    { ...ids, ProviderAssembly: 'A' },
    'needs its ProviderClass',
  );
  shows(
    'sets a custom provider',
    `Set-SPDocumentIdSettingsTargetResource -Url ${INTRANET} -ProviderClass ${custom.ProviderClass} -ProviderAssembly ([StandIn.Farm].Assembly.FullName)
    (Get-SPDocumentIdSettingsTargetResource -Url ${INTRANET}).ProviderClass`,
    custom.ProviderClass,
  );
  converges('restores the default provider', 'SPDocumentIdSettings', {
    ...ids,
    ProviderClass: 'Microsoft.Office.DocumentManagement.Internal.OobProvider',
  });
  refuses(
    'a web that is no site collection',
    'SPDocumentIdSettings',
    { Url: `${DEALS}/none`, Enabled: true },
    'no site collection',
  );

  const letter = `${INTRANET}/_cts/Letter/Letter.dotx`;
  const memo = `${INTRANET}/Templates/Memo.dotx`;
  const offer = {
    Prefix: 'Contoso',
    Name: 'Offer',
    Target: '/Sites/',
    ParentContentType: 'Document',
    Location: letter,
  };
  const templates = `foreach ($url in '${INTRANET}', '${HUB}', '${TEAMS}', '${DEALS}') { [string] (Open-Web $url).ContentTypes['Contoso Offer'].DocumentTemplate }`;
  const type = 'SPTargetedDocumentTemplate';
  converges('provisions all but an excused site', type, { ...offer, Group: 'Offers', PendingSites: [HUB] });
  shows('under its managed path', templates, ['', '', '', 'Letter.dotx']);
  converges('provisions that too', type, { ...offer, Group: 'Offers' });
  given(`$web = Open-Web ${DEALS}; $web.Lists['Pitchbooks'].ContentTypes.Add($web.ContentTypes['Contoso Offer'])`);
  converges('changes the file', type, { ...offer, Location: memo, Description: 'New' });
  passes('in the lists too', 'SPDocumentTemplate', {
    Url: `${DEALS}/Pitchbooks/Forms/Contoso Offer/Memo.dotx`,
    Source: memo,
  });
  converges('provisions every site', type, { ...offer, Target: '*' });
  shows('but for those that a managed path has claimed', templates, [
    'Letter.dotx',
    'Memo.dotx',
    'Letter.dotx',
    'Memo.dotx',
  ]);
  const sheet = { ...offer, Name: 'Sheet', Target: '*', ParentContentType: 'Letter' };
  refuses('the sites without the parent', type, sheet, `${DEALS}: There is no content type Letter`, { writes: true });
  passes('and provisions the others', type, { ...sheet, PendingSites: [HUB, TEAMS, DEALS] });
  converges('removes one', type, { ...offer, Ensure: 'Absent' });
  shows('and leaves its content types', templates, ['Letter.dotx', 'Memo.dotx', 'Letter.dotx', 'Memo.dotx']);

  passes('counts what lies in a missing web application as absent', 'SPList', {
    Url: 'https://gone.contoso.example/a',
    WebUrl: 'x',
    Ensure: 'Absent',
  });
  given('[Microsoft.SharePoint.Administration.SPFarm].GetProperty("Local").SetValue($null, $null)');
  refuses(
    'to answer without the farm',
    'SPDocumentIdSettings',
    { ...ids, Ensure: 'Absent' },
    'farm cannot be reached',
    { verb: 'Test' },
  );
});
