// The PowerShell readers and revdsc's own must make the same of one file, or a farm would differ from its packages.
import { canonicalXml } from '../../../../resources/sharepoint/model/xml.js';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { withoutPasswords } from '../../../../resources/sharepoint/resources/connections/secrets.js';
import { zipBytes } from '../../../../src/formats/archive/zip.js';
import { quote } from '../../../../src/formats/script/quote.js';
import { WITHHELD, withhold } from '../../../../src/model/secrets/index.js';
import { makeCab } from '../../../formats/archive/make-cab.js';
import { readFiles } from '../readers/read.js';
import { LIST_ID, WEB_ID, dealsFeature, formText, inFolder } from '../readers/samples.js';
import { udcxText, wordParts } from '../readers/samples.js';
import { scratch } from '../../../support/cli.js';
import { describeWith } from '../../../support/needs.js';
import { readJson, withReaders } from './support.js';

// Resource tokens are SharePoint's to resolve, and Linux minds the case of schema.xml.
const feature = Object.fromEntries(
  Object.entries(dealsFeature).map(([path, text]) => [
    path.replace('Schema', 'schema'),
    text.replaceAll(/\$Resources:(\w+);?/g, '$1'),
  ]),
);

const manifest = '<xDocumentClass xmlns="urn:xsf" name="urn:expenses" solutionVersion="1.0.0.9"/>';
/** It fills several blocks, and the manifest's block refers back into it. */
const view = manifest.repeat(1000);
const packed = makeCab({ 'view.xsl': view, 'MANIFEST.XSF': manifest });

const files = {
  'Proposal.dotx': zipBytes(Object.entries(wordParts).map(([path, text]) => [path, Buffer.from(text)])),
  'Locked.dotx': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
  'packed.xsn': packed,
  'stored.xsn': makeCab({ 'view.xsl': view, 'manifest.xsf': manifest }, { method: 0 }),
  'empty.xsn': makeCab({ 'view.xsl': view }),
  'short.xsn': packed.subarray(0, -20),
  'form.xml': formText('https://a/b.xsn?x=1&amp;y=2'),
  'wide.xml': Buffer.from(`\uFEFF${formText('https://a/ü.xsn', '2.0', 'UTF-16')}`, 'utf16le'),
  'other.xml': '<data/>',
  'service.udcx': udcxText(
    'WebService',
    'ReadWrite',
    `<udc:Authentication><udc:UseExplicit CredentialType="NTLM"><udc:UserId>me</udc:UserId><udc:Password>a</udc:Password></udc:UseExplicit></udc:Authentication>
    <udc:WsdlUrl>https://me:a@crm/s?wsdl</udc:WsdlUrl>
    <udc:SelectCommand><udc:ServiceUrl UseFormsServiceProxy="true">https://crm/s?token=a</udc:ServiceUrl><udc:SoapAction>get</udc:SoapAction></udc:SelectCommand>
    <udc:UpdateCommand><udc:FileName>Specify a filename or formula</udc:FileName><udc:FolderName AllowOverwrite=""/></udc:UpdateCommand>`,
  ),
};

// One for each of the functions that hide secrets, in the order in which they are called below.
const texts = [
  'Data Source=a;Password=MARKER;User ID=b',
  'https://ana:MARKER@a.example/x?user=a&token=MARKER#b',
  '<property name="DbPassword">MARKER</property><a Password="MARKER" />',
];

const withXmlAlike = (value: unknown) =>
  JSON.parse(JSON.stringify(value), (name, part) => (/xml$|^query$/i.test(name) ? canonicalXml(part) : part));

describeWith(['pwsh'], "the PowerShell readers of a farm's files", () => {
  let read: any;

  beforeAll(() => {
    const folder = scratch({ ...files, ...inFolder('Deals', feature), 'texts.json': texts });
    withReaders(`
      Set-Location ${quote(folder)}
      $web = Get-SPWeb https://teams.contoso.example
      $readers = @{ '.dotx' = 'Read-TemplateFile'; '.xsn' = 'Read-FormTemplate'; '.xml' = 'Read-Form'; '.udcx' = 'Read-Connection' }
      $read = @{ feature = Read-FeatureDefinition ([StandIn.Builder]::Install("$PWD/Deals", 'Deals.wsp')) }
      foreach ($item in Get-ChildItem -File -Exclude *.json *) {
        $file = [StandIn.Builder]::PutFile($web, $item.Name, [IO.File]::ReadAllBytes($item))
        $read[$item.Name] = try { & $readers[$item.Extension] $web $file } catch { @{ error = "$_" } }
      }
      $read['hidden'] = @(foreach ($text in Get-Content -Raw texts.json | ConvertFrom-Json) {
        , @((Hide-SecretInConnectionString $text), (Hide-SecretInUrl $text), (Hide-SecretInXml $text), (Hide-SecretProperty $text 'a'), (Hide-SecretProperty 'a' $text))
      })
      Set-Content read.out (ConvertTo-JsonText $read)`);
    read = readJson(join(folder, 'read.out'));
  });

  it('read an installed feature as revdsc reads its folder', async () => {
    const { feature: expected } = await readFiles(inFolder('Deals', feature), 'Deals/Feature.xml');
    expect(Object.keys(expected.elements)).toHaveLength(6);
    expect(withXmlAlike(read.feature)).toEqual(withXmlAlike({ ...expected, hidden: false, solution: 'Deals.wsp' }));
  });

  it('read a connection as revdsc does', async () => {
    const { web } = await readFiles(files, 'service.udcx');
    expect(JSON.stringify(read['service.udcx'])).not.toMatch(/=a"|:a@|"a"/);
    expect(withoutPasswords(read['service.udcx'])).toEqual({
      ...withoutPasswords(web.dataConnections[0]),
      url: 'service.udcx',
    });
  });

  it("find a template's bound columns, and know none of a locked one", () => {
    expect(read['Proposal.dotx'].bindings).toEqual([
      { field: 'Client', boundTo: WEB_ID },
      { field: 'Deal_x0020_Stage', boundTo: LIST_ID },
    ]);
    expect(Object.keys(read['Locked.dotx'])).toEqual(['url', 'sha256']);
  });

  it("unpack a form template's manifest, or say why not", () => {
    for (const url of ['packed.xsn', 'stored.xsn'])
      expect(read[url]).toEqual({ url, solutionName: 'urn:expenses', solutionVersion: '1.0.0.9' });
    expect(read['empty.xsn']).toEqual({ error: 'It holds no manifest.xsf.' });
    expect(read['short.xsn']).toEqual({ error: 'It is cut short.' });
  });

  it("read a form's link in any encoding, and pass over other XML", () => {
    expect(read['form.xml']).toMatchObject({ href: 'https://a/b.xsn?x=1&y=2', solutionVersion: '1.0.0.6' });
    expect(read['wide.xml']).toMatchObject({ href: 'https://a/ü.xsn', solutionName: 'urn:expenses' });
    expect(read).not.toHaveProperty(['other.xml']);
  });

  it('hide secrets with markers that revdsc reads as its own', () => {
    for (const [at, text] of texts.entries()) {
      expect(read.hidden[at][at]).not.toContain('MARKER');
      expect(withhold(read.hidden[at][at])).toBe(withhold(text));
    }
    // As the value of a property bag.
    expect(withhold(read.hidden[0][4])).toBe(WITHHELD);
  });
});
