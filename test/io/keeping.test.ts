import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Diagnostics, applyToDump, exportSources, formatProblem, loadConfiguration, onboard } from '../../src/index.js';
import { fingerprintOf } from '../../src/io/fingerprint.js';
import { writeFiles } from '../../src/io/output.js';
import { importToFile } from '../../src/jobs/import.js';
import { acceptDrift } from '../../src/jobs/onboarded/accept.js';
import { cliPath, revdsc, scratch } from '../support/cli.js';
import { registry } from '../support/load.js';

const servers = (startType: string, ...names: string[]) => ({
  name: 'Shop',
  nodes: names.map((name) => ({ name, services: [{ name: 'Spooler', startType, status: 'Running' }] })),
});

function workplace(files: Record<string, unknown> = {}) {
  const cwd = scratch({ 'one.json': servers('Manual', 'a'), 'two.json': servers('Automatic', 'a', 'b'), ...files });
  const path = (name: string) => join(cwd, name);
  const warningsOf = async (work: (options: any) => Promise<unknown>) => {
    const diagnostics = new Diagnostics();
    await work({ registry, diagnostics });
    return diagnostics.warnings.map((one) => formatProblem(one).replaceAll(join(cwd, '/'), '').replaceAll('\\', '/'));
  };
  return {
    cwd,
    path,
    warningsOf,
    text: (name: string) => fs.readFileSync(path(name), 'utf8'),
    list: (name = 'out') => fs.readdirSync(path(name)).filter((entry) => entry !== '.revdsc-files'),
    exporting: (source: string, more: object = {}) =>
      warningsOf((options) => exportSources(path(source), { output: path('out'), ...options, ...more })),
  };
}
const onPosix = it.skipIf(process.platform === 'win32');

