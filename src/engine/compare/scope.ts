import type { Hidden, Uncompared } from '../../model/comparison.js';
import type { Configuration, Instance, Selection } from '../../model/configuration.js';
import { isConditional } from '../../model/conditional.js';
import { coverageOf } from '../../model/coverage.js';
import { rootOf } from '../../model/differences.js';
import { own } from '../../model/values.js';
import { selector } from '../select.js';
import { conditionFinder } from './conditions.js';
import { ignoreMatcher, type IgnoreMatcher } from './ignore.js';
import type { Row } from './pairs.js';

export interface ScopeOptions {
  /** Rules of the form `Type[.Property][/key]`. */
  ignore?: readonly string[];
  /** Without one, everything is compared. */
  selection?: Selection;
}

export type Lack = Pick<Uncompared, 'cause' | 'reason'>;

/** A script does not say what is built in, so one source's word holds for all. */
export function asRowHasIt(instance: Instance, row: Row): Instance {
  return !instance.builtIn && row.some((other) => other?.builtIn) ? { ...instance, builtIn: true } : instance;
}

/** Whether a selection takes an instance or, with a path, that property of it. */
function taker(selection: Selection): (instance: Instance, path?: string) => boolean {
  const select = selector(selection);
  return (instance, path) => {
    const taken = select(instance);
    return (
      taken !== undefined &&
      (path === undefined || taken === instance || own(taken.properties, rootOf(path)) !== undefined)
    );
  };
}

/** What a source can be held to: it says nothing of what it did not collect or export. */
export class Knowledge {
  readonly conditionOf;
  readonly #coverage;
  readonly #exported;

  constructor(source: Configuration) {
    this.conditionOf = conditionFinder(source.gaps);
    this.#coverage = coverageOf({ ...source, gaps: source.gaps.filter((gap) => !isConditional(gap)) });
    this.#exported = source.selection && taker(source.selection);
  }

  /** Why the source lacks another's instance, unless that is because it does not exist there. */
  lackOf(instance: Instance): Lack | undefined {
    if (this.#exported?.(instance) === false) return { cause: 'left-out' };
    if (!this.#coverage.isCollected(instance.schema, instance.node)) return { cause: 'not-collected' };
    const gap = this.#coverage.gapOf(instance);
    return gap && { cause: 'not-collected', reason: gap.reason };
  }

  /** Whether the source's own instance lacks a property only because an export keeps just a part of a built-in one. */
  cutFrom(instance: Instance, path: string, row: Row): boolean {
    if (!this.#exported || !row.some((one) => one?.builtIn) || own(instance.properties, rootOf(path)) !== undefined)
      return false;
    return row.every((one) => !one || !this.#exported!(asRowHasIt(one, row), path));
  }
}

/** Decides which differences are reported, and counts the rest. */
export class Scope {
  readonly #unselected = new Map<string, number>();
  readonly #takes;
  readonly #takesInFullMode;
  readonly #ruleFor: IgnoreMatcher;
  readonly #counts: Map<string, number>;

  constructor({ ignore = [], selection }: ScopeOptions) {
    this.#takes = selection && taker(selection);
    this.#takesInFullMode = selection && taker({ ...selection, mode: 'full' });
    this.#ruleFor = ignoreMatcher(ignore);
    this.#counts = new Map(ignore.filter((rule) => !rule.startsWith('!')).map((rule) => [rule, 0]));
  }

  selects(row: Row, path?: string): boolean {
    return !this.#takes || row.some((instance) => instance && this.#takes!(asRowHasIt(instance, row), path));
  }

  /** Counts a difference if a rule hides it. The sources may spell the key differently. */
  ignores(row: Row, path?: string): boolean {
    if (this.#counts.size === 0) return false;
    for (const instance of row) {
      const rule = instance && this.#ruleFor(instance.schema.name, instance.key, path);
      if (rule === undefined) continue;
      this.#counts.set(rule, this.#counts.get(rule)! + 1);
      return true;
    }
    return false;
  }

  /** Whether the user left an instance, or a part of it, out of the comparison. It counts nothing. */
  hides(row: Row, path?: string): boolean {
    const isIgnored = (one?: Instance): boolean => !!one && this.#ruleFor(one.schema.name, one.key, path) !== undefined;
    return !this.selects(row) || row.some(isIgnored);
  }

  /** Whether an instance that some source lacks is reported. */
  showsInstance(row: Row): boolean {
    if (this.selects(row)) return !this.ignores(row);
    this.#passOver(row);
    return false;
  }

  /** The differences that are reported, of an instance that the sources share. */
  shown<Difference extends { path: string }>(row: Row, differences: Difference[]): Difference[] {
    const selected = differences.filter(({ path }) => this.selects(row, path));
    if (selected.length < differences.length) this.#passOver(row);
    return selected.filter(({ path }) => !this.ignores(row, path));
  }

  /** The user named what `--include` and `--exclude` leave out, but may not know what a mode does. */
  #passOver(row: Row): void {
    if (!row.some((instance) => instance && this.#takesInFullMode!(instance))) return;
    const type = row.find(Boolean)!.schema.name;
    this.#unselected.set(type, (this.#unselected.get(type) ?? 0) + 1);
  }

  hidden(): Hidden {
    return {
      ignored: [...this.#counts].map(([rule, count]) => ({ rule, count })),
      unselected: [...this.#unselected].map(([type, count]) => ({ type, count })),
    };
  }
}

/** Gathers uncompared instances into one entry for each source, type, node and cause. */
export class UncomparedSections<Whose extends object> {
  readonly #sections = new Map<string, Omit<Uncompared, 'side'> & Whose>();

  add(whose: Whose, lack: Lack, instance: Instance): void {
    const { schema, node } = instance;
    const id = [schema.name, node, lack.cause, lack.reason, ...Object.values(whose)].join('\0');
    const section = this.#sections.get(id);
    if (section) section.instances.push(instance);
    else this.#sections.set(id, { type: schema.name, node, ...whose, ...lack, instances: [instance] });
  }

  list(): (Omit<Uncompared, 'side'> & Whose)[] {
    return [...this.#sections.values()];
  }
}
