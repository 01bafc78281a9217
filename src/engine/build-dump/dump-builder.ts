// Adds to a dump the structure that new instances need. `import` starts from an empty dump, and so builds all of it.
import type { Change } from '../../model/comparison.js';
import { isAbsent, type Configuration } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import { RevdscError } from '../../model/problems.js';
import type { JsonObject } from '../../model/values.js';
import { runSet, wholeRequest } from '../call-resource.js';
import type { Session, Store } from '../session.js';
import { storeFinder } from '../stores.js';
import { ensureRows } from '../tables.js';
import { Placer, type NewSection } from './placer.js';
import { exportDifferenceFinder, gapId } from './round-trip.js';

export interface BuildRules {
  /** Copy the desired state's name, nodes and empty types into the dump too, and add nothing that it does not have. */
  importing?: boolean;
  /** The desired state is a whole export, so a new section must export just the same again. */
  complete?: boolean;
  /** With `complete`, the dump is to become the same as the desired state, so it gets its nodes and empty types. */
  prune?: boolean;
}

interface States {
  before: Configuration;
  desired: Configuration;
  /** The desired state without the instances that the user has excluded or ignored. */
  selected: Configuration;
}

/** A change that was tried in a store, and is still needed. */
interface Failed {
  store: Store;
  /** Whether `set` refused it with an error, which is the more telling cause. */
  wasRefused: boolean;
  cause: string;
}

/** A platform's section cannot hold every state, whereas a plain table of rows can. */
export class DumpBuilder {
  /** The new sections that had to be replaced by tables, and why. */
  readonly keptAsTables: { section: string; node?: string; cause: string }[] = [];
  readonly #placer: Placer;
  readonly #selected: Configuration;
  readonly #mustRoundTrip: boolean;
  readonly #copiesName: boolean;
  readonly #copiesOutline: boolean;
  readonly #earlierWarnings: number;

  constructor(
    private readonly session: Session,
    { before, desired, selected }: States,
    { importing, complete, prune }: BuildRules,
  ) {
    const wasEmpty = before.nodes.length === 0 && before.collected!.length === 0;
    this.#selected = selected;
    // The built-in instances that an export left out are unknown to a dump that is built from it, not absent.
    const mode = desired.selection?.mode;
    if (wasEmpty && mode && mode !== 'full') session.environment.dump.$mode = mode;
    this.#mustRoundTrip = Boolean(complete || importing);
    this.#copiesName = importing || wasEmpty;
    this.#copiesOutline = this.#copiesName || Boolean(prune && complete);
    this.#placer = new Placer(session, before, desired, this.#mustRoundTrip);
    this.#earlierWarnings = session.diagnostics.warnings.length;
  }

  get hasAddedStores(): boolean {
    return this.#placer.hasAddedStores;
  }

  /** Copies what no change stands for: the name, the nodes, and the types that were collected and have no instance. */
  copyOutline(): void {
    const { name, nodes, collected = [] } = this.#selected;
    if (this.#copiesName) this.session.environment.dump.name ??= name;
    if (!this.#copiesOutline) return;
    for (const node of nodes) this.#placer.node(node.name);
    for (const { type, node } of collected) {
      const schema = this.session.registry.find(type);
      if (schema) this.#placer.place({ schema, node });
    }
    if (this.#mustRoundTrip) copyAbsentInstances(this.session, this.#placer, this.#selected);
  }

  /** Gives each change the store that it is to be made in, which is added to the dump if need be. */
  withStores<Item extends { change: Change }>(items: readonly Item[]): (Item & { store: Store })[] {
    const storeOf = storeFinder(this.session);
    return items.map((item) => {
      const { from, to } = item.change;
      return { ...item, store: (from && storeOf(from)) ?? this.#placer.place(to!) };
    });
  }

  markNewPartsCollected(): void {
    this.#placer.markNewPartsCollected();
  }

  /**
   * Replaces with empty tables each new section in which a change failed, or which does not export the desired state
   * again. Returns whether there was any. `state` is undefined if the dump could not be read.
   */
  fallBackToTables(failures: readonly Failed[], state: Configuration | undefined): boolean {
    const failuresOn = groupBy(failures, ({ store }) => store.node);
    const differenceIn =
      this.#mustRoundTrip && state ? exportDifferenceFinder(state, this.#selected, this.session.registry) : undefined;
    const causeOf = (added: NewSection): string | undefined => {
      const nearby = added.node ? (failuresOn.get(added.node) ?? []) : failures;
      const inside = nearby.filter(({ store }) => store.resource?.section === added.section);
      if (inside.length > 0) return (inside.find(({ wasRefused }) => wasRefused) ?? inside[0]!).cause;
      const difference = differenceIn?.(added);
      return difference && `it would not keep ${difference} exactly as given`;
    };
    const unfit = [...this.#placer.newSections].flatMap((added) => {
      const cause = causeOf(added);
      return cause === undefined ? [] : { added, cause };
    });
    if (unfit.length === 0) return false;

    for (const { added, cause } of unfit) {
      this.#placer.useTables(added);
      this.keptAsTables.push({ section: added.section.name, node: added.node?.name, cause });
    }
    // The warnings since then may be about sections that are now gone.
    this.session.diagnostics.warnings.length = this.#earlierWarnings;
    this.copyOutline();
    return true;
  }

  /** Where a type is new to the dump, what the desired state could not collect of it is marked as not collected too. */
  copyGaps(reached: Configuration): void {
    const known = new Set(reached.gaps.map(gapId));
    const collected = new Set(reached.collected?.map(({ type }) => type));
    for (const gap of this.#selected.gaps) {
      const schema = this.session.registry.find(gap.type);
      if (!schema || !collected.has(schema.name) || known.has(gapId(gap))) continue;
      if (!this.#placer.wasCollected({ schema, node: gap.node ?? null }))
        (this.session.environment.dump.gaps ??= []).push(structuredClone(gap));
    }
  }
}

/** An export may list instances with `Ensure = Absent`. They need no change, but the dump must list them too. */
function copyAbsentInstances(session: Session, placer: Placer, { instances }: Configuration): void {
  const unknown = instances.filter((one) => isAbsent(one) && !one.schema.inferred && !placer.wasCollected(one));
  for (const [store, absent] of groupBy(unknown, (instance) => placer.place(instance))) {
    if (!store.resource) {
      const rows = ensureRows(session.writingContext(store));
      if (rows.some((row) => (row as JsonObject).Ensure === 'Absent')) continue;
      for (const instance of absent) rows.push(wholeRequest(instance));
      session.context(store).forget();
      continue;
    }
    try {
      for (const instance of absent) runSet(session, store, wholeRequest(instance));
    } catch (error) {
      // The section will not export the desired state again, and is replaced by tables for that reason.
      if (!(error instanceof RevdscError)) throw error;
    }
  }
}
