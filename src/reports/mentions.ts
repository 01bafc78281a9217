// The result of `find`.
import { stringifyJson } from '../formats/json.js';
import { groupBy } from '../model/groups.js';
import { BRIEF, clip, counted, visible } from './show.js';
import { writeCsv } from './writers/csv.js';

/** An item of `find --format json`. */
export interface Mention {
  type: string;
  node: string | null;
  key: string;
  /** The property, with dots into nested instances. */
  path: string;
  /** Of a list, only the item that holds the text. */
  value: string;
}

/** A long value is cut around the text that was looked for. */
function mentionLines(mentions: readonly Mention[], text: string): string[] {
  const start = text.split(/[*?]/).find(Boolean)?.toLowerCase() ?? '';
  const excerpt = (value: string): string =>
    clip(value, BRIEF.characters, Math.max(0, value.toLowerCase().indexOf(start) - BRIEF.characters / 4));
  const byInstance = groupBy(mentions, ({ type, key, node }) => `${type} ${key}${node === null ? '' : ` on ${node}`}`);
  const lines = [...byInstance].flatMap(([instance, found]) => [
    visible(instance),
    ...found.map(({ path, value }) => visible(`    ${path}: ${excerpt(value)}`)),
  ]);
  return [...lines, `${counted(mentions.length, 'mention')} in ${counted(byInstance.size, 'instance')}.`];
}

export function renderMentions(mentions: readonly Mention[], text: string, format: string): Iterable<string> {
  if (format === 'json') return [stringifyJson(mentions)];
  if (format !== 'csv') return mentionLines(mentions, text).map((line) => `${line}\n`);
  const rows = mentions.map(({ type, node, key, path, value }) => [type, node, key, path, value]);
  return writeCsv([['Type', 'Node', 'Key', 'Property', 'Value'], ...rows]);
}
