import { describeWith } from '../../../support/needs.js';
import { DEALS, HUB, INTRANET, members, story } from './run.js';

const CLIENT = '0c77fe09-ab33-4a3e-a7cc-2b6804a9bac6';
const REGION = '7d0c6f52-0b0e-4c57-9a53-2f1f8f3f0001';
const REPORT = '0x010100AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA';
const DOSSIER = '0x0120D52000BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB';
const PITCHBOOKS = `${DEALS}/Pitchbooks`;
const ASSEMBLY = 'Contoso.Reports, Version=1.0.0.0, Culture=neutral, PublicKeyToken=5f1c2a9be0d47a63';

const links = (...items: object[]) => members('SPContentFieldLink', ...items);
const documents = (...items: object[]) => members('SPContentXmlDocument', ...items);
const receivers = (...items: object[]) => members('SPContentReceiver', ...items);
const attributes = (pairs: object) =>
  members('SPContentFieldAttribute', ...Object.entries(pairs).map(([Key, Value]) => ({ Key, Value })));

describeWith(['pwsh'], 'SharePointContentDsc: columns and content types', () => {
  const { converges, passes, refuses, shows, given } = story();
  const region = { Url: DEALS, Name: 'Region' };
  const listRegion = { ListUrl: PITCHBOOKS, Name: 'Region' };
  const report = { Url: DEALS, Name: 'Report', Id: REPORT };
  const copy = { ListUrl: PITCHBOOKS, Name: 'Deal Report', ParentId: REPORT };

  converges('creates one', 'SPSiteColumn', {
    ...region,
    Id: `{${REGION.toUpperCase()}}`,
    Type: 'Choice',
    Title: 'Région <&> "sales"',
    Required: true,
    DefaultValue: "O'Hare & Co",
    Choices: ["O'Hare & Co", '$(Get-Date)', '<b>'],
    Attributes: attributes({ Format: 'Dropdown', FillInChoice: 'FALSE' }),
    InnerXml: '<Validation Message="no">=TRUE</Validation>',
  });
  converges('changes and clears', 'SPSiteColumn', {
    ...region,
    Required: false,
    DefaultValue: '',
    Choices: ['<b>', 'North'],
    Attributes: attributes({ Format: 'RadioButtons' }),
    InnerXml: '',
  });
  converges('adds an attribute', 'SPSiteColumn', {
    ...region,
    AttributesToInclude: attributes({ ShowInNewForm: 'TRUE' }),
  });
  passes('kept what was not named', 'SPSiteColumn', {
    ...region,
    Title: 'Région <&> "sales"',
    Attributes: attributes({ showinnewform: 'true', Format: 'RadioButtons' }),
  });
  refuses('another ID', 'SPSiteColumn', { ...region, Id: CLIENT, Title: 'x' }, 'Id differs, and can be set only when');
  refuses(
    'a taken ID',
    'SPSiteColumn',
    { Url: DEALS, Name: 'Other', Id: CLIENT, Type: 'Text' },
    'of the column Client',
  );
  refuses('bookkeeping', 'SPSiteColumn', { ...region, Attributes: attributes({ ColName: 'x' }) }, 'ColName itself');
  refuses('broken XML', 'SPSiteColumn', { ...region, InnerXml: '<a>' }, 'InnerXml is not well-formed');
  refuses('no type', 'SPSiteColumn', { Url: DEALS, Name: 'Untyped' }, 'needs its Type');
  refuses('a change of type that loses data', 'SPSiteColumn', { ...region, Type: 'User' }, 'Non-supported');
  const lost = { Url: `${INTRANET}/sites/none`, Name: 'Client', Type: 'Text' };
  passes('does not take the root site for a missing one', 'SPSiteColumn', lost, false);
  refuses('a missing site', 'SPSiteColumn', lost, `no site or web at ${lost.Url}`);

  converges('copies a site column', 'SPListColumn', { ...listRegion, Title: 'Area', Indexed: true });
  passes('has its ID and choices', 'SPListColumn', { ...listRegion, Id: REGION, Choices: ['<b>', 'North'] });
  converges('pushes down', 'SPSiteColumn', { ...region, Choices: ['North', 'South'], PushDown: true });
  passes('got the change and kept its title', 'SPListColumn', {
    ...listRegion,
    Title: 'Area',
    Choices: ['North', 'South'],
  });
  converges('does not push down unasked', 'SPSiteColumn', { ...region, Choices: ['East'] });
  passes('is as it was', 'SPListColumn', { ...listRegion, Choices: ['North', 'South'] });
  converges('changes type and hides', 'SPListColumn', { ...listRegion, Type: 'Text', Hidden: true, ReadOnly: true });
  converges('removes a hidden one', 'SPListColumn', { ...listRegion, Ensure: 'Absent' });
  const own = { ListUrl: `${INTRANET}/Lists/Clients`, Name: 'Margin' };
  converges("creates a list's own", 'SPListColumn', {
    ...own,
    Type: 'Calculated',
    Title: 'Net margin',
    Formula: '=1<2',
  });
  passes('shows it on the forms of a plain list', 'SPListContentType', {
    ...{ ListUrl: own.ListUrl, Name: 'Item', ParentId: '0x01' },
    FieldLinksToInclude: links({ Name: 'Margin' }),
  });
  given(`$fields = (Open-Web ${DEALS}).Lists['Pitchbooks'].Fields
    $fields.AddFieldAsXml('<Field ID="{7d0c6f52-0b0e-4c57-9a53-2f1f8f3f0002}" Name="ParentId" DisplayName="A" Type="Text" />', $false, 10)
    $fields.AddFieldAsXml('<Field ID="{7d0c6f52-0b0e-4c57-9a53-2f1f8f3f0003}" Name="ParentID" DisplayName="B" Type="Text" />', $false, 10)`);
  passes('tells names apart that differ in case', 'SPListColumn', { ...listRegion, Name: 'ParentId (2)', Title: 'A' });

  converges('creates one', 'SPContentType', {
    ...report,
    Group: 'Contoso',
    Description: 'A report',
    DocumentTemplate: 'Report.dotx',
    FieldLinks: links({ Id: REGION, Required: true, DisplayName: 'Area' }, { Id: CLIENT, Name: 'Client' }),
    XmlDocuments: documents(
      { Namespace: 'urn:a', Xml: "<a xmlns='urn:a' Name='n'><Value>1</Value></a>" },
      { Namespace: 'urn:b', Xml: "<b xmlns='urn:b'/>" },
    ),
    Receivers: receivers(
      { Type: 'ItemAdding', ClassName: 'Contoso.Stamp', Assembly: ASSEMBLY, Sequence: 5 },
      { Type: 'ItemAdded', ClassName: 'Contoso.Log', Assembly: ASSEMBLY },
    ),
  });
  converges('adds it to a list under another name', 'SPListContentType', { ...copy, Description: 'In the list' });
  passes('brought its columns along', 'SPListColumn', { ...listRegion, Id: REGION });
  const changed = {
    FieldLinks: links({ Id: CLIENT, Hidden: true }),
    XmlDocuments: documents({ Namespace: 'urn:a', Xml: "<p:a xmlns:p='urn:a'>2</p:a>" }),
    Receivers: receivers({ Type: 'ItemAdding', ClassName: 'Contoso.Stamp', Sequence: 6, Assembly: ASSEMBLY }),
  };
  converges('changes it and pushes down', 'SPContentType', { ...report, ...changed, PushDown: true });
  passes('followed its parent', 'SPListContentType', { ...copy, ...changed, Description: 'In the list' });
  const more = {
    FieldLinksToInclude: links({ Id: REGION }),
    XmlDocumentsToInclude: documents({ Namespace: 'urn:c', Xml: "<c xmlns='urn:c'/>" }),
    ReceiversToInclude: receivers({ Type: 'ItemDeleted', ClassName: 'https://apps.contoso.example/events.svc' }),
  };
  converges('includes', 'SPContentType', { ...report, ...more });
  passes('kept the others', 'SPContentType', {
    ...report,
    FieldLinks: [...changed.FieldLinks, ...more.FieldLinksToInclude],
    XmlDocuments: [...more.XmlDocumentsToInclude, ...changed.XmlDocuments],
    Receivers: [...more.ReceiversToInclude, ...changed.Receivers],
  });
  passes('did not follow unasked', 'SPListContentType', { ...copy, ...changed });
  converges('reorders', 'SPContentType', { ...report, FieldLinks: links({ Id: REGION }, { Id: CLIENT }) });
  refuses('to remove a linked column', 'SPSiteColumn', { ...region, Ensure: 'Absent' }, 'included in content types');
  converges('excludes', 'SPContentType', { ...report, FieldLinksToExclude: links({ Id: REGION }) });
  converges('empties', 'SPListContentType', { ...copy, FieldLinks: [], XmlDocuments: [], Receivers: [] });

  const failing = {
    'a missing column': [
      { Group: 'New', FieldLinksToInclude: links({ Id: CLIENT.replace('0c', '1c'), Name: 'Gone' }) },
      'no column Gone',
    ],
    'a link without an ID': [{ FieldLinks: links({ Name: 'Region' }) }, 'member of FieldLinks has no Id'],
    "a link's default": [{ FieldLinks: links({ Id: CLIENT, DefaultValue: 'x' }) }, 'cannot set the DefaultValue'],
    'a document of another namespace': [
      { XmlDocuments: documents({ Namespace: 'urn:x', Xml: '<x/>' }) },
      'xmlns="urn:x"',
    ],
    'another ID': [{ Id: DOSSIER }, 'Id differs'],
    'a malformed ID': [{ Name: 'Bad', Id: '0x01010' }, 'is malformed'],
    'a missing parent': [{ Name: 'Orphan', Id: '0x01FF01' }, 'no content type 0x01FF in'],
  } as const;
  for (const [title, [properties, message]] of Object.entries(failing))
    refuses(title, 'SPContentType', { ...report, ...properties }, message);
  passes('saved no part of a refused change', 'SPContentType', { ...report, Group: 'Contoso' });
  refuses('another parent', 'SPListContentType', { ...copy, ParentId: '0x0101' }, 'ParentId differs');
  refuses(
    "a library's type in a list",
    'SPListContentType',
    { ...own, Name: 'Document', ParentId: '0x0101' },
    'cannot have',
  );

  converges('locks', 'SPContentType', { ...report, Hidden: true, ReadOnly: true, Sealed: true });
  refuses('a read-only one', 'SPContentType', { ...report, Group: 'x' }, 'is read-only; change it on the hub');
  refuses('a sealed one', 'SPContentType', { ...report, Group: 'x', ReadOnly: false }, 'is sealed');
  refuses('to remove one in use', 'SPContentType', { ...report, Ensure: 'Absent' }, 'still using', { writes: true });
  passes('is locked again', 'SPContentType', { ...report, ReadOnly: true, Sealed: true });
  converges('unlocks and changes', 'SPContentType', { ...report, Group: 'x', ReadOnly: false, Sealed: false });
  converges('renames by ID', 'SPContentType', { ...report, Name: 'Study', Group: 'x' });

  const dossier = { Url: DEALS, Name: 'Dossier', Id: DOSSIER };
  const defaults = members('SPContentDefaultDocument', { Name: 'A & B.docx', ContentTypeId: REPORT });
  converges('creates a document set', 'SPContentType', {
    ...dossier,
    ...{ AllowedContentTypes: [REPORT, '0x0101'], SharedFields: [CLIENT], WelcomePageFields: [REGION, CLIENT] },
    ...{ DefaultDocuments: defaults, AddSetName: true, XmlDocuments: [] },
  });
  converges('changes the set', 'SPContentType', {
    ...dossier,
    AllowedContentTypes: [REPORT],
    SharedFields: [],
    AddSetName: false,
  });
  passes('kept its default documents', 'SPContentType', { ...dossier, DefaultDocuments: defaults });
  const pitchbook = { Url: HUB, Name: 'Pitchbook', Id: '0x0120D5200092719FE0CF8CD51592AF31EE8A5736D7' };
  const stamp = `([xml] (Open-Web ${HUB}).ContentTypes['Pitchbook'].XmlDocuments['http://schemas.microsoft.com/office/documentsets/sharedfields']).DocumentElement.LastModified`;
  given(`$global:stamp = ${stamp}`);
  converges("changes the hub's set", 'SPContentType', { ...pitchbook, SharedFields: [] });
  shows('and keeps LastModified', `$stamp -like '*/*' -and $stamp -eq ${stamp}`, true);

  converges('removes the copy', 'SPListContentType', { ...copy, Ensure: 'Absent' });
  const study = { ...report, Name: 'Study', Ensure: 'Absent' };
  refuses('to remove one that a set allows', 'SPContentType', study, 'allowed in the document set Dossier');
  converges('removes the set', 'SPContentType', { ...dossier, Ensure: 'Absent' });
  converges('removes it', 'SPContentType', study);
  converges('removes it', 'SPSiteColumn', { ...region, Ensure: 'Absent' });

  given(`[StandIn.Farm]::Deny('${DEALS}', '*')`);
  for (const [type, properties] of Object.entries({ SPSiteColumn: region, SPContentType: report }))
    refuses('to call absent what it may not read', type, { ...properties, Ensure: 'Absent' }, 'Access is denied', {
      verb: 'Test',
    });
});
