import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cliPath, revdsc, scratch } from '../support/cli.js';
import { describeWith, sharedFile } from '../support/needs.js';

const users = (DomainName: string, Description = 'same') => ({
  resources: {
    ADUser: ['ana', 'bo', 'cy'].map((UserName) => ({
      DomainName,
      UserName,
      Enabled: true,
      Description: UserName === 'bo' ? Description : 'x',
    })),
  },
});
const FILES = {
  'prod.json': users('contoso.com'),
  'later.json': users('contoso.com', 'edited'),
  'test.json': users('contoso.test', 'edited'),
  'more.json': { resources: { ...users('contoso.com').resources, ADGroup: [{ GroupName: 'ops' }] } },
  'broken.json': '{"resources": {"ADUser": [',
};
const cwd = scratch(FILES);
const diff = (line: string, options = {}) => revdsc(['diff', ...line.split(' ')], { cwd, ...options });
const MAP = '--map contoso.com=contoso.test';

describeWith(['../shared'], 'the shared cases', () => {
  const against = (name: string) =>
    revdsc(['diff', ...['base.json', name].map((file) => sharedFile('cases', 'diff', file)), '--format', 'json']);

  it('finds nothing in same.json', () => expect(against('same.json')).toMatchObject({ status: 0, stderr: '' }));

  it('finds one removal and three changes in changed.json', () => {
    const { status, stdout } = against('changed.json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      summary: { added: 0, removed: 1, changed: 3 },
      changes: [
        { key: 'ops-east', properties: [{ path: 'DisplayName', from: 'Operators', to: 'operators' }] },
        { key: 'ops-west', properties: [{ path: 'Members', from: [], to: null }] },
        { key: 'Hub|Default|https://hub-int.fernhill.test', change: 'removed' },
        {
          properties: [{ path: 'Members[FERNHILL\\audit].PermissionLevel', from: ['Full Read'], to: ['Full Control'] }],
        },
      ],
    });
  });
});