describe('replacing files', () => {
  it('keeps and names a foreign file and an edited one, and never reuses a copy', async () => {
    const { exporting, text, path } = workplace({ 'out/Shop.ps1': 'mine', 'out/Shop.ps1.1.bak': 'older' });
    expect(await exporting('one.json')).toEqual([expect.stringMatching(/^out\/Shop.ps1: .*out\/Shop.ps1.2.bak$/)]);
    fs.appendFileSync(path('out/Shop.ps1'), '# edited');
    expect(await exporting('one.json')).toEqual([expect.stringMatching(/was edited.*Shop.ps1.3.bak$/)]);
    expect([1, 2].map((number) => text(`out/Shop.ps1.${number}.bak`))).toEqual(['older', 'mine']);
    expect(text('out/Shop.ps1.3.bak')).toMatch(/# edited$/);
  });

  it('replaces its own files quietly after a clone with other line endings, with the bytes of a fresh export', async () => {
    const { exporting, text, path, list } = workplace();
    await exporting('one.json', { output: path('first') });
    fs.mkdirSync(path('out'));
    for (const name of fs.readdirSync(path('first')))
      fs.writeFileSync(path(`out/${name}`), text(`first/${name}`).replaceAll('\n', '\r\n'));
    expect(await exporting('two.json')).toEqual([]);
    await exporting('two.json', { output: path('fresh') });
    expect(list()).toEqual(list('fresh'));
    for (const name of fs.readdirSync(path('out'))) expect(text(`out/${name}`)).toBe(text(`fresh/${name}`));
  });

  it("keeps an onboarded folder's script from an export, and its edited desired state from --force", async () => {
    const { exporting, text, path, warningsOf } = workplace();
    const onboarding = (source: string) =>
      warningsOf((options) => onboard(path(source), { ...options, output: path('out'), force: true }));
    await onboarding('two.json');
    expect(await onboarding('one.json')).toEqual([]);
    fs.appendFileSync(path('out/desired.yaml'), '# mine');
    expect(await onboarding('one.json')).toEqual([expect.stringContaining('desired.yaml.1.bak')]);
    const script = text('out/Shop.ps1');
    expect((await exporting('one.json')).join()).toContain('another revdsc command');
    expect(text('out/Shop.ps1.1.bak')).toBe(script);
  });

  it('keeps what was in the way of a dump for good, and the version before as .bak', async () => {
    const { text, path, list, warningsOf } = workplace({ 'out/d.json': 'mine', 'out/d.json.bak': 'mine too' });
    const importing = (source: string) =>
      warningsOf((options) => importToFile([path(source)], path('out/d.json'), options));
    expect(await importing('one.json')).toHaveLength(2);
    for (const source of ['two.json', 'one.json', 'two.json']) expect(await importing(source)).toEqual([]);
    expect(list()).toEqual(['d.json', 'd.json.1.bak', 'd.json.2.bak', 'd.json.bak']);
    expect([text('out/d.json.1.bak'), text('out/d.json.2.bak')].sort()).toEqual(['mine', 'mine too']);
    expect(text('out/d.json.bak')).toContain('Manual');
  });

  it('keeps comments and a foreign .bak when a dump is changed in place, and stores no hash of it', async () => {
    const commented = `// mine\n${JSON.stringify(servers('Disabled', 'a', 'b'))}`;
    const { text, path, list } = workplace({ 'out/d.json': commented, 'out/d.json.bak': 'mine' });
    for (const desired of ['one.json', 'two.json']) await applyToDump(path('out/d.json'), path(desired), { registry });
    expect(list()).toEqual(['d.json', 'd.json.1.bak', 'd.json.2.bak', 'd.json.bak']);
    expect([1, 2].map((number) => text(`out/d.json.${number}.bak`))).toEqual(['mine', commented]);
    for (const name of list()) expect(text('out/.revdsc-files')).not.toContain(fingerprintOf(path(`out/${name}`)));
  });

  it('keeps a file that is in the way of a report or a remediation', () => {
    const { cwd, list } = workplace({ 'out/r.csv': 'mine', 'out/ConfigurationData.psd1': 'mine' });
    const run = (...sources: string[]) =>
      revdsc(['diff', ...sources, '-o', 'out/r.csv', '--remediate', 'out'], { cwd }).stderr;
    expect(run('one.json', 'two.json')).toMatch(/r\.csv\.1\.bak[^]*psd1\.1\.bak/);
    expect(run('two.json', 'one.json')).not.toContain('.bak');
    expect(list().filter((name) => name.endsWith('.bak'))).toHaveLength(2);
  });

  it('never loses what a user wrote, in any order of runs and edits', async () => {
    const steps = fc.array(
      fc.tuple(fc.constantFrom('user', 'export', 'onboard'), fc.constantFrom('a', 'b'), fc.nat(3)),
    );
    await fc.assert(
      fc.asyncProperty(steps, async (history) => {
        const folder = scratch();
        const written = new Map<string, string>();
        const met = new Set<string>();
        for (const [at, [job, name, version]] of history.entries()) {
          const path = join(folder, name);
          if (job === 'user') fs.writeFileSync(path, written.set(name, `mine ${at}`).get(name)!);
          else {
            if (written.has(name)) met.add(written.get(name)!);
            written.delete(name);
            await writeFiles([{ path, content: `${version}` }], { folder, job, supersedes: () => true });
          }
        }
        const present = fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name), 'utf8'));
        expect(present).toEqual(expect.arrayContaining([...met, ...written.values()]));
      }),
      { numRuns: 40 },
    );
  });

  onPosix('writes the target of a link that is not made yet', async () => {
    const { exporting, text, path } = workplace();
    fs.symlinkSync('later/d.json', path('d.json'));
    await importToFile([path('one.json')], path('d.json'), { registry });
    fs.symlinkSync('later/folder', path('out'));
    await exporting('one.json');
    expect(text('later/d.json') + text('later/folder/snapshot.yaml')).toMatch(/Spooler[^]*Spooler/);
    expect(['d.json', 'out'].map((name) => fs.lstatSync(path(name)).isSymbolicLink())).toEqual([true, true]);
  });

  const otherGroup = process.getuid?.() === 0 ? 4321 : process.getgroups?.().find((id) => id !== process.getgid!());
  it.skipIf(otherGroup === undefined)('keeps the owner and group of a dump and its backup', async () => {
    const { path } = workplace();
    const uid = process.getuid!() || 1234;
    fs.chownSync(path('two.json'), uid, otherGroup!);
    await applyToDump(path('two.json'), path('one.json'), { registry });
    for (const name of ['two.json', 'two.json.bak'])
      expect(fs.statSync(path(name))).toMatchObject({ uid, gid: otherGroup });
  });
});

