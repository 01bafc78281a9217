import { readdirSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { revdsc, scratch } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';
import { runCollector } from '../../support/servers.js';

const KEY = 'HKLM:\\SOFTWARE\\Fernhill';
const service = { startType: 'Manual', status: 'Stopped', account: 'LocalSystem', dependencies: [] };
const account = { description: '', fullName: '', disabled: false, passwordChangeNotAllowed: false };

const server = {
  os: 'Windows Server 2019 Datacenter',
  patches: [],
  features: [{ name: 'Web-Server', displayName: 'Web Server (IIS)', subFeatures: ['Web-WebServer'] }],
  services: [
    {
      ...service,
      name: 'Agent [x86]',
      path: '"C:\\Agent\\a.exe" -k net',
      dependencies: ['HTTP'],
      desktopInteract: true,
    },
    { ...service, name: 'Slow', status: 'StartPending', description: 'Zoë’s "own" \u{1f331}', account: 'FH\\svc' },
  ],
  registry: [
    { key: KEY, name: '', type: 'String', data: ['the default'] },
    { key: KEY, name: 'Count', type: 'DWord', data: ['-1'] },
    { key: KEY, name: 'Keys', type: 'QWord', data: ['9007199254740993'] },
    { key: KEY, name: 'Byte', type: 'Binary', data: ['0a'] },
    { key: KEY, name: 'MaxTokenSize', type: 'DWord', data: ['48000'] },
    { key: `${KEY}\\Deep`, name: 'Folder', type: 'ExpandString', data: ['%TEMP%\\x'] },
    { key: `${KEY}\\Deep`, name: 'None', type: 'MultiString', data: [] },
    { key: `${KEY}\\Deep`, name: 'One', type: 'MultiString', data: ['1'] },
    { key: `${KEY}\\Empty` },
  ],
  environment: [{ name: 'Path', value: '%SystemRoot%;C:\\Tools', target: ['Machine'] }],
  users: [{ ...account, name: 'backup', sid: 'S-1-5-21-1-2-3-1001', passwordNeverExpires: true }],
  groups: [
    { name: 'Administrators', description: 'All', sid: 'S-1-5-32-544', members: ['backup', 'FH\\Domain Admins'] },
    { name: 'Nobody', description: '', sid: 'S-1-5-21-1-2-3-1002', members: [] },
  ],
};

const withSecrets = {
  ...server,
  services: [
    { ...service, name: 'Sync', path: 'sync.exe --password MARKER' },
    { ...service, name: 'CDPUserSvc_4f2a1', serviceType: 'Unknown' },
  ],
  registry: [
    { key: KEY, name: 'DefaultPassword', type: 'String', data: ['MARKER'] },
    { key: KEY, name: 'Database', type: 'MultiString', data: ['a', 'Server=sql;Pwd=MARKER'] },
  ],
  environment: [
    { name: 'DEPLOY_TOKEN', value: 'MARKER' },
    { name: 'HTTPS_PROXY', value: 'http://ana:MARKER@proxy.fernhill.test' },
  ],
};

const denied = ['Get-WindowsFeature', 'Get-HotFix', 'Administrators', `${KEY}\\Deep`];
const nodes = [
  { name: 'HERE', ...server },
  { name: 'THERE', ...server },
  { name: 'SECRETS', ...withSecrets },
  { name: 'GUARDED', ...server, denied },
  { name: 'OFF', ...server, denied: ['Invoke-Command'] },
];

function diff(path: string, ...names: string[]) {
  const described = nodes.filter(({ name }) => names.includes(name)).map((node) => ({ ...node, denied: undefined }));
  const cwd = scratch({ 'real.json': { nodes: described } });
  return revdsc(['diff', 'real.json', path, '--mode', 'full'], { cwd });
}

describeWith(['pwsh'], 'the collector on Windows servers', () => {
  let results: Awaited<ReturnType<typeof runCollector>>;
  beforeAll(async () => {
    const keys = `-RegistryKey '${KEY}', 'HKEY_LOCAL_MACHINE\\SOFTWARE\\Fernhill\\*', 'HKLM:\\SOFTWARE\\Gone'`;
    results = await runCollector({ nodes }, [
      `${keys} -ComputerName THERE, localhost`,
      `${keys} -ComputerName SECRETS`,
      `${keys} -ComputerName GUARDED, OFF`,
      '-Include Farm, Directory',
      '-LocalOnly -ComputerName THERE',
    ]);
  });

  it('reads this server and another alike, value for value', () => {
    const { said, dump, path } = results[0]!;
    expect(said).toEqual([`Wrote ${path}.`, 'exit 0']);
    expect(dump.nodes[1]).toEqual({ ...dump.nodes[0], name: 'THERE' });
    expect(diff(path, 'HERE', 'THERE')).toMatchObject({
      status: 0,
      stdout: expect.not.stringMatching(/not collected/i),
    });
  });

  it('knows the keys that it was asked for, even one that is gone, and no others', () => {
    const values = [KEY, `${KEY}\\Deep`, `${KEY}\\Empty`, 'HKLM:\\SOFTWARE\\Gone'];
    expect(results[0]!.dump.gaps[0]).toMatchObject({
      type: 'Registry',
      node: 'HERE',
      outside: { property: 'Key', values },
    });
  });

  it('leaves out what looks like a secret, as unknown', () => {
    const { text, said, dump } = results[1]!;
    expect(text + said.join()).not.toContain('MARKER');
    expect(dump.nodes[1].services.map(({ name }: any) => name)).toEqual(['Sync']);
    const unknown = dump.gaps.flatMap(({ where }: any) => where?.value ?? []);
    expect(unknown).toEqual(['Database', 'DefaultPassword', 'DEPLOY_TOKEN', 'HTTPS_PROXY']);
  });

  it('takes what it may not read as unknown, not as removed', () => {
    const { said, path, dump } = results[2]!;
    expect(said).toEqual([
      'Not read: the patches on GUARDED: Access to Get-HotFix is denied.',
      'Not read: WindowsFeature on GUARDED: Access to Get-WindowsFeature is denied.',
      `Not read: Registry ${KEY}\\Deep on GUARDED: Access to ${KEY}\\Deep is denied.`,
      'Not read: Group Administrators on GUARDED: Access to Administrators is denied.',
      expect.stringMatching(/^Not read: WindowsFeature, Service, .* on OFF: Access to Invoke-Command is denied/),
      expect.stringContaining('not all could be read (warnings: 5)'),
      'exit 2',
    ]);
    expect(dump.nodes[1]).not.toHaveProperty('patches');
    const { stdout } = diff(path, 'HERE', 'GUARDED', 'OFF');
    expect(stdout).toMatch(/not collected/i);
    expect(stdout).not.toMatch(/^\s*[-+~] /m);
  });

  it('says so when a part that was named is not there', () => {
    const { said, dump } = results[3]!;
    expect(said.slice(0, 2)).toEqual([
      'Not read: the farm: SharePoint is not installed on this server.',
      expect.stringContaining('This server is in no domain'),
    ]);
    expect(Object.keys(dump)).toEqual(['formatVersion', 'gaps']);
  });

  it('leaves no file behind when it fails', () => {
    const { said, folder } = results[4]!;
    expect(said).toEqual(['failed: Give -ComputerName or -LocalOnly, not both.']);
    expect(readdirSync(folder).filter((name) => /^4\.json|\.tmp$/.test(name))).toEqual([]);
  });
});
