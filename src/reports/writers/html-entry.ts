// One entry of a page. It is no template, as a report may have millions of rows and a template took most of its time.
import { memoised } from '../../model/groups.js';
import type { Entry } from '../view.js';

/** A cell in three parts, of which the middle is marked. */
export interface MarkedCell {
  style?: string;
  span?: number;
  before: string;
  marked?: string;
  after?: string;
}

export interface EntryRow {
  /** Further rows of one property have none. */
  head?: { label: string; span?: number; remark?: string };
  cells: MarkedCell[];
}

export interface EntryHead extends Pick<Entry, 'key' | 'node' | 'remark' | 'folded'>, Partial<Pick<Entry, 'kind'>> {
  group: string;
  concern?: string;
  workload?: string;
}

const SPECIAL = /[&<>"'`=]/;
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
  '`': '&#x60;',
  '=': '&#x3D;',
};

/** As Handlebars escapes the rest of the page. */
function escaped(text: string): string {
  let at = text.search(SPECIAL);
  if (at < 0) return text;
  let [result, done] = ['', 0];
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const entity = code <= 62 || code === 96 ? ENTITIES[text[at]!] : undefined;
    if (entity === undefined) continue;
    result += text.slice(done, at) + entity;
    done = at + 1;
  }
  return result + text.slice(done);
}

const aside = (text: string | null | undefined, lead = ''): string =>
  text ? ` <small>${lead}${escaped(text)}</small>` : '';

const badge = (style: string, text: string): string => `<span class="badge ${style}">${escaped(text)}</span> `;

function cellHtml({ style, span, before, marked, after }: MarkedCell): string {
  const text = escaped(before) + (marked ? `<mark>${escaped(marked)}</mark>` : '') + (after ? escaped(after) : '');
  return `<td${style ? ` class="${style}"` : ''}${span ? ` colspan="${span}"` : ''}>${text}</td>`;
}

export function rowHtml({ head, cells }: EntryRow): string {
  const span = head?.span ? ` rowspan="${head.span}"` : '';
  const label = head ? `<th${span}>${escaped(head.label)}${aside(head.remark)} </th>` : '';
  return `<tr>${label}${cells.map(cellHtml).join('')}</tr>\n`;
}

const settingStart = memoised((label: string) => `<tr><th>${escaped(label)} </th><td>`);

/** A row with one plain value. */
export const settingHtml = (label: string, value: string): string =>
  `${settingStart(label)}${escaped(value)}</td></tr>\n`;

/** `rows` is HTML already. */
export function entryHtml(
  { group, kind, concern, workload, key, node, remark, folded }: EntryHead,
  rows: string,
): string {
  const badges =
    (kind ? badge(kind.tone, kind.label) : '') +
    (concern ? badge('concern', concern) : '') +
    (workload ? badge('plain', workload) : '');
  return (
    `<details class="entry" data-group="${escaped(group)}" data-kind="${escaped(kind?.label ?? '')}"${folded ? '' : ' open'}>` +
    `<summary>${badges}<b>${escaped(group)}</b> <code>${escaped(key)}</code>${aside(node, 'on ')}${aside(remark)}</summary>` +
    `<table class="values">\n${rows}</table></details>\n`
  );
}
