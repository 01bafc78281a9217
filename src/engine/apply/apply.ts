import type { Change, Comparison } from '../../model/comparison.js';
import { describeInstance, type Configuration, type Instance } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { instanceMatcher } from '../../model/globs.js';
import { groupBy } from '../../model/groups.js';
import { Diagnostics, formatProblem } from '../../model/problems.js';
import { ignoreMatcher, type IgnoreMatcher } from '../compare/ignore.js';
import { select } from '../select.js';
import type { Session } from '../session.js';
import { adoptFrame, recordGaps } from '../build-dump/outline.js';
import { captureState, findDrift, type DriftOptions } from '../drift/find-drift.js';
import { inexactnessFinder } from '../build-dump/round-trip.js';
import { Placer, type NewSection } from '../build-dump/placer.js';
import { cannot, refuseImpossible, unresolvedRemovals, withoutUnusable } from './refusals.js';
import type { MergeRules } from './requests.js';
import { attemptsOf, inRunningOrder, runChanges, type Attempt } from './run.js';
import { reportCasualties, sparingOtherNodes } from './verify.js';

/** A `set` may leave work for another pass, as when two groups are to contain each other. */
export const MOST_PASSES = 10;

export interface ApplyRules extends Pick<DriftOptions, 'ignore' | 'signIn' | 'selection'> {
  /** Remove the instances that the desired state covers and does not name. */
  prune?: boolean;
  /** The desired state is a whole export, so what it lacks is not set, rather than left open. */
  complete?: boolean;
  /** Take the desired state over as it is: its name, nodes and empty sections too, and with nothing filled in. */
  adopt?: boolean;
}

export interface Applied {
  /** What was changed, in the order in which it was done. */
  plan: Comparison;
  /** New sections that are tables, as their platform's model could not hold the state, and what it failed at. */
  tabled: { section: string; node?: string; cause: string }[];
}

interface Outcome {
  state: Configuration;
  /** What still differs, with the error that `set` last gave for it. */
  left: Attempt[];
  /** What is wrong with the dump as it is now. */
  faults: Diagnostics;
}

const idOf = ({ from, to }: Change): string => {
  const { schema, node, identity } = (from ?? to)!;
  return `${schema.name}\0${schema.traits.scope === 'environment' ? '' : node}\0${identity}`;
};

const outline = (attempts: readonly Attempt[]): string =>
  attempts.map(({ change }) => `${idOf(change)} ${change.properties.map(({ path }) => path).join()}`).join('\n');

function failureOf({ change, error }: Attempt, advise = true): string {
  if (error) return `${cannot(change)}: ${error.problems.map(formatProblem).join('; ')}`;
  if (change.change !== 'changed')
    return `${cannot(change)}: it is still ${change.change === 'added' ? 'absent' : 'there'} after set`;
  const names = [...new Set(change.properties.map(({ path }) => rootOf(path)))];
  const verb = names.length > 1 ? 'differ' : 'differs';
  const advice = advise ? `; to leave it, use --ignore ${change.type}.${names[0]}` : '';
  return `${cannot(change)}: ${names.join(', ')} still ${verb} after set${advice}`;
}

class Application {
  readonly #ruleFor: IgnoreMatcher;
  readonly #merging: MergeRules;
  readonly #desired: Configuration;
  /** The part of the desired state that is to be applied. */
  readonly #wanted: Configuration;
  readonly #exact: boolean;
  readonly #before: Configuration;
  readonly #wasBlank: boolean;
  readonly #placer: Placer;
  readonly #tabled: Applied['tabled'] = [];

  constructor(
    private readonly session: Session,
    desired: Configuration,
    private readonly rules: ApplyRules,
  ) {
    const { diagnostics } = session;
    const ruleFor = (this.#ruleFor = ignoreMatcher(rules.ignore ?? []));
    this.#merging = {
      clear: Boolean(rules.prune && rules.complete),
      isIgnored: ({ type, key }, path) => ruleFor(type, key, path) !== undefined,
    };
    const usable = withoutUnusable(desired, ruleFor, diagnostics);
    const chosen = rules.selection ? select(usable, rules.selection).configuration : usable;
    this.#wanted = { ...chosen, instances: chosen.instances.filter(({ schema, key }) => !ruleFor(schema.name, key)) };
    this.#exact = Boolean(rules.complete || rules.adopt);
    this.#before = captureState(session, diagnostics);
    diagnostics.throwIfFailed();
    this.#desired = rules.prune && !rules.complete ? sparingOtherNodes(usable, this.#before) : usable;
    this.#wasBlank = this.#before.nodes.length === 0 && this.#before.collected!.length === 0;
    this.#placer = new Placer(session, this.#before, this.#desired, this.#exact);
  }

