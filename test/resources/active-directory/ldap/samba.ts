import { execFileSync, spawn } from 'node:child_process';
import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { scratch } from '../../../support/cli.js';
import { findProgram } from '../../../support/needs.js';

export const SAMBA_NEEDS = ['root', 'samba', 'samba-tool', 'ldapmodify', 'ldapsearch'];

/** Samba's ports are fixed, so each run takes a loopback address of its own, and makes sure that it is free. */
async function freeAddress() {
  const address = `127.${randomInt(1, 255)}.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  for (const port of [389, 636]) {
    const probe = createServer().listen(port, address);
    await once(probe, 'listening');
    await once(probe.close(), 'close');
  }
  return address;
}

async function isListening(address: string) {
  const socket = connect(636, address);
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

/** Starts a domain controller for contoso.test. */
export async function startSamba() {
  const folder = scratch({ 'empty.conf': '' });
  const [target, address] = [join(folder, 'dc'), await freeAddress()];
  const password = `Aa1-${randomBytes(9).toString('hex')}`;
  const passwordFile = join(folder, 'password');
  writeFileSync(passwordFile, password, { mode: 0o600 });
  const options = [`interfaces=${address}/8`, 'bind interfaces only=yes', 'server services=ldap'];
  execFileSync(
    findProgram('samba-tool')!,
    [
      ...['domain', 'provision', '-s', join(folder, 'empty.conf'), `--targetdir=${target}`, '--server-role=dc'],
      ...['--realm=CONTOSO.TEST', '--domain=CONTOSO', '--dns-backend=NONE', '--host-name=dc1', `--host-ip=${address}`],
      `--adminpass=${password}`,
      ...options.map((option) => `--option=${option}`),
    ],
    { stdio: 'pipe' },
  );
  const settings = join(target, 'etc', 'smb.conf');
  // It ends when its input closes, so it cannot outlive the tests.
  const samba = spawn(
    findProgram('samba')!,
    ['-i', '-M', 'single', '-s', settings, `--option=pid directory=${target}`],
    {
      stdio: ['pipe', 'ignore', 'ignore'],
    },
  );
  while (!(await isListening(address))) {
    if (samba.exitCode !== null) throw new Error(`samba ended with status ${samba.exitCode}`);
    await setTimeout(200);
  }

  const bindDn = 'Administrator@contoso.test';
  const tool = (name: string, args: string[], input?: string) =>
    execFileSync(name, ['-x', '-H', `ldaps://${address}`, '-D', bindDn, '-y', passwordFile, ...args], {
      input,
      env: { ...process.env, LDAPTLS_REQCERT: 'never' },
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      stdio: 'pipe',
    });
  return {
    address,
    bindDn,
    password,
    caFile: join(target, 'private', 'tls', 'ca.pem'),
    serverName: 'DC1.contoso.test',
    /** Adds the entries of an LDIF text, or makes its changes. */
    modify: (ldif: string) => tool('ldapmodify', ['-a'], ldif),
    search: (...args: string[]) => tool('ldapsearch', args),
    /** Puts entries of an access list, in SDDL, on an object. */
    addAccessRules: (dn: string, sddl: string) =>
      execFileSync(
        findProgram('samba-tool')!,
        [
          'dsacl',
          'set',
          '-s',
          settings,
          '-H',
          join(target, 'private', 'sam.ldb'),
          `--objectdn=${dn}`,
          `--sddl=${sddl}`,
        ],
        { stdio: 'pipe' },
      ),
    async stop() {
      if (samba.exitCode === null && samba.kill()) await once(samba, 'exit');
    },
  };
}
