import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Diagnostics, Input, RevdscError, createRegistry, defineList, diff, exportSources } from '../../src/index.js';
import { hasDifferences, key, testState, z } from '../../src/index.js';
import { applyToDump } from '../../src/jobs/apply.js';
import { diffMany } from '../../src/jobs/diff.js';
import { monitor } from '../../src/jobs/monitor.js';
import { onboard } from '../../src/jobs/onboard.js';
import { acceptDrift } from '../../src/jobs/onboarded/accept.js';
import { renderComparison } from '../../src/reports/render.js';
import { dealsFeature, elements, featureXml, inFolder } from '../resources/sharepoint/readers/samples.js';
import { scratch } from '../support/cli.js';
import { registry } from '../support/load.js';
import { describeWith, sharedFile } from '../support/needs.js';
import * as single from '../support/single-changes.js';

const source = (content: unknown) =>
  Input.ofBytes('source', typeof content === 'string' ? content : JSON.stringify(content));
const compared = async (a: unknown, b: unknown, options = {}) =>
  (await diff(source(a), source(b), { registry, ...options })).comparison;
const lines = ({ changes }) =>
  changes.flatMap(({ type, key, change, properties }) =>
    change === 'changed' ? properties.map(({ path }) => `${type} ${key} ${path}`) : `${type} ${key} ${change}`,
  );
const report = async (comparison, format = 'text') =>
  [...(await renderComparison(comparison, format as never, {}))].join('');

const user = (more = '', name = 'Bo', flags = 512) =>
  `dn: CN=${name},DC=lab,DC=test\nobjectClass: user\nsAMAccountName: ${name}\nuserAccountControl: ${flags}\n${more}\n\n`;
const BO = 'ADUser lab.test|Bo';
const server = (facts = {}) => ({
  nodes: [{ name: 'app', os: '2019', patches: ['KB1', 'KB2'], services: [{ name: 'W3SVC' }], ...facts }],
});

describe('a directory', () => {
  it.each([
    [user('', 'Bo', 0x400200), `${BO} userAccountControl`],
    [user('msDS-AllowedToDelegateTo: cifs/dc'), `${BO} msDS-AllowedToDelegateTo`],
    [user('sIDHistory:: AQUAAAAAAAUVAAAA'), `${BO} sIDHistory`],
    [user('msDS-KeyCredentialLink: B:8:0002:CN=Bo'), `${BO} msDS-KeyCredentialLink`],
    [user('memberOf: CN=Admins,DC=lab,DC=test'), `${BO} memberOf`],
    [
      `${user()}dn: CN=Gpo,DC=lab,DC=test\nobjectClass: groupPolicyContainer\n`,
      'DirectoryEntry CN=Gpo,DC=lab,DC=test added',
    ],
  ])('shows what no property does: %#', async (after, expected) => {
    expect(lines(await compared(user(), after))).toEqual([expected]);
  });

  it('passes over order, and what changes by itself', async () => {
    const after = user('url: b\nlogonCount: 3\nurl: a\nbadPwdCount: 1\naccountExpires: 0');
    expect(await compared(user('url: a\nurl: b\naccountExpires: 9223372036854775807'), after)).toMatchObject({
      changes: [],
    });
  });

  it('counts a new SID within one domain, and only mentions it between two', async () => {
    const users = (domain: number, rid: number) =>
      user(`objectSid: S-1-5-21-1-1-${domain}-${rid}`) + user(`objectSid: S-1-5-21-1-1-${domain}-1500`, 'Cy');
    expect(lines(await compared(users(1, 1100), users(1, 1101)))).toEqual([`${BO} objectSid`]);
    expect(await compared(users(1, 1100), users(2, 1101))).toMatchObject({
      changes: [],
      passedOver: [{ cause: 'identifier', fields: ['objectSid'] }],
    });
  });

  it('obeys --ignore, --exclude and --map', async () => {
    const [a, b] = [user('url: https://old.test'), user('url: https://new.test') + user('', 'Cy')];
    for (const options of [{ ignore: ['ADUser.url'] }, { map: ['old.test=new.test'] }])
      expect(lines(await compared(a, b, { ...options, exclude: ['ADUser/*Cy'] }))).toEqual([]);
  });

  it("compares a cmdlet's columns that both files have", async () => {
    const csv = (columns: string, values: string) =>
      `DistinguishedName,SamAccountName,Enabled${columns}\n"CN=Bo,DC=lab,DC=test",Bo,True${values}\n`;
    const before = csv(',AccountExpirationDate,LastLogonDate', ',,1');
    expect(lines(await compared(before, csv(',AccountExpirationDate,LastLogonDate', ',2030,2')))).toEqual([
      `${BO} AccountExpirationDate`,
    ]);
    expect(await compared(before, csv('', ''))).toMatchObject({ changes: [], passedOver: [{ cause: 'not-held' }] });
  });
});