  run(): Applied {
    const { session } = this;
    const { diagnostics } = session;
    const drift = this.#drift(this.#before);
    refuseImpossible(drift.changes, this.#desired, diagnostics);
    for (const instance of unresolvedRemovals(this.#wanted))
      diagnostics.error(`cannot remove ${describeInstance(instance)}: its key is an expression`);
    diagnostics.throwIfFailed();

    const changes = inRunningOrder(drift.changes);
    const { state, left, faults } = this.#carryOut(changes);
    for (const fault of faults.errors) diagnostics.error(`set would spoil the dump: ${formatProblem(fault)}`);
    for (const attempt of left) diagnostics.error(failureOf(attempt));
    diagnostics.throwIfFailed();

    recordGaps(session, this.#placer, this.#wanted, state);
    const isExcluded = instanceMatcher(this.rules.selection?.exclude ?? []);
    const isSpared = ({ schema: { name }, key }: Instance): boolean =>
      isExcluded(name, key) || this.#ruleFor(name, key) !== undefined;
    reportCasualties(this.#before, state, changes, isSpared, diagnostics);
    diagnostics.throwIfFailed();

    const running = [...new Set(changes.map(({ type }) => type))];
    const types = drift.types.toSorted((a, b) => running.indexOf(a.type) - running.indexOf(b.type));
    return { plan: { ...drift, types, changes }, tabled: this.#tabled };
  }

  #drift(state: Configuration): Comparison {
    const { prune, ignore, signIn, selection } = this.rules;
    const options = { strict: prune, clear: this.#merging.clear, assumeCollected: true, ignore, signIn, selection };
    return findDrift(state, this.#desired, this.session, options);
  }

  #adopt(): void {
    const takesAll = this.rules.adopt || this.#wasBlank;
    if (takesAll) this.session.environment.dump.name ??= this.#wanted.name;
    if (takesAll || this.#merging.clear) adoptFrame(this.session, this.#placer, this.#wanted, this.#exact);
  }

  /** Makes the changes, and makes them again in tables for each new section that turns out not to hold them. */
  #carryOut(changes: Change[]): Outcome {
    const { warnings } = this.session.diagnostics;
    const warningsOfInput = warnings.length;
    this.#adopt();
    if (changes.length === 0 && !this.#placer.hasMadeHomes)
      return { state: this.#before, left: [], faults: new Diagnostics() };

    let outcome = this.#converge(changes);
    while (this.#giveUpMisfits(outcome)) {
      warnings.length = warningsOfInput;
      this.#adopt();
      outcome = this.#converge(inRunningOrder(this.#drift(captureState(this.session, new Diagnostics())).changes));
    }
    return outcome;
  }

  /** Sets and tests in turn, until nothing differs or a pass makes no headway. */
  #converge(first: Change[]): Outcome {
    let attempts = attemptsOf(first, this.session, this.#placer);
    for (let pass = 1; ; pass++) {
      runChanges(attempts, this.session, this.#merging);
      this.#placer.prepareAgain();
      const faults = new Diagnostics();
      const state = captureState(this.session, faults);
      const left = attemptsOf(inRunningOrder(this.#drift(state).changes), this.session, this.#placer);
      const isStuck = left.length === attempts.length && outline(left) === outline(attempts);
      if (left.length === 0 || isStuck || faults.errors.length > 0 || pass === MOST_PASSES) {
        const errors = new Map(attempts.flatMap(({ change, error }) => (error ? [[idOf(change), error]] : [])));
        for (const attempt of left) attempt.error = errors.get(idOf(attempt.change));
        return { state, left, faults };
      }
      attempts = left;
    }
  }

  /** Returns whether any new section was turned into tables. */
  #giveUpMisfits(outcome: Outcome): boolean {
    const causeOf = this.#misfitFinder(outcome);
    const misfits = [...this.#placer.newSections].flatMap((added) => {
      const cause = causeOf(added);
      return cause === undefined ? [] : { added, cause };
    });
    for (const { added, cause } of misfits) {
      this.#placer.useTables(added);
      this.#tabled.push({ section: added.section.name, node: added.node?.name, cause });
    }
    return misfits.length > 0;
  }

  /** Why a new section cannot hold its part of the desired state, if it cannot. */
  #misfitFinder({ state, left, faults }: Outcome): (added: NewSection) => string | undefined {
    const leftOn = groupBy(left, ({ home }) => home.node);
    const inexactnessOf =
      this.#exact && faults.errors.length === 0
        ? inexactnessFinder(state, this.#wanted, this.session.registry)
        : undefined;
    return (added) => {
      const inside = (added.node ? (leftOn.get(added.node) ?? []) : left).filter(
        ({ home }) => home.resource?.section === added.section,
      );
      const failed = inside.find(({ error }) => error) ?? inside[0];
      if (failed) return failureOf(failed, false);
      const odd = inexactnessOf?.(added);
      return odd && `it would not keep ${odd} exactly as given`;
    };
  }
}

/**
 * Runs `set` wherever `test` fails, and tests again. Throws a `RevdscError` unless the desired state is reached;
 * the session's dump may then be half changed, and must be thrown away.
 */
export function applyConfiguration(session: Session, desired: Configuration, rules: ApplyRules = {}): Applied {
  return new Application(session, desired, rules).run();
}