describe('stale outputs', () => {
  const mof = { formats: ['mof'] };

  it('are removed if untouched, and named if edited or of another format', async () => {
    const { exporting, path, list } = workplace({ 'out/theirs.mof': 'mine' });
    await exporting('two.json', mof);
    expect(await exportSources(path('one.json'), { output: path('out'), formats: ['mof'] })).toMatchObject({
      removed: ['b.mof'],
    });
    expect(list()).toEqual(['a.mof', 'theirs.mof']);
    await exporting('two.json', mof);
    fs.appendFileSync(path('out/b.mof'), '// mine');
    expect(await exporting('one.json', mof)).toEqual([expect.stringMatching(/out of date: b.mof$/)]);
    expect(await exporting('one.json', { formats: ['yaml'] })).toEqual([expect.stringMatching(/: a.mof, b.mof$/)]);
    expect(list()).toEqual(['a.mof', 'b.mof', 'snapshot.yaml', 'theirs.mof']);
  });

  it('of the first release are named, and their copies are not read', async () => {
    const { exporting, path } = workplace();
    fs.cpSync('test/fixtures/released/mof', path('out'), { recursive: true });
    fs.renameSync(path('out/app01.mof'), path('out/a.mof'));
    expect((await exporting('one.json', mof)).join()).toMatch(/a.mof.1.bak.*out of date: app02.mof$/);
    const { instances } = await loadConfiguration(path('out'), { registry });
    expect(instances.map(({ node }) => node)).toEqual(['a', 'app02']);
  });

  onPosix('are never sought outside the folder, whatever its ledger says', async () => {
    const { exporting, path, text } = workplace();
    await exporting('two.json', mof);
    fs.renameSync(path('out/b.mof'), path('b.mof'));
    fs.symlinkSync('..', path('out/up'));
    const line = /.* b\.mof\n/.exec(text('out/.revdsc-files'))![0];
    for (const way of ['..', 'up']) fs.appendFileSync(path('out/.revdsc-files'), line.replace('b.mof', `${way}/b.mof`));
    await writeFiles([{ path: path('out/x'), content: 'x' }], {
      folder: path('out'),
      job: 'export',
      supersedes: () => true,
    });
    expect([path('b.mof'), path('out/a.mof')].map(fs.existsSync)).toEqual([true, false]);
  });

  it("of an export at the same time go, so that the folder has one run's files", async () => {
    const { exporting, list } = workplace({ 'other.json': servers('Manual', 'x', 'y') });
    expect(await Promise.all([exporting('two.json', mof), exporting('other.json', mof)])).toEqual([[], []]);
    expect(['a.mof,b.mof', 'x.mof,y.mof']).toContain(list().join());
  });
});

describe('a failure', () => {
  it('to write the script leaves the desired state as it was', async () => {
    const { path, text } = workplace();
    await onboard(path('one.json'), { registry, output: path('out') });
    const before = text('out/desired.yaml');
    fs.rmSync(path('out/Shop.ps1'));
    // A name of this length can be looked for, but its draft's is too long.
    fs.writeFileSync(path('out/settings.yaml'), text('out/settings.yaml').replace('Shop', 'S'.repeat(248)));
    const accepting = acceptDrift(path('out'), ['*'], { registry, sources: [path('two.json')] });
    await expect(accepting).rejects.toThrow('cannot write it');
    expect(text('out/desired.yaml')).toBe(before);
  });

  it.skipIf(!fs.existsSync('/dev/full'))('of standard output tells what was written', () => {
    const { cwd } = workplace();
    const full = fs.openSync('/dev/full', 'w');
    const args = [cliPath, 'apply', 'two.json', '--desired', 'one.json'];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, stdio: ['ignore', full], encoding: 'utf8' });
    fs.closeSync(full);
    expect(stderr).toMatch(/the disk is full\n.*written.*: two.json.bak, two.json\n/);
    expect(status).toBe(2);
  });
});
