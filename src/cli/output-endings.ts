import type { Command } from 'commander';

const BINARY_ENDING =
  /\.(pdf|xps|xl[st][xmb]?|do[ct][xm]?|ppt[xm]?|od[tsp]|rtf|vsdx?|png|jpe?g|gif|bmp|zip|7z|gz|tar|cab|wsp)$/i;

/** Text under the name of a binary format could not be opened, so an `-o` that names a file must not have such an ending. */
export function refuseBinaryEnding(command: Command): void {
  const { output, format } = command.opts<{ output?: string; format?: string }>();
  const flag = (name: string): Command['options'][number] | undefined =>
    command.options.find(({ long }) => long === name);
  if (output === undefined || !/<(file|dump)>/.test(flag('--output')!.flags)) return;
  const ending = BINARY_ENDING.exec(output)?.[1]?.toLowerCase();
  if (ending === undefined) return;
  const formats = flag('--format')?.argChoices ?? [];
  if (formats.includes(ending) && (format ?? ending) === ending) return;
  if (formats.includes(ending)) command.error(`error: ${output}: a .${ending} file cannot hold --format ${format}`);
  const advice = !formats.includes('html')
    ? 'choose another ending'
    : ending === 'pdf'
      ? 'write .html and print that from a browser'
      : 'use .html, .xlsx, .csv or .md';
  command.error(`error: ${output}: ${command.name()} cannot write a .${ending} file; ${advice}`);
}
