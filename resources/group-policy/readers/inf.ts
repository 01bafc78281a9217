// The syntax of a security template: sections of lines, in which quotes protect commas, semicolons and equals signs.
import { RevdscError, type Place } from '../../../src/kit.js';

export interface Line {
  section: string;
  /** Undefined for a line that is only a list, as those of `[File Security]` are. */
  key?: string;
  /** Without their quotes. Nothing after the equals sign is one empty item. */
  items: string[];
  place: Place;
}

const TOKEN = /"(?:[^"]|"")*"|[^",;=]+|[",;=]/g;

function itemOf(tokens: readonly string[]): string {
  const texts = tokens.map((token, at) => {
    if (token.startsWith('"')) return token.slice(1, -1).replaceAll('""', '"');
    const text = at === 0 ? token.trimStart() : token;
    return at === tokens.length - 1 ? text.trimEnd() : text;
  });
  return texts.join('');
}

function parseLine(text: string, place: Place): Pick<Line, 'key' | 'items'> {
  const items: string[][] = [[]];
  let key: string | undefined;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ';') break;
    if (token === '"') throw new RevdscError('has a quotation mark that is never closed', place);
    if (token === ',') items.push([]);
    else if (token === '=' && key === undefined && items.length === 1) key = itemOf(items[0]!.splice(0));
    else items.at(-1)!.push(token);
  }
  return { key, items: items.map(itemOf) };
}

export function* parseInf(text: string, file: string): Iterable<Line> {
  let section: string | undefined;
  for (const [at, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.trim();
    const place = { file, line: at + 1 };
    if (line === '' || line.startsWith(';')) continue;
    if (line.includes('\0')) throw new RevdscError('is damaged: it has a zero character', place);
    if (line.startsWith('[')) {
      section = /^\[([^\]]+)\]\s*(;|$)/.exec(line)?.[1]!.trim();
      if (section === undefined)
        throw new RevdscError('is no whole heading; expected one such as [System Access]', place);
    } else if (section === undefined) throw new RevdscError('stands before the first section of the template', place);
    // A description is free text.
    else if (!/^Profile Description$/i.test(section)) yield { section, ...parseLine(line, place), place };
  }
}
