// What a spreadsheet does to a table that is opened and saved in it, and the slips of those who edit one.
import { showValue } from '../../model/coerce.js';
import { nearestName } from '../../model/problems.js';
import { soundsSecret } from '../../model/schema.js';
import { isObject, type JsonObject } from '../../model/values.js';
import type { Table } from '../../platform/readers.js';
import { columnKey } from './columns.js';

const TRUE =
  'wahr vrai verdadero vero verdadeiro waar sant sand sann tosi prawda pravda igaz doğru истина αληθες αληθές';
const FALSE =
  'falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis yanliş yanlış ложь ψευδες ψευδές';
const BOOLEANS = new Map([
  ...TRUE.split(' ').map((word) => [word, 'True'] as const),
  ...FALSE.split(' ').map((word) => [word, 'False'] as const),
]);

/** Excel saves true and false in its own language. Any other value is returned as it is. */
export function inEnglish<Cell>(cell: Cell): Cell | string {
  return (typeof cell === 'string' && BOOLEANS.get(cell.trim().toLowerCase())) || cell;
}

const DAMAGE = [
  {
    pattern: /^-?\d(?:[.,]\d+)?E\+\d{2,3}$/,
    cause: 'a long number that a spreadsheet has rounded; import that column as text',
  },
  {
    pattern:
      /^(?:#[¡¿]?\p{Lu}[\p{Lu}/0_.]+[!?]|#(?:N\/[ABD]|NV|Н\/Д|SAKNAS|I\/T|YOK|GETTING_DATA)|(?:Err|Fehler):5\d\d)$/u,
    cause: "a formula's error, as a spreadsheet takes text that starts with = + or - for a formula",
  },
  { pattern: /^#{5,}$/, cause: 'what a spreadsheet shows where it cannot show the value' },
];

/** Warns once for each column and kind of damage. It is no error, as the source may really hold such a value. */
export function warnOfDamage({ file, rows, placeOf, diagnostics }: Table): void {
  rows.forEach((row, position) => {
    for (const [column, cell] of Object.entries(row as JsonObject)) {
      const damage = DAMAGE.find(({ pattern }) => pattern.test(cell as string));
      if (!damage) continue;
      const message = `${column} is ${soundsSecret(column) ? '' : `${showValue(cell)}, `}${damage.cause}`;
      diagnostics.warnOnce(`${file} ${column} ${damage.cause}`, message, () => placeOf(position));
    }
  });
}

const letters = (name: string): string => [...name].sort().join('');

/** One slip of the hand, or two in a long name. Real attributes differ more, as `MemberOf` and `Members` do. */
function isSlip(written: string, known: string): boolean {
  if (known.length < 5) return false;
  const allowed = written.length > 12 || letters(written) === letters(known) ? 2 : 1;
  return nearestName(written, [known], allowed) !== undefined;
}

/** Warns of each column that is nearly one of those that are read, where the table lacks that one. */
export function warnOfMisspelling({ file, rows, diagnostics }: Table, read: readonly string[]): void {
  const columns = isObject(rows[0]) ? Object.keys(rows[0]) : [];
  const [present, known] = [columns, read].map((names) => new Set(names.map(columnKey)));
  const missing = read.filter((name) => !present!.has(columnKey(name)));
  for (const column of columns.filter((name) => !known!.has(columnKey(name)))) {
    const meant = missing.find((name) => isSlip(columnKey(column), columnKey(name)));
    if (meant) diagnostics.warn(`the column ${column} is not known; did you mean ${meant}?`, { file });
  }
}
