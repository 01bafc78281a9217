// The rules that every resource keeps, as a function that any test framework can call.
import { isDeepStrictEqual } from 'node:util';
import { identityOf } from '../../model/canonical.js';
import { describeInstance, isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { compareProperties, identical } from '../../model/differences.js';
import { Diagnostics, RevdscError, formatProblem } from '../../model/problems.js';
import type { JsonObject, Properties } from '../../model/values.js';
import { applyConfiguration } from '../apply/apply.js';
import { captureState } from '../capture.js';
import { areExportedAlike } from '../compare/spelling.js';
import { Trial, variationsOf } from './trial.js';
import { callResource, keysOf, runTest, wholeRequest, type Request } from '../call-resource.js';
import type { Registry } from '../registry.js';

export interface ConformanceOptions {
  /** The types to check. The default is all that the dump has. */
  types?: readonly string[];
  /** How many instances of each type are changed, removed and made again. All are read. */
  sample?: number;
}

export interface ConformanceResult {
  /** How many instances of each type there were to check. */
  checked: Record<string, number>;
  /** A line for each broken rule. */
  faults: string[];
}

type Rule = (trial: Trial, instance: Instance) => Iterable<string>;

const paths = (differences: { path: string }[]): string => differences.map(({ path }) => path).join(', ');

function* checkReading(trial: Trial, instances: Instance[]): Iterable<string> {
  const { session } = trial;
  const store = trial.storeOf(instances[0]!);
  const { schema } = store;
  const operations = session.operations(store);
  const before = structuredClone(trial.dump);
  const keys = callResource(store, () => [...operations.list(session.context(store))]);
  const listed = keys.map((key) => identityOf(schema, key as Properties));
  if (!isDeepStrictEqual(listed.toSorted(), instances.map(({ identity }) => identity).toSorted()))
    yield 'list does not give the keys of the instances that are exported, once each';

  for (const instance of instances) {
    const got = trial.get(instance);
    if (!got) yield `get finds nothing for ${instance.key}, which list gave`;
    else if (!identical(got.properties, instance.properties)) yield `get and list disagree on ${instance.key}`;
    const failing = runTest(session, store, instance, instance);
    if (failing.length > 0) yield `test fails on what get returned for ${instance.key}: ${paths(failing)}`;
  }
  if (!isDeepStrictEqual(trial.dump, before)) yield 'list, get or test changes the dump, so what-if would';
}

/** Sets twice, and reports if the second changes anything. */
function* setTwice(trial: Trial, instance: Instance, request: () => Request, what: string): Iterable<string> {
  trial.set(instance, request());
  const once = structuredClone(trial.dump);
  trial.set(instance, request());
  if (!isDeepStrictEqual(trial.dump, once)) yield `a second set of ${what} changes the dump`;
}

const settingItsOwnState: Rule = function* (trial, instance) {
  const before = trial.state().instances;
  yield* setTwice(trial, instance, () => wholeRequest(instance), 'its own state');
  const after = trial.state().instances;
  const odd = before.find((one, at) => !after[at] || !areExportedAlike(one, after[at])) ?? after[before.length];
  if (odd) yield `set of its own state changes ${describeInstance(odd)}`;
};

function changing(name: string, wanted: Instance): Rule {
  return function* (trial, instance) {
    const { schema } = instance;
    const required = schema.properties.filter(
      (property) => property.key || property.required || property.name === name,
    );
    const request = (): Request => {
      const whole = wholeRequest(wanted);
      return { ...Object.fromEntries(required.map(({ name }) => [name, whole[name]])), $builtIn: instance.builtIn };
    };
    if (trial.refuses(instance, request())) return;
    yield* setTwice(trial, instance, request, name);
    const desired = { ...wanted, properties: request() as Properties };
    delete desired.properties.$builtIn;
    const reached = trial.get(instance);
    const failing = reached ? runTest(trial.session, trial.storeOf(instance), reached, desired) : [{ path: name }];
    if (failing.length > 0) yield `test fails after set of ${name}: ${paths(failing)}`;
    else if (!identical(trial.find(instance)?.properties, reached!.properties))
      yield `after set of ${name}, get answers from a stale cache`;
  };
}

const removingAndCreating: Rule = function* (trial, instance) {
  const absent = (): Request => ({ ...keysOf(instance), Ensure: 'Absent' });
  if (instance.builtIn || trial.refuses(instance, absent())) return;
  yield* setTwice(trial, instance, absent, 'Ensure = Absent');
  if ([trial.get(instance), trial.find(instance)].some((left) => left && !isAbsent(left)))
    return yield 'it is still there after set of Ensure = Absent';

  const request = (): Request => ({ Ensure: 'Present', ...wholeRequest(instance) });
  // The instance may refer to content that was removed with it, in which case `set` may refuse to create it again.
  if (trial.refuses(instance, request())) return;
  yield* setTwice(trial, instance, request, 'a new instance');
  const made = trial.find(instance);
  const failing = made && compareProperties(instance.schema, made.properties, instance.properties, { partial: true });
  if (!failing) yield 'it is absent after set has made it again';
  else if (failing.length > 0) yield `test fails after set has made it again: ${paths(failing)}`;
};

function* checkEmptyDump(trial: Trial, state: Configuration, isChosen: (type: string) => boolean): Iterable<string> {
  const empty = new Trial(trial.session.registry, {});
  const { tabled } = applyConfiguration(empty.session, state, { complete: true });
  const sections = trial.session.registry.resources().filter(({ name }) => isChosen(name));
  for (const { section, cause } of tabled) {
    const modelled = state.instances.some((one) => trial.storeOf(one).resource?.section?.name === section);
    if (modelled && sections.some((resource) => resource.section?.name === section))
      yield `${section} cannot be rebuilt: ${cause}`;
  }
}

function evenly<T>(items: T[], count: number): T[] {
  const step = Math.max(1, items.length / count);
  return items.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step));
}

