// The examples and words that platforms give to the help of revdsc's own commands.
import type { Command } from 'commander';
import { platforms } from '../../resources/index.js';
import type { HelpWords } from '../platform/command-line.js';

/** "a, b or c". */
export function inWords(words: readonly string[], conjunction: 'and' | 'or'): string {
  return [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

export function wordsFor(place: keyof HelpWords): string[] {
  return platforms.flatMap(({ cli }) => cli?.words?.[place] ?? []);
}

function pathOf(command: Command): string[] {
  return command.parent ? [...pathOf(command.parent), command.name()] : [];
}

export function withPlatformExamples(command: Command, own: readonly string[]): string[] {
  const path = pathOf(command).join(' ');
  const added = platforms.flatMap(({ cli }) => Object.entries(cli?.examples?.[path] ?? {}));
  const examples = [...own];
  for (const [place, example] of added.sort(([a], [b]) => Number(a) - Number(b)))
    examples.splice(Number(place) - 1, 0, example);
  return examples;
}
