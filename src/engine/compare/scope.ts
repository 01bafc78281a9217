import type { Hidden, Uncompared } from '../../model/comparison.js';
import type { Configuration, Instance, Selection } from '../../model/configuration.js';
import { isConditional } from '../../model/conditional.js';
import { coverageOf } from '../../model/coverage.js';
import { rootOf, type PropertyDifference } from '../../model/differences.js';
import { narrowed } from '../../model/list-items.js';
import { own } from '../../model/values.js';
import { resolveSelection, selector } from '../select.js';
import { conditionFinder } from './conditions.js';
import { ignoreMatcher, namesItems, type IgnoreMatcher } from './ignore.js';
import type { Row } from './pairs.js';

export interface ScopeOptions {
  /** Rules of the form `Type[.Property][/key]`. */
  ignore?: readonly string[];
  /** Without one, everything is compared. */
  selection?: Selection;
}

export type WhyMissing = Pick<Uncompared, 'cause' | 'reason'>;

/** A script does not say what is built in, so an instance counts as built in if any source says that it is. */
export function withBuiltInFlag(instance: Instance, row: Row): Instance {
  return !instance.builtIn && row.some((other) => other?.builtIn) ? { ...instance, builtIn: true } : instance;
}

/** Whether a selection takes an instance or, with a path, that property of it. */
function selectionTest(selection: Selection): (instance: Instance, path?: string) => boolean {
  const select = selector(selection);
  return (instance, path) => {
    const taken = select(instance);
    return (
      taken !== undefined &&
      (path === undefined || taken === instance || own(taken.properties, rootOf(path)) !== undefined)
    );
  };
}

/** What a source collected and exported. If an instance is missing outside that, it may still exist. */
export class SourceCoverage {
  readonly conditionOf;
  readonly #coverage;
  readonly #exported;

  /** `compared` are all the sources whose instances may be asked about. */
  constructor(source: Configuration, compared: readonly Configuration[] = [source]) {
    this.conditionOf = conditionFinder(source.gaps);
    this.#coverage = coverageOf({ ...source, gaps: source.gaps.filter((gap) => !isConditional(gap)) });
    this.#exported = source.selection && selectionTest(resolveSelection(source.selection, compared));
  }

  /** Why the source might lack an instance that does exist. Undefined if its absence means that it does not exist. */
  whyMissing(instance: Instance): WhyMissing | undefined {
    if (this.#exported?.(instance) === false) return { cause: 'left-out' };
    if (!this.#coverage.isCollected(instance.schema, instance.node)) return { cause: 'not-collected' };
    const gap = this.#coverage.gapOf(instance);
    return gap && { cause: 'not-collected', reason: gap.reason };
  }

  /** Whether the source's own instance lacks a property only because an export keeps just a part of a built-in one. */
  isLeftOutOfBuiltIn(instance: Instance, path: string, row: Row): boolean {
    if (!this.#exported || !row.some((one) => one?.builtIn) || own(instance.properties, rootOf(path)) !== undefined)
      return false;
    return row.every((one) => !one || !this.#exported!(withBuiltInFlag(one, row), path));
  }
}

/** Decides which differences are reported, and counts the rest. */
export class Scope {
  readonly #unselected = new Map<string, number>();
  readonly #takes;
  readonly #takesInFullMode;
  readonly #ruleFor: IgnoreMatcher;
  readonly #namesItems: boolean;
  readonly #counts: Map<string, number>;

  constructor({ ignore = [], selection }: ScopeOptions) {
    this.#takes = selection && selectionTest(selection);
    this.#takesInFullMode = selection && selectionTest({ ...selection, mode: 'full' });
    this.#ruleFor = ignoreMatcher(ignore);
    this.#namesItems = namesItems(ignore);
    this.#counts = new Map(ignore.filter((rule) => !rule.startsWith('!')).map((rule) => [rule, 0]));
  }

  selects(row: Row, path?: string): boolean {
    return !this.#takes || row.some((instance) => instance && this.#takes!(withBuiltInFlag(instance, row), path));
  }

  /** The rule that hides an instance or a part of it. The sources may spell the key differently. */
  #hiddenBy(row: Row, path?: string): string | undefined {
    if (this.#counts.size === 0) return undefined;
    for (const instance of row) {
      const rule = instance && this.#ruleFor(instance.schema.name, instance.key, path, instance.node);
      if (rule !== undefined) return rule;
    }
    return undefined;
  }

  #count(rule: string): void {
    this.#counts.set(rule, this.#counts.get(rule)! + 1);
  }

  /** Counts a difference if a rule hides it. */
  ignores(row: Row, path?: string): boolean {
    const rule = this.#hiddenBy(row, path);
    if (rule !== undefined) this.#count(rule);
    return rule !== undefined;
  }

  /** Whether the user left an instance, or a part of it, out of the comparison. It counts nothing. */
  hides(row: Row, path?: string): boolean {
    return !this.selects(row) || this.#hiddenBy(row, path) !== undefined;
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
    if (!this.#namesItems) return selected.filter(({ path }) => !this.ignores(row, path));
    return selected.flatMap((difference) => (this.#withoutIgnoredItems(row, difference) as Difference) ?? []);
  }

  /** Each rule counts once for a list, however many of its items it hides. */
  #withoutIgnoredItems(row: Row, difference: PropertyDifference): PropertyDifference | undefined {
    const rules = new Set<string>();
    const rest = narrowed(row.find(Boolean)!.schema, difference, (path) => {
      const rule = this.#hiddenBy(row, path);
      if (rule !== undefined) rules.add(rule);
      return rule === undefined;
    });
    for (const rule of rules) this.#count(rule);
    return rest;
  }

  /**
   * Counts a difference that the mode hides. Those that `--include` or `--exclude` hide were asked for, and are
   * not counted.
   */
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

  add(whose: Whose, lack: WhyMissing, instance: Instance): void {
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
