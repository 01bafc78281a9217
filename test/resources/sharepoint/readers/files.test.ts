import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { zipBytes } from '../../../../src/formats/archive/zip.js';
import { writeUdcx } from '../../../../resources/sharepoint/writers/udcx.js';
import { makeCab } from '../../../formats/archive/make-cab.js';
import { readFiles } from './read.js';
import { LIST_ID, SITE, WEB_ID, formText, udcxText, wordParts } from './samples.js';

const PLACEHOLDERS = `<udc:UpdateCommand><udc:ServiceUrl UseFormsServiceProxy="false"/><udc:Submit/>
  <udc:FileName>Specify a filename or formula</udc:FileName><udc:FolderName AllowOverwrite=""/></udc:UpdateCommand>`;
const list = udcxText(
  'SharePointList',
  'ReadOnly',
  `<udc:SelectCommand><udc:ListId>{${LIST_ID}}</udc:ListId><udc:WebUrl>${SITE}/</udc:WebUrl><udc:Query/></udc:SelectCommand>${PLACEHOLDERS}`,
);
const database = udcxText(
  'Database',
  'ReadOnly',
  `<udc:Authentication><udc:UseExplicit CredentialType="SQL"><udc:UserId>app</udc:UserId><udc:Password>hunter2</udc:Password></udc:UseExplicit></udc:Authentication>
  <udc:SelectCommand><udc:ConnectionString>Data Source=sql;Password="hunter2;x";User ID=app</udc:ConnectionString></udc:SelectCommand>`,
);
const connectionIn = async (text: string) => (await readFiles({ 'a.udcx': text }, 'a.udcx')).web.dataConnections[0];
const docx = (parts: Record<string, string>) =>
  zipBytes(Object.entries(parts).map(([path, text]) => [path, Buffer.from(text)]));

describe('a connection file', () => {
  it('is read without its placeholders', async () => {
    expect(await connectionIn(list)).toEqual({
      url: 'Data Connections/a.udcx',
      name: 'Clients',
      type: 'SharePointList',
      purpose: 'ReadOnly',
      select: { listId: `{${LIST_ID}}`, webUrl: `${SITE}/` },
      layout: { version: '2.0', contentTypeId: '0x010100B4CBD48E029A4ad8B62CB0E41868F2B0' },
    });
  });

  it('keeps its faults for check, and is written without its passwords', async () => {
    const connection = await connectionIn(database);
    expect(connection).toMatchObject({
      select: { connectionString: 'Data Source=sql;Password="hunter2;x";User ID=app' },
      explicit: { credentialType: 'SQL', userId: 'app', password: 'hunter2' },
      layout: { authenticationLast: false },
    });
    expect(writeUdcx(connection)).toMatch(/Data Source=sql;Password=(""|&quot;&quot;);User ID=app/);
    expect(writeUdcx({ ...connection, explicit: { userId: 'app', password: 'hunter2' } })).not.toMatch(/hunter2|\*/);
  });

  it('does not quote a password when it is malformed', async () => {
    const error = await connectionIn(database.replace('hunter2<', 'a&hunter2;<hunter2 <')).catch(
      ({ message }) => message,
    );
    expect(error).toMatch(/^a.udcx:\d+:\d+: is not well-formed/);
    expect(error).not.toContain('hunter2');
  });

  it('reads back as it was written', async () => {
    const text = fc
      .array(fc.constantFrom('a', '<b>', '&amp;', '"', ']]>', 'x\r\ny', 'é😀'), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.join(''));
    const service = { serviceUrl: text, useFormsServiceProxy: fc.boolean(), soapAction: text };
    const connections = fc.record(
      {
        type: text,
        purpose: text,
        name: text,
        description: text,
        subType: text,
        altDataSource: text,
        wsdlUrl: text,
        select: fc.record({ ...service, listId: text, webUrl: text, connectionString: text, query: text }),
        update: fc.record({ ...service, submit: text, fileName: text, folderName: text, allowOverwrite: fc.boolean() }),
        sso: fc.record({ appId: text, credentialType: text }),
        explicit: fc.record({ userId: text, credentialType: text }),
      },
      { requiredKeys: ['type', 'purpose'] },
    );
    await fc.assert(
      fc.asyncProperty(connections, async (connection) => {
        const { url, layout, ...read } = await connectionIn(writeUdcx({ url: 'a.udcx', ...connection }));
        expect(read).toEqual(connection);
        expect(layout.authenticationLast).not.toBe(false);
      }),
      { numRuns: 40 },
    );
  });

  it.each([
    ['web', ['Data Connections/a.udcx', 'Old/a.udcx']],
    ['Data Connections', ['Data Connections/Old/a.udcx', 'Data Connections/a.udcx']],
  ])('has its place from the folder %s', async (folder, urls) => {
    const { web } = await readFiles({ [`${folder}/a.udcx`]: list, [`${folder}/Old/a.udcx`]: list }, folder);
    expect(web.dataConnections.map(({ url }: any) => url).sort()).toEqual(urls);
  });
});

it('reads forms, form templates and Word templates, and passes over plain documents', async () => {
  const { web, warnings } = await readFiles(
    {
      'web/Expenses/1.xml': formText(),
      'web/Expenses.xsn': makeCab({
        'manifest.xsf': '<xDocumentClass solutionVersion="1.0.0.7" name="urn:expenses"/>',
      }),
      'web/Proposal.docx': docx(wordParts),
      'web/Readme.docx': docx({ '[Content_Types].xml': '<Types/>', 'word/document.xml': '<document/>' }),
    },
    'web',
  );
  expect(web).toMatchObject({
    forms: [{ url: 'Expenses/1.xml', href: `${SITE}/Expenses/Forms/template.xsn`, solutionVersion: '1.0.0.6' }],
    formTemplates: [{ url: 'FormServerTemplates/Expenses.xsn', solutionVersion: '1.0.0.7' }],
    templateFiles: [
      { url: 'Templates/Proposal.docx', bindings: [{ field: 'Client', boundTo: WEB_ID }, { boundTo: LIST_ID }] },
    ],
  });
  expect(warnings).toEqual(['web/Readme.docx: was passed over: it is a Word document that is bound to no column']);
});

it('refuses a form that is cut short', async () => {
  await expect(readFiles({ '1.xml': formText().slice(0, -9) }, '1.xml')).rejects.toThrow('is not well-formed');
});

describe('targeted templates', () => {
  const file = (body: string) => ({
    't.xml': `<DocumentTemplates Prefix="Contoso" ParentContentType="Document">\n${body}</DocumentTemplates>`,
  });

  it('need no site', async () => {
    const body = `<DocumentTemplate Target="HR"><ContentType Name="Letter" Group="Office"/><Template Location="t/letter.dotx"/></DocumentTemplate>
      <DocumentTemplate Target=""><ContentType Name="Memo"/><Template Location="t/memo.dotx"/></DocumentTemplate>`;
    const { farm, warnings } = await readFiles(file(body), 't.xml', null);
    const shared = { prefix: 'Contoso', parentContentType: 'Document' };
    expect(farm.targetedTemplates).toEqual([
      { ...shared, target: 'HR', name: 'Letter', group: 'Office', location: 't/letter.dotx' },
      { ...shared, name: 'Memo', location: 't/memo.dotx' },
    ]);
    expect(warnings).toEqual([]);
  });

  it('are refused without a template', async () => {
    await expect(
      readFiles(file('<DocumentTemplate><ContentType Name="A"/></DocumentTemplate>'), 't.xml'),
    ).rejects.toThrow('t.xml:2:1: DocumentTemplate has no Template');
  });
});
