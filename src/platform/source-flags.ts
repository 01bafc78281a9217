import type { SourceFlag } from './command-line.js';

export function optionName({ usage }: SourceFlag): string {
  return /[\w-]+/.exec(usage.slice(2))![0].replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