describe('a dump', () => {
  it.each(['os', 'patches'])("does not take a server's unread %s for a change, nor for the same", async (fact) => {
    const unread = server({ [fact]: undefined });
    const uncompared = (side: string) => [{ cause: 'not-collected', side, type: 'Node' }];
    expect(await compared(server(), unread)).toMatchObject({ changes: [], uncompared: uncompared('to') });
    expect(await compared(unread, server())).toMatchObject({ changes: [], uncompared: uncompared('from') });
  });

  it.each([
    [{ os: '2022' }, 'Node app os'],
    [{ patches: ['KB2'] }, 'Node app patches'],
    [{ patches: [] }, 'Node app patches'],
    [{ services: [{ name: 'W3SVC', recovery: { after: 5 } }] }, 'Service W3SVC recovery.after'],
    [{ services: [{ name: 'W3SVC', startType: 'Boot' }] }, 'Service W3SVC startType'],
    [{ disks: [{ name: 'C' }] }, 'Section disks added'],
  ])('shows %j', async (facts, expected) => {
    const comparison = await compared(server(), server(facts));
    expect(lines(comparison)).toEqual([expected]);
    expect(comparison.changes[0]!.unmodelled).toBe(true);
  });

  it("shows the fields that a plugin's resources do not read", async () => {
    const plugged = (await createRegistry()).add(
      defineList({ name: 'Desk', module: 'Office', section: 'desks', schema: z.object({ Name: key(z.string()) }) }),
    );
    const desks = (floor: number) => ({ desks: [{ name: 'a', floor }] });
    expect(lines(await compared(desks(1), desks(2), { registry: plugged }))).toEqual(['Desk a floor']);
  });

  it.each(['text', 'json', 'markdown', 'html', 'csv', 'junit'])(
    'names a changed secret in %s, and shows neither value',
    async (format) => {
      const dump = (secret: string) => server({ backup: { link: `Server=a;Password=${secret}` } });
      const text = await report(await compared(dump('Tr0ub4dor'), dump('C0rrect-horse')), format);
      expect(text).toContain('link');
      expect(text).not.toMatch(/Tr0ub4dor|C0rrect/);
    },
  );

  it('withholds a field that the user marks as secret', async () => {
    const marked = await createRegistry();
    marked.secretMarks = (_type, _key, path) => (path === 'pin' ? true : undefined);
    const dump = (pin: string) => server({ door: { pin } });
    const text = await report(await compared(dump('sesame'), dump('simsim'), { registry: marked }));
    expect(text).toMatch(/pin: .*withheld/);
    expect(text).not.toMatch(/sesame|simsim/);
  });

  it('shows a fact in a matrix', async () => {
    const sources = ['2019', '2022', '2019'].map((os) => ({ name: os, source: source(server({ os })) }));
    const { disagreements } = await diffMany(sources, { registry });
    expect(disagreements).toMatchObject([
      {
        type: 'Node',
        properties: [{ path: 'os', cells: [{ variant: 0 }, { value: '2022', variant: 1 }, { variant: 0 }] }],
      },
    ]);
  });
});

describe('a feature', () => {
  const feature = (body: string, script = 'a') =>
    scratch(inFolder('F', { 'Feature.xml': featureXml(['E.xml']), 'E.xml': elements(body), 'run.js': script }));
  const between = async (a: string, b: string) => lines((await diff(a, b, { registry })).comparison);
  const action = (id: string, url: string) =>
    `<CustomAction Id="${id}" Title="t"><UrlAction Url="${url}"/></CustomAction>`;

  it('shows an element and a file, but neither order nor layout', async () => {
    const before = feature(action('A', 'x') + action('B', 'y'));
    expect(
      await between(before, feature(`${action('B', 'y')}\n<!-- -->${action('A', 'x').replaceAll('"', "'")}`)),
    ).toEqual([]);
    expect(await between(before, feature(action('A', 'z') + action('B', 'y'), 'b'))).toEqual([
      'FeatureFile F/run.js sha256',
      'SPFeatureDefinition F CustomAction[A].UrlAction.Url',
    ]);
  });
});

