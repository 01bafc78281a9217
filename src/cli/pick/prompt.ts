import {
  createPrompt,
  isDownKey,
  isEnterKey,
  isSpaceKey,
  isUpKey,
  useKeypress,
  useMemo,
  useRef,
  useState,
} from '@inquirer/core';
import type { Branch } from '../../jobs/tree.js';
import { clip, counted, figure, visible } from '../../reports/show.js';
import {
  allRows,
  countChosen,
  isChecked,
  isFound,
  pickedOf,
  shownRows,
  toggled,
  type Picked,
  type Row,
} from './choice.js';

const PAGE = 15;
const LONGEST_LABEL = 100;
const HELP = 'Type to search. Arrows move, open and close. Space checks. Enter ends.';

interface State {
  search: string;
  at: number;
  open: ReadonlySet<Branch>;
  checked: ReadonlySet<Branch>;
  refused?: boolean;
}

/** Only ASCII, as the console of Windows PowerShell lacks most other marks. */
function lineOf(row: Row, isActive: boolean, { open, checked, search }: State): string {
  const { branch, depth } = row;
  const fold = branch.children.length === 0 ? ' ' : search !== '' || open.has(branch) ? '-' : '+';
  const box = isChecked(row, checked) ? '[x]' : '[ ]';
  const label = clip(visible(branch.label), LONGEST_LABEL);
  return `${isActive ? '>' : ' '} ${'  '.repeat(depth)}${fold} ${box} ${label} (${figure(branch.instances.length)})`;
}

function statusOf(chosen: number, { checked, refused }: State): string {
  if (chosen > 0) return `${counted(chosen, 'instance')} chosen.`;
  if (checked.size > 0) return 'No instance is chosen, as servers, places and types narrow each other.';
  return refused ? 'Check something with Space first, or leave with Ctrl-C.' : 'Nothing is checked yet.';
}

/** A searchable tree with counts and check boxes. */
export const treePrompt = createPrompt<Picked, { tree: readonly Branch[] }>(({ tree }, done) => {
  const rows = useMemo(() => allRows(tree), [tree]);
  const [state, setState] = useState<State>({ search: '', at: 0, open: new Set(tree), checked: new Set() });
  const { search, at, open, checked } = state;
  const shown = useMemo(() => shownRows(rows, open, search), [rows, open, search]);
  const chosen = useMemo(() => countChosen(checked), [checked]);
  const top = useRef(0);

  useKeypress((key, readline) => {
    const row = shown[at];
    const move = (by: number): Partial<State> => ({ at: Math.max(0, Math.min(shown.length - 1, at + by)) });
    let change: Partial<State> = {};
    if (isEnterKey(key) && chosen > 0) return done(pickedOf(checked));
    else if (isEnterKey(key)) change = { refused: true };
    else if (isUpKey(key) || isDownKey(key)) change = move(isUpKey(key) ? -1 : 1);
    else if (key.name === 'pageup' || key.name === 'pagedown') change = move(key.name === 'pageup' ? -PAGE : PAGE);
    else if (isSpaceKey(key)) change = row ? { checked: toggled(row, checked) } : {};
    else if (key.name === 'right') change = row ? { open: new Set(open).add(row.branch) } : {};
    else if (key.name === 'left') change = { open: new Set([...open].filter((branch) => branch !== row?.branch)) };
    else if (key.name === 'escape') change = { search: '', at: 0 };
    else if (readline.line.trim() !== search) {
      const text = readline.line.trim();
      const first = shownRows(rows, open, text).findIndex((one) => isFound(one, text));
      change = { search: text, at: Math.max(first, 0) };
    }
    // The keys that steer have changed the line of input too, which is to hold the search alone.
    readline.clearLine(0);
    readline.write(change.search ?? search);
    setState({ ...state, ...change });
  });

  top.current = Math.min(Math.max(top.current, at - PAGE + 1), at, Math.max(shown.length - PAGE, 0));
  const page = shown.slice(top.current, top.current + PAGE).map((row) => lineOf(row, row === shown[at], state));
  const rest = shown.length - top.current - page.length;
  const lines = [
    ...(page.length > 0 ? page : ['  Nothing holds this text.']),
    ...(rest > 0 ? [`  ... and ${figure(rest)} more`] : []),
    statusOf(chosen, state),
    HELP,
  ];
  return [`Choose a part. Search: ${search}`, lines.join('\n')];
});
