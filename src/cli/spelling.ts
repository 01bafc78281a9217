// Windows takes commands in any letter case, and PowerShell writes `--what-if` as `-WhatIf`. Loaded on every start.
import type { Command, Option } from 'commander';

/** PowerShell takes the dashes of a word processor for hyphens. It puts a colon before a value that is attached. */
const FLAG = /^(--?|[–—])([a-z][a-z\d-]*)(?:([:=])([^]*))?$/i;

const squeezed = (name: string): string => name.replaceAll('-', '').toLowerCase();

/** The flags that a command takes, with those of the commands above it. */
function optionsOf(command: Command): Option[] {
  const own = [...command.options, ...command.createHelp().visibleOptions(command)];
  return command.parent ? [...own, ...optionsOf(command.parent)] : own;
}

function asChoice(word: string, choices: readonly string[] = []): string {
  return choices.includes(word) ? word : (choices.find((one) => one.toLowerCase() === word.toLowerCase()) ?? word);
}

function optionNamed(name: string, dashes: string, options: readonly Option[]): Option | undefined {
  if (name.length > 1) return options.find(({ long = '' }) => squeezed(long) === squeezed(name));
  // `-O` may stand for `-o`. But whoever types `-v` for more detail does not want `-V`, the version.
  const isMeant = ({ short, required }: Option): boolean => short === `-${required ? name.toLowerCase() : name}`;
  return dashes === '--' ? undefined : options.find(isMeant);
}

/** `-WhatIf:$false` arrives as `False` from PowerShell, and as it was typed from any other shell. */
function isSwitchedOn(value: string, typed: string, command: Command): boolean {
  if (/^(\$?true|1)$/i.test(value)) return true;
  if (/^(\$?false|0)$/i.test(value)) return false;
  return command.error(`error: ${typed} takes $true or $false after its colon`);
}

/** Takes a flag's value from `rest` if it stands there, so that it is never taken for a flag or a command. */
function respellFlag(word: string, rest: string[], command: Command): string[] {
  const [, dashes, name, joiner, attached] = FLAG.exec(word) ?? [];
  if (!dashes || !name) return [word];
  const options = optionsOf(command);
  const option = optionNamed(name, dashes, options);
  if (!option) {
    // Left as it is, an unknown `-Verbose` would be read as `-V`, print the version and pass for a success.
    const isShortWithValue = options.some(({ short, required }) => required && word.startsWith(short ?? '\0'));
    const isWord = dashes !== '--' && name.length > 1 && !isShortWithValue;
    return [isWord ? `--${name.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase()}` : word];
  }
  // `-o=x` has always named the folder `=x`.
  if (joiner === '=' && name.length === 1) return [word];
  const flag = option.long ?? option.short!;
  const takesNext = joiner ? joiner === ':' && attached === '' : option.required;
  const value = takesNext ? rest.shift() : attached;
  if (value === undefined) return joiner === ':' && !option.required ? [word] : [flag];
  if (takesNext && option.required) return [flag, asChoice(value, option.argChoices)];
  if (option.required || option.optional) return [`${flag}=${asChoice(value, option.argChoices)}`];
  return joiner === '=' ? [word] : isSwitchedOn(value, dashes + name, command) ? [flag] : [];
}

/** A command line with its commands, flags and choices as the program spells them. All other words stay as they are. */
export function respell(program: Command, typed: readonly string[]): string[] {
  const [rest, words] = [[...typed], [] as string[]];
  let [command, given] = [program, 0];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...words, word, ...rest];
    if (word === '/?' || word === '-?') words.push('--help');
    else if (/^-./.test(word) || FLAG.test(word)) words.push(...respellFlag(word, rest, command));
    else if (command.commands.length === 0)
      words.push(asChoice(word, command.registeredArguments[given++]?.argChoices));
    else {
      const name = asChoice(word, ['help', ...command.commands.map((one) => one.name())]);
      command = command.commands.find((one) => one.name() === name) ?? command;
      words.push(name);
    }
  }
  return words;
}
