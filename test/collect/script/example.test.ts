import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { isSecretAttribute } from '../../../resources/active-directory/model/attributes.js';
import { revdsc } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';
import { runCollector } from '../../support/servers.js';
import { startStandIn, type Entry } from '../../resources/active-directory/ldap/stand-in.js';

const EXAMPLE = 'examples/production.json';
const example = JSON.parse(readFileSync(EXAMPLE, 'utf8'));

/** The example's instructions: a farm keeps the copies of a template or view, not where they came from. */
const NOT_KEPT = ['SPDocumentTemplate.Source', 'SPWebPart.SourceView', 'SPTargetedDocumentTemplate'];

/** O:BA D:(A;;RP;;;WD), with (D;;SDDT;;;WD) before it if it protects. */
function descriptor(protects: boolean) {
  const everyone = '010100000000000100000000';
  const entries = [...(protects ? [`0100140040000100${everyone}`] : []), `0000140010000000${everyone}`];
  const list = Buffer.from([4, 0, 8 + 20 * entries.length, 0, entries.length, 0, 0, 0]).toString('hex');
  const owner = '01020000000000052000000020020000';
  return Buffer.from(`0100048014000000000000000000000024000000${owner}${list}${entries.join('')}`, 'hex');
}

function asLdap({ protectedFromAccidentalDeletion: protects, ...attributes }: any): Entry {
  const texts = Object.entries(attributes).map(([name, value]) => [name, [value].flat().map(String)]);
  const security = protects === undefined ? {} : { nTSecurityDescriptor: descriptor(protects) };
  return { ...Object.fromEntries(texts), dn: attributes.dn, ...security };
}

function diff(path: string, ...flags: string[]) {
  const { status, stdout, stderr } = revdsc(['diff', path, EXAMPLE, '--format', 'json', ...flags]);
  expect(stderr).not.toMatch(/error/);
  return { status, ...JSON.parse(stdout) };
}

describeWith(['pwsh', 'ldapsearch'], 'the collector on stand-ins for the example', () => {
  let whole: Awaited<ReturnType<typeof runCollector>>[number];
  let plain: typeof whole;
  let requested: string[][];

  beforeAll(async () => {
    const entries = example.directory.entries.map(asLdap);
    const directory = await startStandIn([
      { entries: [{ dn: '', defaultNamingContext: 'DC=contoso,DC=example' }] },
      { entries: entries.slice(0, 5), cookie: 'more' },
      { entries: entries.slice(5) },
    ]);
    const runs = [
      '-Name Contoso -ComputerName prd-sql01, prd-dc01, PRD-WFE01.contoso.example -Authentication Credssp',
      '-Include SharePointDsc',
    ];
    [whole, plain] = (await runCollector(example, runs, { STAND_IN_LDAP: directory.url }).finally(
      directory.stop,
    )) as any;
    requested = directory.requested;
  });

  it('gives a dump that diffs clean against it', () => {
    expect(whole.said).toEqual([`Wrote ${whole.path}.`, 'exit 0']);
    const ignoring = NOT_KEPT.flatMap((rule) => ['--ignore', rule]);
    // The example lacks the keys that SharePoint itself puts into a property bag, which only full mode compares.
    const { status, changes, uncompared = [] } = diff(whole.path, '--mode', 'default', ...ignoring);
    expect({ status, changes, uncompared }).toEqual({ status: 0, changes: [], uncompared: [] });
  });

  it('takes targeted templates as unknown, not as gone', () => {
    const { changes, uncompared } = diff(whole.path, '--include', 'SPTargetedDocumentTemplate');
    expect(changes).toEqual([]);
    expect(uncompared).toMatchObject([{ type: 'SPTargetedDocumentTemplate' }]);
  });

  it("tells each server's system, patches and roles", () => {
    const factsOf = ({ name, roles, os, sqlVersion, patches }: any) => ({ name, roles, os, sqlVersion, patches });
    expect(whole.dump.nodes.map(factsOf)).toEqual(example.nodes.map(factsOf));
  });

  it('asks the directory for no password, and writes none that SharePointDsc returned', () => {
    expect(requested.flat()).toContain('nTSecurityDescriptor');
    expect(requested.flat().filter((name) => name === '*' || isSecretAttribute(name))).toEqual([]);
    expect(whole.text).not.toMatch(/MARKER|revdsc-unknown/);
  });

  it("without Credssp, takes another server's cache as unknown and still knows its place in the farm", () => {
    expect(plain.said.at(-1)).toBe('exit 2');
    expect(plain.dump.gaps.map(({ type, node }: any) => [type, node])).toEqual([
      ['SPDistributedCacheService', 'prd-wfe01'],
      ['SPDistributedCacheService', 'prd-wfe02'],
    ]);
    expect(diff(plain.path, '--include', 'SP*').changes).toEqual([]);
    expect(plain.dump.nodes[1].resources.SPFarm).toEqual(whole.dump.nodes[1].resources.SPFarm);
  });
});
