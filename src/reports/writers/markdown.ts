import { figure } from '../show.js';
import { entryName, inReadingOrder, total, withEntries, type Detail, type Entry, type View } from '../view.js';
import { block, code, prose, tableHead, tableRow } from './markdown-syntax.js';

/** A comment on GitHub holds 65,536 characters. */
const MOST_MARKDOWN_CHARACTERS = 60_000;

/** A `diff` block is coloured by the first character of each line. */
function diffLines({ label, cells, lines, remark }: Detail): string[] {
  const aside = remark ? `  (${remark})` : '';
  if (lines)
    return [
      `    ${label}:${aside}`,
      ...lines.map(({ sign, text }) => (sign === '…' ? `      … ${text}` : `${sign}     ${text}`)),
    ];
  if (!cells) return [`    ${label}: ${remark}`];
  return cells.flatMap(({ text }, side) =>
    text === '' ? [] : `${'-+'[side]}   ${label}: ${text}${side ? aside : ''}`,
  );
}

interface Layout {
  entry(entry: Entry): string;
  group(entries: string[]): string;
}

const PAIRS: Layout = {
  entry: (entry) =>
    [
      `${entry.kind.sign.replace('~', '!')} ${entryName(entry)}${entry.remark ? `  (${entry.remark})` : ''}`,
      ...entry.details.flatMap(diffLines),
    ].join('\n'),
  group: (entries) => block('diff', entries),
};

const LIST: Layout = {
  entry: ({ kind, key, details }) =>
    `- **${kind.label}** ${code(key)}\n${details.map(({ label, remark }) => `  - ${label}: ${prose(remark!)}\n`).join('')}`,
  group: (entries) => entries.join(''),
};

const matrixLayout = (columns: readonly string[]): Layout => ({
  entry: (entry) =>
    entry.details
      .map(({ label, remark, cells }, at) =>
        tableRow([
          at === 0 ? code(entryName(entry)) : '',
          code(label) + (remark ? ` (${prose(remark)})` : ''),
          ...cells!.map(({ text, blank, odd }) => (odd ? '**' : '') + (blank ? text : code(text)) + (odd ? '**' : '')),
        ]),
      )
      .join(''),
  group: (entries) => tableHead(['Instance', 'Property', ...columns.map(code)]) + entries.join(''),
});

function opening(view: View): string {
  const { title, columns, verdict, notices, groupedBy, kinds } = view;
  const counts = withEntries(view).map(({ name, counts }) =>
    tableRow([prose(name), ...counts.map((count) => (count ? figure(count) : ''))]),
  );
  const parts = [
    `## ${prose(title)}${columns.length > 0 ? ': ' : ''}${columns.map(code).join(columns.length === 2 ? ' → ' : ', ')}\n`,
    `**${prose(verdict)}**\n`,
    notices.map(({ text, fails }) => `- ${fails ? '**Warning:** ' : ''}${prose(text)}\n`).join(''),
    counts.length > 0
      ? tableHead([groupedBy, ...kinds.map(({ label }) => label[0]!.toUpperCase() + label.slice(1))]) + counts.join('')
      : '',
  ];
  return parts.filter(Boolean).join('\n');
}

/** Unless `whole`, it stops before it outgrows a comment on a pull request, and says how much is left. */
export function* writeMarkdown(view: View, whole = false): Iterable<string> {
  const layout = view.columns.length > 2 ? matrixLayout(view.columns) : view.columns.length === 2 ? PAIRS : LIST;
  const head = opening(view);
  yield head;
  let room = whole ? Infinity : MOST_MARKDOWN_CHARACTERS - head.length;
  let unshown = total(view.groups.flatMap(({ counts }) => counts));
  for (const group of inReadingOrder(view)) {
    const heading = `\n### ${[group.concern, group.workload, prose(group.name)].filter(Boolean).join(': ')}\n\n`;
    room -= heading.length + layout.group([]).length;
    const entries: string[] = [];
    for (const entry of group.entries()) {
      const text = layout.entry(entry);
      if ((room -= text.length + 1) < 0) break;
      entries.push(text);
    }
    unshown -= entries.length;
    if (entries.length > 0) yield heading + layout.group(entries);
    if (room < 0) break;
  }
  if (unshown > 0)
    yield `\n**${figure(unshown)} more not shown**, so that this fits a comment. Use \`--verbose\` or \`--format html\` for all.\n`;
}
