import type { Command } from 'commander';
import type { Anonymized } from '../jobs/anonymize.js';

export function withKeyOptions(command: Command): Command {
  return command
    .option(
      '--anonymize <key file>',
      'replace all names by stand-ins; the key file is made or extended, and stays with you',
    )
    .option('--reveal <key file>', 'turn the stand-ins of that key back into their names');
}

export function describeAnonymized(anonymized: Anonymized | undefined): string[] {
  if (!anonymized) return [];
  const { keyFile, keptFile } = anonymized;
  return [
    `Replaced the names, and the scan found none left. The key is ${keyFile}: keep it, and do not send it.`,
    `Before you send the output, read ${keptFile}, which lists the texts that were kept.`,
  ];
}
