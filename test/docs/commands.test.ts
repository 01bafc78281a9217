import type { Command, Option } from 'commander';
import { expect, it } from 'vitest';
import { createProgram } from '../../src/cli/program.js';

const withDescendants = (command: Command): Command[] => [command, ...command.commands.flatMap(withDescendants)];
const titleOf = (command: Command): string => (command.parent ? `${titleOf(command.parent)} ` : '') + command.name();
const prose = (text: string) => text.replace(/[|<*[]/g, '\\$&').replace(/^[a-z]/, (letter) => letter.toUpperCase());

function examplesOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => void (help += text) }).outputHelp();
  return /^Examples?:\n((?: {2}.+\n)+)/m.exec(help)![1]!.replace(/^ +/gm, '');
}

function rowOf({ flags, description, argChoices }: Option) {
  const choices = argChoices ? `. One of ${argChoices.map((choice) => `\`${choice}\``).join(', ')}` : '';
  return `| \`${flags.replaceAll('|', '\\|')}\` | ${prose(description)}${choices} |\n`;
}

function sectionOf(command: Command) {
  const described = command.registeredArguments.filter(({ description }) => description);
  const rows = [
    ...described.map((argument) => `| \`<${argument.name()}>\` | ${prose(argument.description)} |\n`),
    ...command.options.filter(({ hidden }) => !hidden).map(rowOf),
  ];
  return [
    `## ${titleOf(command)}\n`,
    `${prose(command.description()).replace(/\.?$/, '.')}\n`,
    `\`\`\`text\n${titleOf(command)} ${command.usage()}\n\`\`\`\n`,
    ...(rows.length > 0 ? [`| Argument or flag | Meaning |\n| --- | --- |\n${rows.join('')}`] : []),
    `\`\`\`powershell\n${examplesOf(command)}\`\`\`\n`,
  ].join('\n');
}

it('docs/reference/commands.md lists the commands as they are', async () => {
  const program = createProgram();
  const contents = program.commands.map((command) => `[${command.name()}](#revdsc-${command.name()})`);
  const page = `# Commands

<!-- Generated from the command line: npx vitest run test/docs/commands.test.ts -u -->

This page has what \`revdsc <command> --help\` prints. The flags of the first section work on every command. The exit status is 0 when all
is fine, 1 for differences, drift or findings, and 2 for any error. Results go to standard output, and messages to standard error.

${contents.join(', ')}

${withDescendants(program).map(sectionOf).join('\n')}`;
  await expect(page).toMatchFileSnapshot('../../docs/reference/commands.md');
});
