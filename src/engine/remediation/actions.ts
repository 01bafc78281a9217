// Turns each difference into a block, into steps by hand, or into both.
import { stepFor, type Situation, type StepByHand } from '../../model/behaviour.js';
import { keyText } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import type { Instance, NodeFacts } from '../../model/configuration.js';
import { isEmpty } from '../../model/rule-conditions.js';
import type { Properties } from '../../model/values.js';
import { IN_A_CIRCLE } from '../safety/circles.js';
import { NOTHING_CHANGED, isMet } from '../safety/conditions.js';
import { fitBlock, unknownDefaults } from '../safety/fit-block.js';
import { changeBlock, isAlwaysGiven, judgeProperties, pick } from './changes.js';

/** What a remediation does about one differing instance. */
export interface Action {
  change: Change;
  /** Undefined where the script does nothing about it. */
  block?: Readonly<Properties>;
  /** The instance's whole state after the block has run. A removal has none. */
  state?: Readonly<Properties>;
  /** What is lost, where the block removes more than a setting. */
  destroys?: string;
  steps: StepByHand[];
}

export interface Circumstances {
  serverOf(instance: Instance): NodeFacts | undefined;
  /** Why an instance may not be destroyed, as the end of a sentence. Undefined if it may. */
  objectionTo(instance: Instance): string | undefined;
  /** Whether a property that the second source omits for this instance is known to be unset, rather than unknown. */
  omitsOnlyUnset(instance: Instance): boolean;
  /** The first source is a script, so what it omits has the module's default. */
  omitsOnlyDefaults: boolean;
}

const canBeAbsent = ({ schema, properties }: Instance): boolean =>
  schema.inferred ? 'Ensure' in properties : (schema.find('Ensure')?.values?.includes('Absent') ?? false);

const VERBS = { added: 'add', changed: 'change', removed: 'remove' } as const;

/** Leaves a whole difference to be made by hand. */
export function byHand(change: Change, reason: string): Action {
  return { change, steps: [stepFor((change.from ?? change.to)!, VERBS[change.change], reason)] };
}

const ORDER_TO_DELETE = 'only one source orders its deletion, and no block can give or take back such an order';

export function unmodelledSteps(change: Change): StepByHand[] {
  const reason = 'no DSC resource that revdsc knows can set it';
  if (change.change !== 'changed') return change.unmodelled ? byHand(change, reason).steps : [];
  return change.properties.flatMap(({ path, unmodelled }) =>
    unmodelled ? stepFor(change.from!, 'change', path === 'Ensure' ? ORDER_TO_DELETE : reason, path) : [],
  );
}

/** `inCircle` are the properties that name something which cannot exist yet. */
export function addition(change: Change, inCircle: readonly string[], how: Circumstances): Action {
  const to = change.to!;
  const { schema, properties: state } = to;
  const node = how.serverOf(to);
  const situation: Situation = { schema, purpose: 'remediate', action: 'add', state, changed: NOTHING_CHANGED, node };
  const reasons = new Map(inCircle.map((property) => [property, IN_A_CIRCLE]));
  for (const { properties, when, reason } of schema.traits.behaviour?.cannotCreate ?? []) {
    if (!properties && isMet(when, situation)) return byHand(change, reason);
    for (const name of properties ?? [])
      if (!isEmpty(state[name]) && isMet(when, situation, name)) reasons.set(name, reason);
  }
  const wanted = pick(to, ({ name, required }) => required === true || !reasons.has(name));
  if (canBeAbsent(to)) wanted.Ensure = 'Present';
  const { properties: block, shortfalls } = fitBlock(wanted, situation);
  if (!block) return byHand(change, shortfalls[0]!.reason);
  for (const { property, reason, kind } of shortfalls) if (kind !== 'empty') reasons.set(property!, reason);
  return {
    change,
    block,
    state,
    steps: [...reasons].map(([property, reason]) => stepFor(to, 'add', reason, property)),
  };
}

export function alteration(change: Change, how: Circumstances, inCircle: readonly string[] = []): Action {
  const from = change.from!;
  const { schema } = change.to!;
  const node = how.serverOf(from);
  const reasons = new Map<string, string>();
  const values: Properties = {};
  const removing = new Map<string, string>();
  for (const { property, value, byHand, byRemoving } of judgeProperties(change, node, how.omitsOnlyUnset(change.to!))) {
    if (inCircle.includes(property)) {
      reasons.set(property, IN_A_CIRCLE);
      continue;
    }
    if (byHand) reasons.set(property, byHand);
    if (value === undefined) continue;
    const objection = byRemoving && how.objectionTo(from);
    if (objection) reasons.set(property, `${byRemoving}, ${objection}`);
    else values[property] = value;
    if (byRemoving) removing.set(property, byRemoving);
  }
  const steps = (): StepByHand[] => [...reasons].map(([property, reason]) => stepFor(from, 'change', reason, property));

  // Giving up one value changes what the block restates, and so what the rules say of the others.
  for (let names = Object.keys(values); names.length > 0; names = Object.keys(values)) {
    const { block: wanted, state } = changeBlock(change, values);
    const changed = new Set(names);
    const situation: Situation = {
      schema,
      purpose: 'remediate',
      action: 'change',
      state,
      before: from.properties,
      changed,
      node,
    };
    const { properties: block, shortfalls } = fitBlock(wanted, situation);
    const unknown =
      block && !how.omitsOnlyDefaults && unknownDefaults(schema, block).find(([name]) => !(name in state));
    const obstacle = unknown
      ? `Set would also make ${unknown[0]} ${keyText(unknown[1])}, and the sources do not tell what it is`
      : !block && shortfalls[0]!.reason;
    if (obstacle) {
      for (const name of names) reasons.set(name, obstacle);
      break;
    }
    for (const { property, reason } of shortfalls) if (changed.has(property!)) reasons.set(property!, reason);
    const lost = names.filter((name) => block![name] === undefined && shortfalls.some((one) => one.property === name));
    if (lost.length === 0) {
      const destroys = names.map((name) => removing.get(name)).find(Boolean);
      return { change, block, state, destroys, steps: steps() };
    }
    for (const name of lost) delete values[name];
  }
  return { change, steps: steps() };
}

export function removal(change: Change, how: Circumstances): Action {
  const from = change.from!;
  const { schema, properties: state } = from;
  if (from.builtIn) return byHand(change, 'it is built in');
  if (!canBeAbsent(from)) return byHand(change, `DSC cannot remove it, as ${schema.name} has no Ensure`);
  const entry = schema.traits.behaviour;
  const node = how.serverOf(from);
  const situation: Situation = {
    schema,
    purpose: 'remediate',
    action: 'remove',
    state,
    before: state,
    changed: NOTHING_CHANGED,
    node,
  };
  const {
    setting,
    refused,
    destroys = 'it and all that it holds',
  } = entry?.removal?.find(({ when }) => isMet(when, situation)) ?? {};
  if (refused) return byHand(change, refused);
  const objection = !setting && how.objectionTo(from);
  if (objection) return byHand(change, `that destroys ${destroys}, ${objection}`);

  const wanted = pick(from, (one) => isAlwaysGiven(one) || Boolean(entry?.removalNeeds?.includes(one.name)));
  const { properties: block, shortfalls } = fitBlock({ ...wanted, Ensure: 'Absent' }, situation);
  if (!block) return byHand(change, shortfalls[0]!.reason);
  return { change, block, destroys: setting ? undefined : `that destroys ${destroys}`, steps: [] };
}
