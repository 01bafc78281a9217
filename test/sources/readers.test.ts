import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Diagnostics, Input, Registry, RevdscError, createRegistry, formatProblem } from '../../src/index.js';
import { diff } from '../../src/jobs/diff.js';
import { exportSources } from '../../src/jobs/export.js';
import { Detection } from '../../src/sources/detection.js';
import { load } from '../../src/sources/load.js';

const top = mkdtempSync(join(tmpdir(), 'revdsc-readers-'));
afterAll(() => rmSync(top, { recursive: true }));

function folderOf(files) {
  const folder = mkdtempSync(join(top, 'source-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const file = (text = 'LOCKERS\n', name = 'hall.lst') => Input.ofBytes(name, text);
const services = (...names) => ({ Service: names.map((Name) => ({ Name })) });
const listReader = (read) => ({ name: 'list', detect: (one) => one.headText.startsWith('LOCKERS'), read });

async function optionsWith(...platforms) {
  const registry = await createRegistry();
  registry.platforms.push(...platforms.map((parts) => ({ name: 'lockers', ...parts })));
  return { registry, diagnostics: new Diagnostics() };
}
const reading = (read) => optionsWith({ readers: [listReader(read)] });
const keysOf = async (source, options) =>
  (await load(source, options)).configuration.instances.map(({ node, key }) => (node ? `${node}:${key}` : key));

describe("a reader's result", () => {
  const row = { type: 'Service', properties: { Name: 'b' } };
  const onNode = () => ({ nodes: [{ name: 'web01', resources: services('a') }] });

  it.each([
    ['tables of a node', onNode, ['web01:a']],
    ['a promise', async () => onNode(), ['web01:a']],
    ['a document', () => ({ document: { rows: [row] } }), ['b']],
    ['several', () => [onNode(), { document: { rows: [{ ...row, node: 'web02' }] } }], ['web01:a', 'web02:b']],
    ['an empty dump', () => ({}), []],
  ])('may be %s', async (_, read, keys) => expect(await keysOf(file(), await reading(read))).toEqual(keys));

  it.each([
    [() => undefined, 'returned nothing'],
    [() => 'hunter2', 'returned text; expected a dump or a document'],
    [() => new Map(), 'returned an object of the class Map'],
    [() => [{ name: 'a' }], 'returned a list of rows'],
    [() => ({ dump: { lockers: [] } }), 'returned a dump inside another object'],
    [() => ({ document: {} }), 'returned a document without a list of rows'],
    [() => ({ document: { rows: [{ type: 'Service' }] } }), 'returned a document whose rows[0] lacks'],
    [() => JSON.parse('null').name, 'failed in read: Cannot read properties of null'],
    [() => Promise.reject(new Error('jammed')), 'failed in read: jammed'],
    [(_, { gap }) => gap({ type: 'Service' }), 'recorded a gap without a valid reason'],
    [(_, { gap }) => gap({ type: 'Servise', reason: 'x' }), 'recorded a gap in Servise'],
    [(_, { byHand }) => byHand({ type: 'Door', key: 'a', reason: 'x' }), 'reported a step by hand without its value'],
  ])('is refused, naming platform, reader and file: %#', async (read, message) => {
    await expect(load(file(), await reading(read))).rejects.toThrow(
      `hall.lst: the reader "list" of the platform "lockers" ${message}`,
    );
  });
});

describe("a reader's context", () => {
  it('warns at a line', async () => {
    const options = await reading((_, { warn }) => (warn('is odd', 3), {}));
    await load(file(), options);
    expect(options.diagnostics.warnings.map(formatProblem)).toEqual(['hall.lst:3: is odd']);
  });

  it.each([
    [(_, { error }) => (error('is cut', 2), error('is bent', 4), {}), /hall.lst:2: is cut\nhall.lst:4: is bent/],
    [() => Promise.reject(new RevdscError('is cut')), /^hall.lst: is cut$/],
    [(_, { at }) => ({ resources: { Service: [at(7, { Name: 'a', State: 'Asleep' })] } }), /^hall.lst:7: .*State/],
    [(_, { at }) => ({ document: { rows: [at(8, { type: 'Service', properties: {} })] } }), /^hall.lst:8: .*Name/],
  ])('gives an error its place: %#', async (read, message) => {
    await expect(load(file(), await reading(read))).rejects.toThrow(message);
  });

  it.each([[{}], [{ document: { rows: [] } }], [[]]])('records a gap beside %j', async (result) => {
    const options = await reading((_, { gap }) => (gap({ type: 'service', reason: 'locked' }), result));
    expect((await load(file(), options)).configuration.gaps).toEqual([{ type: 'Service', reason: 'locked' }]);
  });
});

describe('a step by hand', () => {
  const doors = () =>
    reading((source, { byHand }) => {
      for (const [at, line] of source.text().split('\n').entries()) {
        const [key, value] = line.split('=');
        if (value) byHand({ type: 'Door', key, value, reason: 'no resource has it' }, at + 1);
      }
      return { nodes: [{ name: 'web01', resources: services('a') }] };
    });
  const changes = async (a, b) =>
    (await diff(file(`LOCKERS\n${a}`), file(`LOCKERS\n${b}`), await doors())).comparison.changes;

  it('is a warning and a comment of the script, without its value', async () => {
    const options = { ...(await doors()), output: join(top, 'out'), name: 'Hall', map: ['East=West'] };
    await exportSources(file('LOCKERS\nEast=hunter2'), options);
    expect(options.diagnostics.warnings.map(formatProblem)).toContain(
      'hall.lst:2: by hand: add Door East: no resource has it',
    );
    const script = readFileSync(join(top, 'out', 'Hall.ps1'), 'utf8');
    expect(script).toContain('# by hand: add Door West: no resource has it');
    expect(script).not.toMatch(/hunter2|East/);
  });

  it.each([
    ['East=1', 'East=1', []],
    ['East=1', 'East=2', ['changed']],
    ['East=1\nEast=2', 'East=1\nEast=3', ['changed']],
    ['East=1', '', ['removed']],
    ['', 'East=1', ['added']],
  ])('is compared: %j and %j', async (a, b, expected) => {
    expect((await changes(a, b)).map(({ change }) => change)).toEqual(expected);
  });

  it('shows a changed password without its text', async () => {
    const found = await changes('Password=hunter2', 'Password=hunter3');
    expect(found).toHaveLength(1);
    expect(JSON.stringify(found.map(({ properties }) => properties))).not.toContain('hunter');
  });
});

describe('detection', () => {
  const claiming = (name) => ({ name: 'any', detect: () => true, read: () => ({ resources: services(name) }) });
  const ldif = 'dn: CN=Ann,DC=example,DC=com\nobjectClass: user\nsAMAccountName: ann\n';

  it.each([['{}'], [ldif]])('asks the latest plugin first: %j', async (text) => {
    const options = await optionsWith({ readers: [claiming('a')] }, { readers: [claiming('b')] });
    expect(await keysOf(file(text), options)).toEqual(['b']);
  });

  it('refuses a file that two built-in platforms claim', () => {
    const platforms = ['one', 'two'].map((name) => ({ name, readers: [claiming(name)] }));
    expect(() => new Detection(platforms, []).file(file())).toThrow(/^hall.lst: .*"any" of one and "any" of two$/);
  });

  it.each([
    [() => JSON.parse('null').name, 'failed in detect'],
    [async () => false, 'returned a promise from detect'],
  ])('reports a faulty detect: %#', async (detect, message) => {
    const options = await optionsWith({ readers: [{ ...claiming('a'), detect }] });
    await expect(load(file(), options)).rejects.toThrow(`"any" of the platform "lockers" ${message}`);
  });

  it('reads the built-in formats with a registry made by hand', async () => {
    const { environment } = await load(file(ldif), { registry: new Registry() });
    expect(JSON.stringify(environment.dump)).toContain('CN=Ann');
  });

  it("refuses a file in a folder that has a reader's ending and not its content", async () => {
    const options = await optionsWith({ readers: [{ ...listReader(() => ({})), endings: ['.lst'] }] });
    const folder = folderOf({ 'a.lst': 'LOCKERS', 'b.LST': 'other', 'c.txt': 'other' });
    await expect(load(folder, options)).rejects.toThrow(
      /^[^\n]*b.LST: is in no format that revdsc reads \(list, [^\n]*$/,
    );
  });

  it('lets a reader claim a folder, also below the source', async () => {
    const options = await optionsWith({
      folderReaders: [{ ...claiming('a'), detect: (_, entries) => entries.includes('hall.txt') }],
    });
    expect(await keysOf(folderOf({ 'east/hall.txt': '', 'east/cut.json': '{' }), options)).toEqual(['a']);
  });

  it.each([
    ['hall.csv', 'Locker No,Floor\n12,1\n'],
    ['hall.json', '[{ "Locker No": "12", "Floor": 1 }]'],
    ['hall.xml', '<Objs><Obj><MS><S N="Locker No">12</S></MS></Obj></Objs>'],
  ])('hands the table in %s to the platform that knows its columns', async (name, text) => {
    const read = ({ rows }) => ({ resources: services(...rows.map((row) => row['Locker No'])) });
    const options = await optionsWith({ tableReaders: [{ name: 'lockers', detect: (has) => has('LockerNo'), read }] });
    expect(await keysOf(file(text, name), options)).toEqual(['12']);
  });

  it('takes users with a Name and a Status for users', async () => {
    const text =
      'Name,Status,SamAccountName,DistinguishedName,ObjectClass\nAnn,x,ann,"CN=Ann,DC=example,DC=com",user\n';
    const { configuration } = await load(file(text, 'users.csv'), await optionsWith());
    expect(configuration.instances.map(({ schema }) => schema.name)).toEqual(['ADUser']);
  });

  it('hands a URL and the options to a live source', async () => {
    const read = (url, { base }) => ({ resources: services(`${url} ${base}`) });
    const options = await optionsWith({ liveSources: [{ name: 'hall', schemes: ['hall'], read }] });
    expect(await keysOf('HALL://east', { ...options, base: 'b' })).toEqual(['HALL://east b']);
  });
});
