// The flags that diff, test, apply and check share. Loaded on every start, so the work is imported when it runs.
import { Option, type Command } from 'commander';
import type { Content } from '../io/output.js';
import type { ComparisonFlags } from '../jobs/comparison-settings.js';
import { REPORT_FORMATS, type OutputFormat, type RenderOptions } from '../reports/formats.js';
import { repeatable } from './command.js';
import type { Run } from './run.js';

export type { ComparisonFlags };

export interface FormatFlags {
  format?: OutputFormat;
  output?: string;
  verbose?: boolean;
  title?: string;
}

export function withComparisonOptions(command: Command): Command {
  return command
    .option('--ignore <rule>', 'hide differences, as Type[.Property][/key] with * and ?; may be repeated', repeatable)
    .option('--ignore-file <file>', 'a file of such rules (default: .revdscignore)')
    .option('--no-ignore-file', 'read no file of rules')
    .option(
      '--map <OLD=NEW>',
      'rename a host, domain or other word before comparing; may be repeated. With diff, auto finds them',
      repeatable,
    )
    .option('--sign-in', 'compare sign-in properties too, such as Credential and PsDscRunAsCredential');
}

export function withReportFile(command: Command): Command {
  return command.option('-o, --output <file>', 'write the report to a file').hook('preAction', async () => {
    const { output, format, desired = [] } = command.opts<FormatFlags & { desired?: string }>();
    if (output === undefined && format === 'xlsx') command.error('error: a workbook needs a file; add -o <name>.xlsx');
    if (output === undefined) return;
    const { sameFile } = await import('../io/file-names.js');
    if ([command.args, desired].flat().some((source) => sameFile(source, output)))
      command.error(`error: ${output}: is a source; choose another file for the report`);
  });
}

/** `output: false` is for a command whose `-o` means something else. */
export function withFormatOptions(command: Command, { output = true } = {}): Command {
  const fallback = output ? 'by the ending of --output, or text' : 'text';
  const formats = output ? [...REPORT_FORMATS, 'xlsx'] : REPORT_FORMATS;
  command.addOption(new Option('--format <format>', `how to report (default: ${fallback})`).choices(formats));
  if (output) withReportFile(command);
  return command
    .option('--title <text>', "the report's heading")
    .option('--verbose', 'do not shorten long lists and texts');
}

const ENDINGS: Record<string, OutputFormat> = {
  json: 'json',
  md: 'markdown',
  html: 'html',
  htm: 'html',
  csv: 'csv',
  xml: 'junit',
  xlsx: 'xlsx',
};

export function formatOf({ format, output }: FormatFlags): OutputFormat {
  return (
    format ?? Object.entries(ENDINGS).find(([ending]) => output?.toLowerCase().endsWith(`.${ending}`))?.[1] ?? 'text'
  );
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM, GIT_PAGER_IN_USE } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR
    ? !/^(0|false)$/.test(FORCE_COLOR)
    : (process.stdout.isTTY || GIT_PAGER_IN_USE === 'true') && TERM !== 'dumb';
}

/** Prints a report, or writes it to `--output`, in the format that the flags ask for. */
export async function deliver(
  run: Run,
  flags: FormatFlags,
  render: (format: OutputFormat, options: RenderOptions) => Content | Promise<Content>,
): Promise<void> {
  const { output, verbose, title } = flags;
  const { concernFinder } = await import('../engine/compare/concerns.js');
  let finder: RenderOptions['concernOf'];
  const concernOf: typeof finder = (change) =>
    (finder ??= concernFinder(run.registry.platforms.flatMap(({ concerns }) => concerns ?? [])))(change);
  const content = await render(formatOf(flags), {
    color: output === undefined && wantsColor(),
    verbose,
    title,
    concernOf,
  });
  if (output === undefined)
    return run.print(formatOf(flags) === 'json' ? (await import('./piped-json.js')).pipedJson(content) : content);
  const { writeFiles } = await import('../io/output.js');
  await writeFiles([{ path: output, content }], { diagnostics: run.diagnostics });
  run.note(`Wrote ${output}`);
}
