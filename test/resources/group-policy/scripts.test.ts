import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics, diff, exportSources, formatProblem, importSources } from '../../../src/index.js';
import { revdsc, scratch } from '../../support/cli.js';
import { registry } from '../../support/load.js';
import { REAL_MODULES, describeWith } from '../../support/needs.js';
import { READING_MOF, compileScript, pwsh } from '../../support/powershell.js';
import { audit, dword, guid, inf, item, pol, policyFolder, preferences, qword, reg, sz } from './files.js';

const SYSTEM = 'MACHINE\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\System';

async function exported(source: string) {
  const [output, diagnostics] = [scratch(), new Diagnostics()];
  await exportSources(source, { registry, output, name: 'Policy', diagnostics });
  const [script, snapshot] = [join(output, 'Policy.ps1'), join(output, 'snapshot.yaml')];
  const [scriptText, snapshotText] = [script, snapshot].map((path) => readFileSync(path, 'utf8'));
  return { script, snapshot, scriptText, snapshotText, warnings: diagnostics.warnings.map(formatProblem).join('\n') };
}

const imported = async (source: string) =>
  join(scratch({ 'dump.json': (await importSources([source], { registry })).dump }), 'dump.json');

const changes = async (a: string, b: string) =>
  (await diff(a, b, { registry })).comparison.changes.map(({ change, type }) => `${change} ${type}`);

describe('two policies', () => {
  const length = (number: number) => ({
    'Machine/GptTmpl.inf': inf(`[System Access]\nMinimumPasswordLength = ${number}`),
  });
  const groups = (attributes: string) => ({ 'Machine/Groups.xml': `<Groups><User ${attributes}/></Groups>` });
  const filtered = (name: string) => ({
    'Machine/Registry.xml': preferences(item('name="a"', '', `<Filters><FilterComputer name="${name}"/></Filters>`)),
  });

  it.each([
    [length(16), length(16), []],
    [length(16), length(18), ['changed StepByHand']],
    [{}, length(16), ['added StepByHand']],
    [filtered('a'), filtered('b'), ['changed StepByHand']],
    [groups('name="a" changed="1"'), groups('name="a" changed="2"'), []],
    [groups('name="a" cpassword="MARKER"'), groups('name="b" cpassword="MARKER"'), ['changed StepByHand']],
    [{ 'Machine/audit.csv': audit(`,System,Logon,${guid('15')},Success,,1`) }, {}, ['removed AuditPolicyGUID']],
  ])('differ alike as folders, snapshots and dumps: %#', async (before, after, expected) => {
    const [a, b] = [policyFolder(before), policyFolder(after)];
    expect(await changes(a, b)).toEqual(expected);
    expect(await changes((await exported(a)).snapshot, (await exported(b)).snapshot)).toEqual(expected);
    expect(await changes(await imported(a), await imported(b))).toEqual(expected);
  });

  it('differ in a deletion that only one has', async () => {
    const [a, b] = [policyFolder({}), policyFolder({ 'a.reg': reg('[-HKEY_USERS\\a]') })];
    expect(await changes(a, b)).toEqual(['changed Registry']);
    expect(await changes((await exported(b)).snapshot, (await exported(a)).snapshot)).toEqual(['changed Registry']);
  });

  it('agree once the drift of their steps by hand is accepted', () => {
    const key = { 'a.reg': reg('[HKEY_USERS\\a]') };
    const a = policyFolder({ ...key, ...length(16), ...groups('') });
    const b = policyFolder({ ...key, ...length(18), ...filtered('a') });
    const folder = join(scratch(), 'desired');
    expect(revdsc(['onboard', a, '-o', folder]).status).toBe(0);
    expect(revdsc(['onboard', b, '-o', folder, '--accept', '*', '--strict']).status).toBe(0);
    expect(revdsc(['diff', b, join(folder, 'desired.yaml')])).toMatchObject({ status: 0 });
  });

  it('differ in a password, which no output has', async () => {
    const withPassword = (password: string) =>
      policyFolder({
        ...groups(`cpassword="${password}"`),
        'Machine/Registry.xml': preferences(
          item(`action="C" name="DefaultPassword" type="REG_SZ" value="${password}"`),
        ),
        'Machine/Registry.pol': pol(['K', 'ApiToken', 1, sz(password)]),
        'User/Registry.pol': pol(['K', 'ApiToken', 1, sz(password)]),
      });
    const source = withPassword('MARKER1');
    const { comparison } = await diff(source, withPassword('MARKER2'), { registry });
    expect(comparison.changes).toHaveLength(4);
    const outputs = await exported(source);
    const dump = readFileSync(await imported(source), 'utf8');
    expect(JSON.stringify([outputs, dump, comparison.changes.map(({ properties }) => properties)])).not.toContain(
      'MARKER',
    );
    expect(await changes(source, outputs.snapshot)).toEqual([]);
    expect((await exported(outputs.snapshot)).snapshotText).toBe(outputs.snapshotText);
  });
});

describe('a script', () => {
  it('does not delete by a name that the module takes for a wildcard', async () => {
    const { scriptText, warnings } = await exported(policyFolder({ 'a.reg': reg('[-HKEY_CLASSES_ROOT\\*\\shell]') }));
    expect(warnings).toContain('wildcards');
    expect(scriptText).not.toMatch(/^ *Registry /m);
  });
});

describeWith(['pwsh', REAL_MODULES], 'a script in the real modules', () => {
  it('writes the policy that it was exported from', async () => {
    const source = policyFolder({
      'Machine/Registry.pol': pol(
        ['K', '**delvals.', 1, sz(' ')],
        ['K', '!', 1, sz('[é]; x')],
        ['K', 'Big', 11, qword(2n ** 64n - 2n)],
        ['K', 'List', 7, sz('b c', 'a', '')],
        ['K', 'Empty', 7, sz('')],
        ['K', 'None', 0, sz()],
      ),
      'User/Registry.pol': pol(['U', 'Number', 4, dword(-1)]),
      'Machine/GptTmpl.inf': inf(
        `[System Access]\nMaximumPasswordAge = -1\nNewGuestName = "Caller"\n[Registry Values]\n${SYSTEM}\\LegalNoticeText=7,Stop"," please";" now\n` +
          `${SYSTEM}\\Kerberos\\Parameters\\SupportedEncryptionTypes=4,2147483640\n${SYSTEM}\\InactivityTimeoutSecs=4,900`,
      ),
    });
    const [{ folder }, root] = [compileScript((await exported(source)).script), policyFolder({})];
    const words = [join(folder, 'localhost.mof'), process.env[REAL_MODULES]!, root];
    const { stdout, stderr } = pwsh(['-File', resolve('test/resources/group-policy/Apply.ps1'), ...words], READING_MOF);
    expect(stdout + stderr).toBe('');
    expect(await changes(source, root)).toEqual([]);
  });
});
