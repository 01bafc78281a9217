import { distance } from 'fastest-levenshtein';
import { withhold } from './secrets/text.js';

export interface Place {
  file: string;
  line?: number;
  column?: number;
  /** A JSON path. It is printed as the subject of the message: `resources.Printer[3].Copies is "two"`. */
  path?: string;
}

export interface Problem {
  message: string;
  place?: Place;
}

function formatPosition({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function formatPlace(place: Place): string {
  return place.path ? `${formatPosition(place)}: ${place.path}` : formatPosition(place);
}

export function formatProblem({ message, place }: Problem): string {
  if (!place) return withhold(message);
  return `${withhold(formatPlace(place))}${place.path ? '' : ':'} ${withhold(message)}`;
}

export function childPath(path: string | undefined, step: string | number): string {
  if (typeof step === 'number') return `${path ?? ''}[${step}]`;
  if (!/^[\w$-]+$/.test(step)) return `${path ?? ''}[${JSON.stringify(step)}]`;
  return path ? `${path}.${step}` : step;
}

/** Any fault that is the input's or the user's, as opposed to a bug. It never holds a secret. */
export class RevdscError extends Error {
  override readonly name = 'RevdscError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]);
  constructor(message: string, place?: Place);
  constructor(cause: string | readonly Problem[], place?: Place) {
    const problems = typeof cause === 'string' ? [{ message: cause, place }] : cause;
    super(problems.slice(0, 100).map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

/** Gathers problems, so that one run reports all of them. */
export class Diagnostics {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly #groups = new Map<
    string,
    { warning: Problem; message: string; repeats: number; subjects: WeakSet<object> }
  >();

  error(message: string, place?: Place): void {
    this.errors.push({ message, place });
  }

  warn(message: string, place?: Place): void {
    this.warnings.push({ message, place });
  }

  /** Gives the first warning of a group in full and counts the rest, each `subject` once. */
  warnOnce(group: string, message: string, place?: () => Place | undefined, subject: object = {}): void {
    const seen = this.#groups.get(group);
    if (seen?.subjects.has(subject)) return;
    if (seen) {
      seen.subjects.add(subject);
      seen.warning.message = `${seen.message} (and ${++seen.repeats} more like it)`;
      return;
    }
    const warning = { message, place: place?.() };
    this.#groups.set(group, { warning, message, repeats: 0, subjects: new WeakSet([subject]) });
    this.warnings.push(warning);
  }

  /** Records a `RevdscError`, at `place` where it names none. Anything else is a bug and is thrown on. */
  absorb(error: unknown, place?: Place): void {
    if (!(error instanceof RevdscError)) throw error;
    for (const problem of error.problems) this.error(problem.message, problem.place ?? place);
  }

  throwIfFailed(): void {
    if (this.errors.length > 0) throw new RevdscError(this.errors.splice(0));
  }
}

/** The candidate closest to a misspelt name, if any is within `maxEdits`. */
export function nearestName(name: string, candidates: Iterable<string>, maxEdits = Infinity): string | undefined {
  const wanted = name.toLowerCase().slice(0, 200);
  let nearest: string | undefined;
  let least = maxEdits + 1;
  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : `; did you mean ${nearest}?`;
}
