// The state of the picker, apart from the terminal: which rows show, and which flags the checked ones stand for.
import { quote } from '../../formats/script/quote.js';
import type { Branch } from '../../jobs/tree.js';
import { groupBy } from '../../model/groups.js';

export interface Row {
  branch: Branch;
  depth: number;
  /** The branches around it, outermost first. */
  above: readonly Branch[];
}

export type Picked = Partial<Record<'node' | 'under' | 'include', string[]>>;

export function allRows(branches: readonly Branch[], above: readonly Branch[] = []): Row[] {
  return branches.flatMap((branch) => [
    { branch, depth: above.length, above },
    ...(branch.children.length > 0 ? allRows(branch.children, [...above, branch]) : []),
  ]);
}

/** Without a search, the rows in open branches. With one, all that hold its text, and the branches around them. */
export function shownRows(rows: readonly Row[], open: ReadonlySet<Branch>, search: string): Row[] {
  if (search === '') return rows.filter(({ above }) => above.every((branch) => open.has(branch)));
  const found = rows.filter((row) => isFound(row, search));
  const shown = new Set(found.flatMap(({ branch, above }) => [...above, branch]));
  return rows.filter(({ branch }) => shown.has(branch));
}

export const isFound = ({ branch }: Row, search: string): boolean =>
  branch.label.toLowerCase().includes(search.toLowerCase());

export const isChecked = ({ branch, above }: Row, checked: ReadonlySet<Branch>): boolean =>
  checked.has(branch) || above.some((one) => checked.has(one));

/** Checks a row with all in it, or unchecks it. To uncheck a part of a checked branch leaves its other parts checked. */
export function toggled(row: Row, checked: ReadonlySet<Branch>): Set<Branch> {
  const result = new Set(checked);
  for (const { branch } of allRows([row.branch])) result.delete(branch);
  if (!isChecked(row, checked)) return result.add(row.branch);
  for (const branch of row.above) {
    if (!result.delete(branch)) continue;
    for (const child of branch.children) result.add(child);
  }
  result.delete(row.branch);
  return result;
}

const choicesIn = (branch: Branch): Branch[] => (branch.choice ? [branch] : branch.children.flatMap(choicesIn));

const byFlag = (checked: ReadonlySet<Branch>): [keyof Picked, Branch[]][] => [
  ...groupBy([...checked].flatMap(choicesIn), ({ choice }) => choice!.flag),
];

export function pickedOf(checked: ReadonlySet<Branch>): Picked {
  return Object.fromEntries(
    byFlag(checked).map(([flag, branches]) => [flag, branches.map(({ choice }) => choice!.value)]),
  );
}

/** Values of one flag add up, and different flags narrow each other. */
export function countChosen(checked: ReadonlySet<Branch>): number {
  const [first, ...others] = byFlag(checked).map(([, branches]) => new Set(branches.flatMap((one) => one.instances)));
  return [...(first ?? [])].filter((instance) => others.every((set) => set.has(instance))).length;
}

/** A word as a shell reads it. Double quotes serve cmd, PowerShell and Unix alike, unless one would expand the word. */
function typed(word: string): string {
  if (/^[\w:./][\w:./-]*$/.test(word)) return word;
  if (!/["$`!“”„]|\\(\\|$)/.test(word)) return `"${word}"`;
  return process.platform === 'win32' ? quote(word) : `'${word.replaceAll("'", "'\\''")}'`;
}

export function flagsText(picked: Picked): string {
  return Object.entries(picked)
    .flatMap(([flag, values]) => values.map((value) => `--${flag} ${typed(value)}`))
    .join(' ');
}