describe('against an export', () => {
  const exported = async (content: unknown) => {
    const output = scratch();
    await exportSources(source(content), { registry, output, name: 'Lab' });
    return ['snapshot.yaml', 'Lab.ps1'].map((name) => join(output, name));
  };

  it('is clean, and says in one line what the export cannot hold', async () => {
    for (const file of await exported(user('url: a'))) {
      const { comparison } = await diff(source(user('url: a')), file, { registry });
      expect(hasDifferences(comparison)).toBe(false);
      expect(await report(comparison)).toContain(
        'Not compared, as the second source cannot hold them: url of ADUser\n',
      );
    }
  });

  it('shows a missing patch, and with --strict a property that was not set', async () => {
    for (const file of await exported(server())) {
      const drift = async (facts: object, strict: boolean) =>
        lines((await testState(source(server(facts)), file, { registry, strict })).comparison);
      const described = { services: [{ name: 'W3SVC', description: 'new' }] };
      expect(await drift({ patches: ['KB1'] }, false)).toEqual(['Node app patches']);
      expect([await drift(described, false), await drift(described, true)]).toEqual([
        [],
        ['Service W3SVC Description'],
      ]);
    }
  });

  it('is drift to monitor, is left by apply with a warning, and can be accepted', async () => {
    const folder = scratch({ 'dump.json': server() });
    const [dump, output] = [join(folder, 'dump.json'), join(folder, 'desired')];
    await onboard([dump], { registry, output });
    writeFileSync(dump, JSON.stringify(server({ patches: ['KB1', 'KB3'] })));
    const events = async () => {
      const found: string[] = [];
      for await (const { event } of monitor(output, { registry, once: true })) found.push(event);
      return found;
    };
    expect(await events()).toEqual(['drift']);
    const diagnostics = new Diagnostics();
    await applyToDump(dump, output, { registry, diagnostics });
    expect(diagnostics.warnings).toMatchObject([{ message: expect.stringContaining('Node app differs in patches') }]);
    expect(await acceptDrift(output, ['Node'], { registry })).toMatchObject({ remaining: 0 });
    expect(await events()).toEqual(['in-desired-state']);
  });
});

/** A source's own name, a secret's label, stamps, counters, copies, and what a search says of itself. */
const NO_STATE =
  /^(name|DependsOn)$|Passphrase\.\$credential$|(metadatatimestamp|\.modified)$|^(cn|ou|dc|distinguishedName|objectCategory|instanceType|sAMAccountType|when\w+|uSN\w+|bad\w+|lastLog\w+|logonCount|pwdLastSet|creationTime|modifiedCount\w*|nextRid|directReports|managedObjects|\w+BL|(msDs-)?masteredBy|msDS-IsDomainFor|ref|search|result|control|pagedresults)$/;

/** `at` stores a version of the source, and returns where. */
function noticesAnyChange(
  changes: single.SingleChange[],
  text: string,
  at: (text: string) => string | Input,
  numRuns = 20,
) {
  const before = at(text);
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...changes.filter(({ place }) => !NO_STATE.test(place))), async (change) => {
      const noticed = await diff(before, at(change.text()), { registry }).then(
        ({ comparison }) => hasDifferences(comparison) || comparison.passedOver !== undefined,
        (error) => error instanceof RevdscError,
      );
      expect(noticed, change.place).toBe(true);
    }),
    { numRuns, endOnFailure: true },
  );
}

describe('any single change is a difference, an error or a line that says it was not compared', () => {
  const dump = readFileSync('examples/production.json', 'utf8');

  it('in a dump', () => noticesAnyChange(single.changesOfJson(dump), dump, source), 60_000);

  it('in LDIF', () => {
    const text = `${user('url: a\nadminCount: 1\ntitle: t\nprimaryGroupID: 513')}dn: CN=P,DC=lab,DC=test\nobjectClass: printQueue\nportName: p\n`;
    return noticesAnyChange(single.changesOfLdif(text), text, source, 40);
  });

  it.each(Object.keys(dealsFeature).filter((name) => /\.(xml|resx)$/.test(name)))('in %s of a feature', (name) => {
    const at = (text: string) => scratch(inFolder('Deals', { ...dealsFeature, [name]: text }));
    return noticesAnyChange(single.changesOfXml(dealsFeature[name]), dealsFeature[name], at, 5);
  });

  it.each([
    ['snapshot.yaml', single.changesOfSnapshot],
    ['Farm.Configuration.ps1', single.changesOfScript],
  ])(
    'in %s',
    async (name, changesOf) => {
      const output = scratch();
      await exportSources('examples/production.json', { registry, output, name: 'Farm' });
      const [text, data] = [name, 'ConfigurationData.psd1'].map((file) => readFileSync(join(output, file), 'utf8'));
      const at = (changed: string) => join(scratch({ [name]: changed, 'ConfigurationData.psd1': data }), name);
      await noticesAnyChange(changesOf(text!), text!, at, 10);
    },
    60_000,
  );
});

const SAMPLE = sharedFile('samples', 'ad', 'contoso.ldif');

describeWith(['../shared'], "a real directory's export", () => {
  it('has no value that changes unnoticed', () => {
    const text = readFileSync(SAMPLE, 'utf8').replace(/\r?\n /g, '');
    return noticesAnyChange(single.changesOfLdif(text), text, source, 40);
  }, 60_000);
});
