import type { Command } from 'commander';
import type { DirectoryOptions } from '../ldap/settings.js';
import { EXIT, perform, withExamples } from '../../../src/cli/command.js';

/** The flags of a command that reads a live directory. The password is never one. */
export function withDirectoryOptions(command: Command): Command {
  return command
    .option(
      '--bind-dn <account>',
      'the account that reads the directory; REVDSC_LDAP_PASSWORD or a prompt gives its password',
    )
    .option('--ca-file <file>', "the certificate of the authority that issued the directory server's, as PEM or DER")
    .option('--server-name <name>', "the name in the server's certificate, where the URL has an address or alias")
    .option('--base <dn>', 'read only this part of the directory (default: the whole domain)')
    .option('--timeout <seconds>', 'how long to wait for each answer of the directory (default: 120)')
    .option('--allow-cleartext', 'use ldap:// without StartTLS, which sends the password unencrypted');
}

export function addCollectLdapCommand(parent: Command): void {
  const command = parent
    .command('ldap')
    .description('read a live Active Directory domain into a dump')
    .argument('<server>', 'ldaps://host, ldap://host for StartTLS, or a host name for LDAPS')
    .option('-o, --output <dump>', 'the file to write (default: standard output)');
  withDirectoryOptions(command).option(
    '--page-size <entries>',
    'how many entries to ask for at a time (default: 1000)',
  );
  withExamples(
    command,
    'revdsc collect ldap ldaps://dc1.contoso.com --bind-dn reader@contoso.com --ca-file root.cer -o contoso.json',
  ).action((server: string, flags: DirectoryOptions & { output?: string }) =>
    perform(command, async (run) => {
      const { collectDirectory, directoryDumpText } = await import('../ldap/collect.js');
      const { writeFiles } = await import('../../../src/io/output.js');
      const { showActivity } = await import('../../../src/io/progress.js');
      const onProgress = (entries: number): void => showActivity(`${entries} entries read`);
      const dump = await collectDirectory(server, { ...flags, onProgress });
      const { pipedJson } = await import('../../../src/cli/piped-json.js');
      if (!flags.output) await run.print(pipedJson(directoryDumpText(dump)));
      else {
        await writeFiles([{ path: flags.output, content: directoryDumpText(dump) }], { diagnostics: run.diagnostics });
        run.note(`Wrote ${dump.directory.entries.length} entries to ${flags.output}`);
      }
      return EXIT.fine;
    }),
  );
}
