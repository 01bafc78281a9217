// What the text, Markdown, HTML and JUnit writers take, whether it shows a comparison, a matrix or findings.
// All its text is ready to be read, but is not yet escaped for any format.

export type Tone = 'added' | 'removed' | 'changed' | 'plain';

/** A kind of entry, such as "added" or "warning". */
export interface Kind {
  label: string;
  /** The label's plural, if it is a noun. */
  plural?: string;
  sign: string;
  tone: Tone;
}

/** `…` stands for what is not shown. */
export interface Line {
  sign: '+' | '-' | ' ' | '…';
  text: string;
}

export interface Cell {
  text: string;
  /** The text is not a value, but says that there is none. */
  blank?: boolean;
  /** The value differs from the one that most sources have. */
  odd?: boolean;
}

/** A row has a cell for each source, or the lines that differ between two, or only a remark. */
export interface Detail {
  label: string;
  cells?: Cell[];
  lines?: Line[];
  /** The lengths of two lists, shown so that nobody takes their changed items for the whole lists. */
  sizes?: string;
  /** The second cell is what the first should be. */
  isDrift?: boolean;
  remark?: string;
}

export interface Entry {
  kind: Kind;
  key: string;
  node: string | null;
  remark?: string;
  details: Detail[];
  /** The details are the instance's properties, and not differences. */
  folded?: boolean;
}

export interface Group {
  name: string;
  /** The number of entries of each kind, in the order of the view's kinds. */
  counts: number[];
  /** The number of instances with nothing to report. */
  same: number;
  /** Why its entries come first: `Privileges`. */
  concern?: string;
  /** The part of an organization that its type belongs to. The groups of one workload follow each other. */
  workload?: string;
  /** Made on demand, so that a large report is never in memory whole. */
  entries(): Iterable<Entry>;
}

export interface Notice {
  text: string;
  /** Set if the notice says that a type was not compared. */
  type?: string;
  /** What the notice reports makes the command exit with 1. */
  fails?: boolean;
  /** The notice is only for information: it does not mean that anything was left out of the comparison. */
  hint?: boolean;
}

interface Mark {
  sign: string;
  label: string;
  tone?: Tone;
}

/** Tables with a mark for each pair of a row and a column. */
export interface Grid {
  tables: { columns: string[]; rows: { group: string; key: string; marks: Mark[] }[] }[];
  legend: Mark[];
}

export interface View {
  title: string;
  /** The sources whose values stand side by side; none for findings. */
  columns: readonly string[];
  /** The sources in full, where the columns have only their names. */
  sources?: readonly string[];
  /** What the groups are: "Type" or "Check". */
  groupedBy: string;
  kinds: Kind[];
  groups: Group[];
  /** Entries to show before all others. `groups` count them, but do not list them again. */
  first?: Group[];
  notices: Notice[];
  /** Servers against settings, which only HTML has room for. */
  grid?: Grid;
  /** The result in a sentence. */
  verdict: string;
  /** The number of instances with nothing to report. */
  same: number;
  clean: boolean;
}

export const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

export const withEntries = ({ groups }: View): Group[] => groups.filter(({ counts }) => total(counts) > 0);

export const inReadingOrder = (view: View): Group[] => [...(view.first ?? []), ...withEntries(view)];

export const entryName = ({ key, node }: Pick<Entry, 'key' | 'node'>): string =>
  node === null ? key : `${key} on ${node}`;
