import { describeWith } from '../../../support/needs.js';
import { DEALS, INTRANET, members, story } from './run.js';

const PITCH = '0x0101004502846F2B0708BA711FFBD11548A7D7';
const PITCHBOOK = '0x0120D5200092719FE0CF8CD51592AF31EE8A5736D7';
const LIBRARY = `${DEALS}/Deal Files`;
const ASSEMBLY = 'Contoso.Reports, Version=1.0.0.0, Culture=neutral, PublicKeyToken=5f1c2a9be0d47a63';

const bindings = (...items: object[]) => members('SPContentTypeBinding', ...items);
const editor = (text: string) =>
  `<WebPart xmlns="http://schemas.microsoft.com/WebPart/v2"><TypeName>Microsoft.SharePoint.WebPartPages.ContentEditorWebPart</TypeName><Content>${text}</Content></WebPart>`;

describeWith(['pwsh'], 'SharePointContentDsc: lists, views, web parts and receivers', () => {
  const { converges, passes, refuses, shows, given } = story();
  const library = { Url: LIBRARY, WebUrl: DEALS };
  const tasks = { Url: `${INTRANET}/Lists/To%20do/`, WebUrl: INTRANET.toUpperCase() };

  converges('creates a library', 'SPList', {
    ...library,
    ...{ Title: 'Files', Description: 'Of deals', TemplateType: 101, OnQuickLaunch: true, ContentTypesEnabled: true },
    ...{
      EnableVersioning: true,
      EnableMinorVersions: true,
      MajorVersionLimit: 5,
      EnableModeration: true,
      ForceCheckout: true,
    },
    ContentTypes: bindings({ ParentId: PITCH }, { ParentId: '0x0101', Name: 'Plain' }, { ParentId: '0x0120' }),
  });
  converges('creates a list', 'SPList', { ...tasks, EnableAttachments: false, ReadSecurity: 2, WriteSecurity: 4 });
  converges('changes it', 'SPList', { ...tasks, Title: 'Tasks', Hidden: true, EnableFolderCreation: true });
  converges('changes the default content type', 'SPList', {
    ...library,
    ContentTypes: bindings({ ParentId: '0x0101', Name: 'Plain' }, { ParentId: PITCH }),
  });
  converges('includes a content type', 'SPList', {
    ...library,
    ContentTypesToInclude: bindings({ ParentId: PITCHBOOK }),
  });
  converges('puts those after Folder out of the New menu', 'SPList', {
    ...library,
    ContentTypes: bindings(
      { ParentId: PITCH },
      { ParentId: '0x0101' },
      { ParentId: PITCHBOOK },
      { ParentId: '0x0120' },
      { ParentId: '0x010101' },
    ),
  });
  converges('replaces all content types', 'SPList', {
    ...library,
    ContentTypes: bindings({ ParentId: PITCH, Name: 'Pitch' }),
  });
  refuses('another template', 'SPList', { ...library, TemplateType: 100 }, 'TemplateType differs');
  refuses('no content type', 'SPList', { ...library, ContentTypes: [] }, 'must keep a content type');
  refuses('a wrong number', 'SPList', { ...library, WriteSecurity: 3 }, 'WriteSecurity 1, 2 or 4');
  refuses(
    'what SharePoint does not allow',
    'SPList',
    { ...library, EnableAttachments: true },
    'Attachments are not allowed',
  );
  refuses('a URL outside its web', 'SPList', { Url: `${INTRANET}/Other`, WebUrl: DEALS }, 'not below its WebUrl');
  const unknown = bindings({ ParentId: '0x01FF' });
  refuses(
    'a missing content type',
    'SPList',
    { Url: `${DEALS}/New`, WebUrl: DEALS, ContentTypes: unknown },
    'no content type 0x01FF',
  );
  passes('does not take a folder for its list', 'SPList', { Url: `${LIBRARY}/Forms`, WebUrl: DEALS, Ensure: 'Absent' });

  const view = { ListUrl: LIBRARY, Name: 'By client' };
  const filter = "<Where><Eq><FieldRef Name='Client'/><Value Type='Text'>A &amp; B</Value></Eq></Where>";
  converges('creates one', 'SPListView', {
    ...view,
    ...{
      Page: 'Forms/Clients.aspx',
      Type: 'GRID',
      BaseViewId: 1,
      Default: true,
      Fields: ['LinkFilename', 'client'],
      Query: filter,
    },
    ...{ GroupBy: ['Client', 'Grouping'], GroupDescending: ['Grouping'], Collapse: true, GroupLimit: 10 },
    ...{ RowLimit: 5, Paged: false, ViewScope: 'Recursive', Toolbar: 'Freeform', ToolbarXml: '<HTML>Add</HTML>' },
  });
  passes('is the only default', 'SPListView', { ListUrl: LIBRARY, Name: 'All Documents', Default: false });
  converges('changes the grouping', 'SPListView', { ...view, GroupBy: ['Grouping'], Toolbar: 'None' });
  passes('kept the rest', 'SPListView', {
    ...view,
    Query: filter,
    Collapse: true,
    GroupLimit: 10,
    RowLimit: 5,
    GroupDescending: ['Grouping'],
  });
  converges('clears the filter', 'SPListView', { ...view, Query: '' });
  passes('kept the grouping', 'SPListView', { ...view, GroupBy: ['Grouping'] });
  converges("takes over the page of a new list's view", 'SPListView', {
    ListUrl: LIBRARY,
    Name: 'Everything',
    Page: 'Forms/AllItems.aspx',
  });
  refuses('another page', 'SPListView', { ...view, Page: 'Forms/Other.aspx' }, 'Page differs');
  refuses('a GroupBy in the query', 'SPListView', { ...view, Query: '<GroupBy/>' }, 'give that as GroupBy');
  refuses('a missing column', 'SPListView', { ...view, Fields: ['Gone'] }, "Column 'Gone' does not exist");
  refuses('a missing list', 'SPListView', { ...view, ListUrl: `${DEALS}/None` }, 'no list at');
  const sneaky = { ListUrl: LIBRARY, Name: 'Calendar', Type: 'CALENDAR', BaseViewId: 2 };
  refuses('a base view that SharePoint did not choose', 'SPListView', sneaky, 'BaseViewId differs', { writes: true });
  refuses(
    'to report success for a dropped value',
    'SPListView',
    { ...view, GroupBy: [], GroupLimit: 3 },
    'still not as desired in GroupLimit',
    { writes: true },
  );
  given(`$views = (Open-Web ${DEALS}).Lists['Files'].Views
    1, 2, 3 | ForEach-Object { $views.Add('Twin', [Collections.Specialized.StringCollection]::new(), '', $_, $true, $false, 'Html', $false) }`);
  passes('numbers those that share a title', 'SPListView', { ...view, Name: 'Twin (2)', RowLimit: 2 });
  converges('removes the first of them', 'SPListView', { ...view, Name: 'Twin', Ensure: 'Absent' });
  passes('and the others keep their keys', 'SPListView', { ...view, Name: 'Twin (3)', RowLimit: 3 });

  const part = { Url: DEALS, Page: 'default.aspx', Title: 'Files' };
  const shown = { List: 'Deal Files', SourceView: 'By client' };
  converges('creates one for a list', 'SPWebPart', { ...part, ...shown, Zone: 'Right', Order: 2, Toolbar: 'Standard' });
  passes('has a copy of the view', 'SPWebPart', { ...part, RowLimit: 5, Fields: ['LinkFilename', 'Client'] });
  converges('moves it and changes the copy', 'SPWebPart', {
    ...part,
    Zone: 'Left',
    Order: 0,
    RowLimit: 9,
    Fields: ['Title'],
  });
  passes('is untouched by that', 'SPListView', { ...view, RowLimit: 5, Toolbar: 'None' });
  refuses('another list', 'SPWebPart', { ...part, List: 'Pitchbooks' }, 'List differs');
  const note = { ...part, Title: 'Note', Zone: 'Left' };
  refuses('a missing view', 'SPWebPart', { ...note, ...shown, SourceView: 'None' }, 'has no view None');
  refuses('one that cannot be imported', 'SPWebPart', { ...note, Xml: '<other/>' }, 'cannot import');
  refuses('a withheld password', 'SPWebPart', { ...note, Xml: editor('password=(withheld)') }, 'put the password in');
  refuses('a missing page', 'SPWebPart', { ...note, Page: 'none.aspx', Xml: editor('a') }, 'no page none.aspx');
  converges('imports one', 'SPWebPart', { ...note, Order: 4, Xml: editor('Hello') });
  converges('changes its definition', 'SPWebPart', { ...part, Title: 'Note', Xml: editor('Goodbye') });
  passes('stayed in its place', 'SPWebPart', { ...note, Order: 4 });
  converges('removes it', 'SPWebPart', { ...part, Ensure: 'Absent' });
  shows(
    'leaves the other web parts',
    `$m = (Open-Web ${DEALS}).GetFile('default.aspx').GetLimitedWebPartManager('Shared'); $m.WebParts.Title; $m.Web.Dispose(); $m.Dispose()`,
    ['Pitchbooks', 'Note'],
  );

  given(`[StandIn.Builder]::PutFile((Open-Web ${DEALS}), 'Deal Files/Home.aspx', 0)`);
  const level = `$file = (Open-Web ${DEALS}).GetFile('Deal Files/Home.aspx'); "$($file.Level) $($file.CheckOutType)"`;
  const guarded = { ...note, Page: 'Deal Files/Home.aspx' };
  refuses('a faulty one on a page that needs check-out', 'SPWebPart', { ...guarded, Xml: '<other/>' }, 'cannot import');
  converges('changes such a page', 'SPWebPart', { ...guarded, Xml: editor('a') });
  shows('and checks it in, publishes and approves it', level, 'Published None');
  given(`(Open-Web ${DEALS}).GetFile('Deal Files/Home.aspx').CheckOut()`);
  refuses("someone's checked-out page", 'SPWebPart', { ...guarded, Order: 3 }, 'is checked out');
  given(`$file = (Open-Web ${DEALS}).GetFile('Deal Files/Home.aspx'); $file.SaveBinary(1); $file.CheckIn('')`);
  converges('changes a draft', 'SPWebPart', { ...guarded, Order: 3 });
  shows('which stays one', level, 'Draft None');

  const receiver = { Url: LIBRARY, Type: 'ItemAdded', ClassName: 'Contoso.Log', Host: 'List' };
  const duplicates = (...items: object[]) => ({ Duplicates: members('SPContentRegistration', ...items) });
  converges('creates one on a list', 'SPEventReceiver', {
    ...receiver,
    Assembly: ASSEMBLY,
    Name: 'Log',
    ...duplicates({ Sequence: 20000 }),
  });
  converges('changes it', 'SPEventReceiver', { ...receiver, Sequence: 1, Synchronization: 'Synchronous' });
  passes('ignores case and spaces in the assembly', 'SPEventReceiver', {
    ...receiver,
    Assembly: ASSEMBLY.replaceAll(' ', '').toUpperCase(),
  });
  converges('removes its duplicates', 'SPEventReceiver', { ...receiver, ...duplicates() });
  refuses('another host', 'SPEventReceiver', { ...receiver, Host: 'Web' }, 'Host differs');
  const onWeb = { ...receiver, Url: DEALS, Type: 'ListAdding', Host: 'Web' };
  refuses('no assembly', 'SPEventReceiver', onWeb, 'needs its Assembly');
  converges('creates one on a web', 'SPEventReceiver', {
    ...onWeb,
    Assembly: ASSEMBLY,
    ...duplicates({}, { Name: 'Third' }),
  });
  converges('removes all its registrations', 'SPEventReceiver', { ...onWeb, Ensure: 'Absent' });

  converges('removes it', 'SPList', { ...library, Ensure: 'Absent' });
  given(`(Get-SPWebApplication ${INTRANET}).RecycleBinEnabled = $false`);
  converges('removes one where there is no recycle bin', 'SPList', { ...tasks, Ensure: 'Absent' });
  shows('used the recycle bin where it could', '[StandIn.Farm]::Recycled', LIBRARY);
});