/**
 * Tries resources on a dump, which is not changed: `get` agrees with `list`; reading writes nothing; `test` passes on
 * what `get` returned; after `set`, `test` passes; a second `set` changes nothing; an instance can be removed and made
 * again; and the whole state can be built in an empty dump. A `set` may refuse a change with a `RevdscError`.
 */
export function checkConformance(
  registry: Registry,
  dump: JsonObject,
  { types, sample = 5 }: ConformanceOptions = {},
): ConformanceResult {
  const chosen = types && new Set(types.map((type) => registry.require(type).name));
  const isChosen = (type: string): boolean => chosen?.has(type) ?? true;
  const start = new Trial(registry, dump);
  const diagnostics = new Diagnostics();
  const state = captureState(start.session, diagnostics);
  diagnostics.throwIfFailed();

  const faults = new Set<string>();
  const check = (subject: string, found: () => Iterable<string>): void => {
    try {
      for (const fault of found()) faults.add(`${subject}: ${fault}`);
    } catch (error) {
      if (!(error instanceof RevdscError)) throw error;
      faults.add(`${subject}: ${error.problems.slice(0, 3).map(formatProblem).join('; ')}`);
    }
  };

  const checked: Record<string, number> = {};
  for (const [{ schema }, instances] of start.byStore(state.instances)) {
    if (!isChosen(schema.name)) continue;
    checked[schema.name] = (checked[schema.name] ?? 0) + instances.length;
    check(schema.name, () => checkReading(new Trial(registry, dump), instances));
    const present = instances.filter((instance) => !isAbsent(instance));
    for (const instance of evenly(present, sample)) {
      const changes = variationsOf(instance, present).map(({ name, wanted }) => changing(name, wanted));
      for (const rule of [settingItsOwnState, ...changes, removingAndCreating])
        check(describeInstance(instance), () => rule(new Trial(registry, dump), instance));
    }
  }
  for (const type of chosen ?? []) if (!(type in checked)) faults.add(`${type}: the dump has no instance to check`);
  check('in an empty dump', () => checkEmptyDump(start, state, isChosen));
  return { checked, faults: [...faults] };
}
