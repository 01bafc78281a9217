import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../../../../src/formats/script/quote.js';
import { scratch } from '../../../support/cli.js';
import { describeWith } from '../../../support/needs.js';
import { DEALS, EXAMPLE, HUB, INTRANET, members, story } from './run.js';

const FEATURE = '3b1f0c1e-6a55-4a0e-9d52-0d5d6e5b0001';
const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
const textOf = (web: string, path: string) =>
  `[Text.Encoding]::UTF8.GetString((Open-Web ${web}).GetFile('${path}').OpenBinary())`;
const manifest = (version: string) =>
  `<Feature xmlns="http://schemas.microsoft.com/sharepoint/" Id="${FEATURE}" Scope="Web" Title="Pages" Version="${version}"/>`;

function farmWithSavedTemplate() {
  const dump = JSON.parse(readFileSync(EXAMPLE, 'utf8'));
  const site = dump.sharepoint.webApplications.flatMap(({ sites }) => sites).find(({ url }) => url === DEALS);
  site.savedListTemplates = [{ name: 'Deals.stp', title: 'Deals', templateType: 100 }];
  return join(scratch({ 'dump.json': dump }), 'dump.json');
}

describeWith(['pwsh'], 'SharePointContentDsc: files and features', () => {
  const { converges, passes, refuses, shows, given } = story(farmWithSavedTemplate);
  const disk = scratch({
    'v1/Pitch.dotx': 'first',
    'v2/Pitch.dotx': 'second',
    'Reports/feature.xml': manifest('1.0.0.0'),
    'Reports/Pages/a.aspx': 'page a',
    'Reports/Pages/b.aspx': 'page b',
  });
  const [first, second] = ['v1', 'v2'].map((folder) => join(disk, folder, 'Pitch.dotx'));

  const template = { Url: `${DEALS}/Pitchbooks/Templates/New/Pitch.dotx` };
  refuses('no source', 'SPDocumentTemplate', template, 'give Source');
  refuses('a missing source', 'SPDocumentTemplate', { ...template, Source: join(disk, 'none') }, 'no file at');
  refuses(
    'a wrong hash',
    'SPDocumentTemplate',
    { ...template, Source: first, Sha256: sha256('x') },
    'not the Sha256 given',
  );
  refuses(
    'a missing site',
    'SPDocumentTemplate',
    { Url: `${INTRANET}/sites/none/a.dotx`, Source: first },
    'no library or folder',
  );
  converges('uploads one', 'SPDocumentTemplate', { ...template, Source: first, Sha256: sha256('first').toUpperCase() });
  converges('follows its source', 'SPDocumentTemplate', { ...template, Source: second });
  const own = { Url: `${DEALS}/_cts/Pitch Document/Pitch.dotx` };
  converges('copies from a URL and pushes to lists', 'SPDocumentTemplate', {
    ...own,
    Source: template.Url,
    PushToLists: true,
  });
  shows('which have the file', textOf(DEALS, 'Pitchbooks/Forms/Pitch Document/Pitch.dotx'), 'second');
  converges('removes one', 'SPDocumentTemplate', { ...template, Ensure: 'Absent' });
  converges('removes one that is in no library', 'SPDocumentTemplate', { ...own, Ensure: 'Absent' });

  const newer = `${INTRANET}/FormServerTemplates/Expenses-2.xsn`;
  const xsn = { Url: `${INTRANET}/FormServerTemplates/Copy.xsn`, SolutionVersion: '1.0.0.8' };
  refuses(
    'a source of another version',
    'SPFormTemplate',
    { ...xsn, Source: newer },
    "SolutionVersion '1.0.0.21', not '1.0.0.8'",
  );
  converges('uploads one', 'SPFormTemplate', { ...xsn, Source: newer.replace('-2', '-1') });
  converges('overwrites it', 'SPFormTemplate', { ...xsn, SolutionVersion: '1.0.0.21', Source: newer });
  converges('removes it', 'SPFormTemplate', { ...xsn, Ensure: 'Absent' });

  const form = (attributes: string) =>
    `\ufeff<?xml version="1.0"?>\r\n<?mso-infoPathSolution ${attributes} ?><f note='href="x"'>Zoë\r\n</f>`;
  for (const [name, encoding] of Object.entries({ UTF8: 'utf8', Unicode: 'utf16le' } as const)) {
    const base64 = (text: string) => Buffer.from(text, encoding).toString('base64');
    const before = form(`initialView="href='a'" href='https://old/a.xsn'`);
    given(
      `[StandIn.Builder]::PutFile((Open-Web ${INTRANET}), 'Expenses/${name}.xml', [Convert]::FromBase64String('${base64(before)}'))`,
    );
    converges(`relinks a form in ${name}`, 'SPFormLink', {
      Url: `${INTRANET}/Expenses/${name}.xml`,
      TemplateUrl: `${INTRANET}/é&$1.xsn`,
      SolutionVersion: '2',
    });
    shows(
      `and keeps every other byte of ${name}`,
      `[Convert]::ToBase64String((Open-Web ${INTRANET}).GetFile('Expenses/${name}.xml').OpenBinary())`,
      base64(form(`initialView="href='a'" href="${INTRANET}/é&amp;$1.xsn" solutionVersion="2"`)),
    );
  }
  refuses(
    'to make up a form',
    'SPFormLink',
    { Url: `${INTRANET}/Expenses/new.xml`, TemplateUrl: newer },
    'relinked but not created',
  );
  converges('removes one', 'SPFormLink', { Url: `${INTRANET}/Expenses/UTF8.xml`, Ensure: 'Absent' });

  const udcx = { Url: `${INTRANET}/Data Connections/Rates.udcx`, Type: 'Database', Purpose: 'ReadOnly' };
  const hidden = 'Data Source=sql;Password=********;User ID=a';
  refuses(
    'a password that is not given',
    'SPDataConnectionFile',
    { ...udcx, ConnectionString: hidden },
    'Give ConnectionPassword',
  );
  converges(
    'creates one',
    'SPDataConnectionFile',
    {
      ...udcx,
      ConnectionString: hidden,
      ConnectionPassword: { $password: 'a;"b' },
      CredentialType: 'SQL',
      UserId: 'rates',
      Password: { $password: '<c>' },
    },
    ['Password'],
  );
  converges('changes the rest', 'SPDataConnectionFile', {
    ...{
      ...udcx,
      Type: 'WebService',
      Purpose: 'ReadWrite',
      Name: 'Rates',
      Description: 'R & D',
      SubType: 'Sub',
      AltDataSource: 'Clients.udcx',
    },
    ...{
      WsdlUrl: 'https://ws/a?wsdl',
      SelectServiceUrl: 'https://ws/a',
      SelectUsesProxy: true,
      SelectSoapAction: 'urn:get',
      Query: 'a < b',
    },
    ...{
      UpdateServiceUrl: 'https://ws/b',
      UpdateUsesProxy: false,
      UpdateSoapAction: 'urn:put',
      Submit: 'https://ws/c',
      FileName: 'f',
    },
    ...{
      FolderName: 'https://ws/d',
      AllowOverwrite: true,
      ListId: FEATURE,
      ListWebUrl: INTRANET,
      SsoAppId: 'App',
      SsoCredentialType: 'NTLM',
    },
  });
  shows(
    'and keeps the passwords, with Authentication last',
    `$info = ([xml] ${textOf(INTRANET, 'Data Connections/Rates.udcx')}.TrimStart([char] 0xFEFF)).DataSource.ConnectionInfo
    $info.SelectCommand.ConnectionString; $info.Authentication.UseExplicit.Password; $info.ChildNodes.LocalName -join ' '`,
    ['Data Source=sql;Password="a;""b";User ID=a', '<c>', 'WsdlUrl SelectCommand UpdateCommand Authentication'],
  );
  passes('does not compare a password', 'SPDataConnectionFile', {
    ...{ ...udcx, Type: 'WebService', Purpose: 'ReadWrite' },
    ConnectionString: hidden.replace('********', 'plain'),
  });
  converges('removes it', 'SPDataConnectionFile', { ...udcx, Ensure: 'Absent' });

  const feature = { Name: 'Reports', Id: FEATURE, FeatureScope: 'Web' };
  given(`[StandIn.Farm]::FeaturesFolder = ${quote(disk)}`);
  refuses(
    'a folder that is not there',
    'SPFeatureDefinition',
    { ...feature, Name: 'None' },
    'Failed to find the XML file',
  );
  converges('installs one', 'SPFeatureDefinition', { ...feature, Title: 'Pages', Version: '1.0.0.0' });
  refuses(
    'what only its files can say',
    'SPFeatureDefinition',
    { ...feature, Title: 'x', Version: '2.0.0.0' },
    'otherwise in Title, Version',
  );
  given(`Set-Content ${quote(join(disk, 'Reports/feature.xml'))} '${manifest('2.0.0.0')}'`);
  converges('installs a newer version', 'SPFeatureDefinition', { ...feature, Version: '2.0.0.0' });

  const page = {
    Url: DEALS,
    Path: 'Pitchbooks/Help/a.aspx',
    Type: 'GhostableInLibrary',
    Source: 'Reports\\Pages\\a.aspx',
  };
  const titled = (Value: string) => ({ Properties: members('MSFT_KeyValuePair', { Key: 'Title', Value }) });
  converges("copies a feature's file", 'SPProvisionedFile', { ...page, ...titled('Help'), Sha256: sha256('page a') }, [
    'Source',
    'Properties',
  ]);
  converges('changes it', 'SPProvisionedFile', { ...page, ...titled('More'), Source: 'Reports/Pages/b.aspx' }, [
    'Source',
    'Properties',
  ]);
  shows('to the other content', textOf(DEALS, page.Path), 'page b');
  converges(
    'makes folders outside a library',
    'SPProvisionedFile',
    { ...page, Path: 'Assets/Help/a.aspx', Type: 'Ghostable' },
    ['Source'],
  );
  refuses(
    'another type',
    'SPProvisionedFile',
    { Url: DEALS, Path: page.Path, Type: 'Ghostable' },
    'Type follows from where',
  );
  refuses(
    "a path out of the feature's folder",
    'SPProvisionedFile',
    { ...page, Path: 'x.aspx', Source: 'Reports/../v1/Pitch.dotx' },
    'Give Source',
  );
  converges('removes it', 'SPProvisionedFile', { ...page, Ensure: 'Absent' });
  converges('uninstalls it', 'SPFeatureDefinition', { ...feature, Ensure: 'Absent' });
  refuses(
    'to uninstall an active one',
    'SPFeatureDefinition',
    { ...feature, Name: 'ContosoDealNumbers', Ensure: 'Absent' },
    'still activated',
  );

  const saved = { Url: DEALS, Name: 'deals.stp' };
  converges('changes the title', 'SPSavedListTemplate', { ...saved, Title: 'All deals', TemplateType: 100 });
  refuses('another base', 'SPSavedListTemplate', { ...saved, TemplateType: 101 }, 'part of the .stp file');
  refuses(
    'to make one up',
    'SPSavedListTemplate',
    { Url: HUB, Name: 'New.stp' },
    'upload it to the list template gallery',
  );
  converges('removes it', 'SPSavedListTemplate', { ...saved, Ensure: 'Absent' });
});
