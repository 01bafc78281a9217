import { writeFiles, type CommandRun } from '../../../src/kit-internal.js';
import { collectDirectory, directoryDumpText } from '../ldap/collect.js';
import type { DirectoryOptions } from '../ldap/settings.js';

export interface CollectFlags extends DirectoryOptions {
  output?: string;
}

export async function collectLdap(server: string, flags: CollectFlags, run: CommandRun): Promise<void> {
  const onProgress = (entries: number): void => run.showActivity(`${entries} entries read`);
  const dump = await collectDirectory(server, { ...flags, onProgress });
  if (!flags.output) return run.printJson(directoryDumpText(dump));
  await writeFiles([{ path: flags.output, content: directoryDumpText(dump) }], { diagnostics: run.diagnostics });
  run.note(`Wrote ${dump.directory.entries.length} entries to ${flags.output}`);
}