describe('diff', () => {
  it('suggests a mapping, which then leaves the one real change', () => {
    expect(diff('prod.json test.json').stdout).toContain(`Try ${MAP}, which pairs 3 more instances`);
    expect(diff(`prod.json test.json ${MAP}`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Renamed before comparing: contoso.com to contoso.test\n1 changed, 2 the same.'),
    });
  });

  it('reads .revdscignore as Windows writes it, unless told not to', () => {
    const rules = Buffer.from('\ufeff# noise\r\n\r\n  ADUser.Description  \r\n', 'utf16le');
    const here = { cwd: scratch({ ...FILES, '.revdscignore': rules, 'bad.txt': 'ADUser\nnot a rule' }) };
    expect(diff('prod.json later.json', here)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Ignored: ADUser.Description (1)'),
    });
    expect(diff('prod.json later.json --no-ignore-file', here).status).toBe(1);
    expect(diff('prod.json later.json --ignore-file bad.txt', here)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('bad.txt:2:'),
    });
  });

  it('warns of a rule that matches nothing', () => {
    expect(diff('prod.json later.json --ignore Description --ignore ADUser.Description').stderr).toMatch(
      /^warning: --ignore Description matches nothing.*\n$/,
    );
  });

  it('fails on a type that one side did not collect, unless it is excluded here or was by its export', () => {
    expect(diff('more.json prod.json')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('ADGroup was not collected in prod.json'),
    });
    expect(diff('more.json prod.json --exclude ADGroup')).toMatchObject({
      status: 0,
      stdout: 'No differences: 3 instances the same.\n',
    });
    revdsc(['export', 'more.json', '--exclude', 'ADGroup', '-o', 'out'], { cwd });
    expect(diff('more.json out/snapshot.yaml')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('ADGroup was left out'),
    });
  });

  it('compares a type of the full mode, unless asked not to, and then says so', () => {
    const rule = (Enabled: boolean) => ({ Name: 'Disks', Enabled });
    const dump = (enabled: boolean) => ({ resources: { SPHealthAnalyzerRuleState: [rule(enabled)] } });
    const written = (enabled: boolean) =>
      `resources:\n  SPHealthAnalyzerRuleState:\n    - ${JSON.stringify(rule(enabled))}\n`;
    const here = {
      cwd: scratch({ 'a.json': dump(true), 'b.json': dump(false), 'a.yaml': written(true), 'b.yaml': written(false) }),
    };
    expect(diff('a.json b.json --mode default', here)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--mode full: 1 SPHealthAnalyzerRuleState'),
    });
    expect([diff('a.json b.json', here).status, diff('a.yaml b.yaml', here).status]).toEqual([1, 1]);
  });

  it('is coloured only when asked to be, once it is piped', () => {
    const coloured = (env: object) => diff('prod.json later.json', { env }).stdout.includes('\x1b[');
    expect([{}, { FORCE_COLOR: '1', NO_COLOR: '' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(coloured)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('reads standard input, and writes the format that a file name asks for', () => {
    expect(diff('- later.json -o result.xml', { input: JSON.stringify(FILES['prod.json']) })).toMatchObject({
      status: 1,
      stdout: '',
    });
    expect(readFileSync(join(cwd, 'result.xml'), 'utf8')).toContain(
      '<failure type="changed" message="changed: Description">',
    );
  });

  it('fails where the flags leave nothing to compare', () => {
    expect(diff('prod.json later.json --include Registry')).toMatchObject({ status: 2, stdout: '' });
  });

  it('refuses a misspelt type, which would pass for one without differences', () => {
    const refusal = {
      status: 2,
      stdout: '',
      stderr: 'error: --include ADUsr names no known type; did you mean ADUser?\n',
    };
    expect(diff('prod.json later.json --include ADUsr')).toEqual(refusal);
    expect(revdsc(['test', 'prod.json', '--desired', 'later.json', '--include', 'ADUsr'], { cwd })).toEqual(refusal);
  });

  it('shows a matrix of three sources', () => {
    const { status, stdout } = diff(`prod.json later.json test.json ${MAP}`);
    expect(status).toBe(1);
    expect(stdout).toMatch(/prod.json +later.json +test.json\n +Description +"same" +"edited" +"edited"\n/);
  });

  it("writes a script of only the change, in the first source's names", () => {
    expect(diff(`prod.json test.json ${MAP} --remediate fix`).status).toBe(1);
    const script = readFileSync(
      join(
        cwd,
        'fix',
        readdirSync(join(cwd, 'fix')).find((name) => name.endsWith('.ps1'))!,
      ),
      'utf8',
    );
    expect(script).toMatch(/DomainName += 'contoso.com'[^]*'bo'[^]*'edited'/);
    expect(script).not.toMatch(/contoso\.test|'ana'/);
  });

  it.each([
    ['prod.json', /two sources/],
    ['prod.json later.json -o ./later.json', /later.json: is a source/],
    ['- -', /only one source can be standard input/],
    ['broken.json missing.json', /broken.json[^]*missing.json/],
    ['prod.json later.json test.json --remediate x', /exactly two/],
    ['prod.json later.json --map ana=bo', /the same key/],
  ])('refuses %s and prints no result', (line, message) => {
    expect(diff(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describeWith(['git'], 'as a driver for git', () => {
  const command = `"${process.execPath}" "${cliPath}"`;
  function repository() {
    const folder = scratch({ 'my farm.json': FILES['prod.json'], '.gitattributes': '*.json diff=revdsc\n' });
    const env = {
      ...process.env,
      GIT_CONFIG_GLOBAL: join(folder, 'none'),
      GIT_CONFIG_NOSYSTEM: '1',
      FORCE_COLOR: undefined,
    };
    const git = (...args: string[]) => execFileSync('git', args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
    git('init');
    git('add', '.');
    const { ADUser } = FILES['later.json'].resources;
    writeFileSync(
      join(folder, 'my farm.json'),
      JSON.stringify({ resources: { ADUser: ADUser.toReversed() } }, undefined, 4),
    );
    return git;
  }

  it('shows what changed, and a new file as added', () => {
    const git = repository();
    git('config', 'diff.revdsc.command', `${command} diff --git --`);
    expect(git('diff')).toMatch(/^--- a\/my farm.json\n[^]*Description: "same" -> "edited"\n\n1 changed/);
    expect(git('diff', '--cached')).toContain('3 added');
  });

  it('gives git a snapshot to compare by lines', () => {
    const git = repository();
    git('config', 'diff.revdsc.textconv', `${command} get --format yaml`);
    expect(git('diff').match(/^[-+] .*/gm)).toEqual([
      expect.stringMatching(/^- +Description: same/),
      expect.stringMatching(/^\+ +Description: edited/),
    ]);
  });
});
