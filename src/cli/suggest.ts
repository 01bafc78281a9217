// What may come next on a command line. With no suggestion, a shell offers file names.
import type { Argument, Command, Option } from 'commander';
import { respell } from './spelling.js';

export interface Suggestion {
  word: string;
  description?: string;
}

const WORD = /(?:"[^"]*"?|'[^']*'?|\\ |[^\s"'])+/g;
/** The arguments and flags whose value is, or starts with, a resource type. */
const TAKES_TYPE = /^((get|resources) type|\w+ (include|exclude|ignore|accept))$/;

function optionsOf(command: Command): Option[] {
  const help = command.createHelp();
  return [...help.visibleOptions(command), ...help.visibleGlobalOptions(command)];
}

/** Follows the words that are complete: to a command, its count of arguments, and a flag that awaits its value. */
function follow(program: Command, words: string[]): { command: Command; given: number; awaiting?: Option } {
  let [command, given] = [program, 0];
  let awaiting: Option | undefined;
  for (const word of words) {
    const subcommand = command.commands.find((candidate) => candidate.name() === word);
    if (awaiting) awaiting = undefined;
    else if (/^-./.test(word))
      awaiting = optionsOf(command).find(({ long, short, required }) => required && [long, short].includes(word));
    else if (subcommand) [command, given] = [subcommand, 0];
    else given++;
  }
  return { command, given, awaiting };
}

async function valuesOf(command: Command, taker: Argument | Option | undefined, typed: string): Promise<string[]> {
  if (!taker) return [];
  if (taker.argChoices) return taker.argChoices;
  const list = /^any of ([\w,]+)/.exec(taker.description)?.[1];
  if (list) return list.split(',').map((item) => typed.replace(/[^,]*$/, item));
  if (!TAKES_TYPE.test(`${command.name()} ${taker.name()}`)) return [];
  // Without plugins, as pressing Tab should run nobody's code.
  return (await (await import('../sources/create-registry.js')).createRegistry()).names();
}

async function candidates(program: Command, words: string[], typed: string): Promise<Suggestion[]> {
  const { command, given, awaiting } = follow(program, words);
  if (!awaiting && typed.startsWith('-'))
    return optionsOf(command).map(({ long, description }) => ({ word: long!, description }));
  if (!awaiting && command.commands.length > 0)
    return command.commands.map((one) => ({ word: one.name(), description: one.summary() || one.description() }));
  const values = await valuesOf(command, awaiting ?? command.registeredArguments[given], typed);
  return values.map((word) => ({ word }));
}

/** `line` runs from the program's name to the cursor. */
export async function suggest(program: Command, line: string): Promise<Suggestion[]> {
  // The mark gives an empty last word a place.
  const [, ...words] = `${line}\0`.match(WORD)!;
  const typed = words.pop()?.slice(0, -1) ?? '';
  const all = await candidates(program, respell(program, words), typed);
  return all.filter(({ word }) => word.toLowerCase().startsWith(typed.toLowerCase()));
}
