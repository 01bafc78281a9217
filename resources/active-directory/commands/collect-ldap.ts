import type { Command } from 'commander';
import type { CommandTools } from '../../../src/kit-internal.js';
import type { CollectFlags } from './collect-ldap-action.js';
import { DIRECTORY_FLAGS } from './flags.js';

export function addCollectLdapCommand(parent: Command, { perform, withExamples }: CommandTools): void {
  const command = parent
    .command('ldap')
    .description('read a live Active Directory domain into a dump')
    .argument('<server>', 'ldaps://host, ldap://host for StartTLS, or a host name for LDAPS')
    .option('-o, --output <dump>', 'the file to write (default: standard output)');
  for (const { usage, description } of DIRECTORY_FLAGS) command.option(usage, description);
  withExamples(
    command.option('--page-size <entries>', 'how many entries to ask for at a time (default: 1000)'),
    'revdsc collect ldap ldaps://dc1.contoso.com --bind-dn reader@contoso.com --ca-file root.cer -o contoso.json',
  ).action((server: string, flags: CollectFlags) =>
    perform(command, async (run) => (await import('./collect-ldap-action.js')).collectLdap(server, flags, run)),
  );
}
