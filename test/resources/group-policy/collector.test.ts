import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';
import { runCollector } from '../../support/servers.js';
import { audit, dword, guid, inf, pol, readPolicy, sz } from './files.js';

/** A Windows folder, and stand-ins for the two programs, of which auditpol may be refused. */
async function collect(machine: Buffer, mayAudit: boolean) {
  const root = scratch({
    'System32/GroupPolicy/Machine/Registry.pol': machine,
    'secedit.inf': inf(
      '[System Access]\r\nMinimumPasswordLength = 16\r\n[Registry Values]\r\nMACHINE\\K\\ApiToken=1,"MARKER"\r\n[Privilege Rights]\r\nSeDebugPrivilege = *S-1-5-32-544',
    ),
    'auditpol.csv': audit(`HERE,System,Logon,${guid('15')},Success,,1`),
    'secedit.exe': '#!/bin/sh\ncp "$SystemRoot/secedit.inf" "$3"\n',
    'auditpol.exe': `#!/bin/sh\n${mayAudit ? 'cp "$SystemRoot/auditpol.csv" "${2#/file:}"' : 'exit 34'}\n`,
  });
  for (const program of ['secedit.exe', 'auditpol.exe']) chmodSync(join(root, program), 0o755);
  const env = { SystemRoot: root, PATH: root + delimiter + process.env.PATH };
  const nodes = [{ name: 'HERE' }, { name: 'THERE' }];
  const [result] = await runCollector({ nodes }, ['-Include GroupPolicy -ComputerName THERE'], env);
  return { ...result!, ...(await readPolicy(result!.path)) };
}

describeWith(['pwsh', 'sh'], "the collector on a server's policy", () => {
  const machine = pol(
    ['K', 'Seal', 3, Buffer.from([1])],
    ['K', 'Password', 1, sz('MARKER')],
    ['K', 'SavePassword', 4, dword(77)],
  );

  it('reads each server, without secrets', async () => {
    const { said, text, dump, configuration, statesOf, byHand } = await collect(machine, true);
    expect(said.at(-1)).toBe('exit 0');
    expect(text).not.toContain('MARKER');
    expect(Buffer.from(dump.nodes[0].$files.GroupPolicy[0].base64, 'base64').includes(sz('MARKER'))).toBe(false);
    const there = configuration.instances.filter(
      ({ node, schema }) => node === 'THERE' && /^(Reg|Audit)/.test(schema.name),
    );
    expect(there.map(({ key, properties }) => [key, properties.ValueData])).toEqual([
      ['Logon|Success', undefined],
      ['K|Password', ['(withheld)']],
      ['K|SavePassword', ['77']],
    ]);
    const rights = Object.fromEntries(
      statesOf('UserRightsAssignment').map(({ Policy, Identity }) => [Policy, Identity]),
    );
    expect(rights).toMatchObject({ Debug_programs: ['S-1-5-32-544'], Create_a_token_object: [] });
    expect(new Set(byHand)).toEqual(
      new Set(['HKLM:\\K\\ApiToken', 'HKLM:\\K\\Seal', '[System Access] MinimumPasswordLength']),
    );
  });

  it('records what it cannot read as unknown', async () => {
    const { said, configuration } = await collect(machine.subarray(0, -4), false);
    expect(said.at(-1)).toBe('exit 2');
    const unknown = configuration.gaps.flatMap(({ node, type }) => (node === 'THERE' ? type : []));
    expect(unknown).toEqual(['AuditPolicyGUID', 'AuditPolicyOption', 'RegistryPolicyFile']);
  });
});
