// A remediation runs in the first source's organization, so it has that organization's sign-in and Ids, and none of the second's.
import { stepFor, type StepByHand } from '../../model/behaviour.js';
import { keyText } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { identical, rootOf } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { PropertySchema, TypeSchema } from '../../model/schema.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { tenancyOf } from '../../model/tenancy.js';
import { own, type Properties } from '../../model/values.js';
import { makeInstance } from '../builder.js';
import { pairInstances } from '../compare/pairs.js';
import { OrganizationIdentity } from '../organizations/identity.js';
import { objectName, ownIdOf, ownIdProperties } from '../organizations/object-ids.js';
import { rewriteIds, whyLost, type Translation } from '../organizations/rewrite-ids.js';
import { byHand, type Action } from './actions.js';
import { pick } from './changes.js';

const isOfOrganization = ({ schema }: Instance): boolean => schema.traits.tenancy !== undefined;
const signInOf = (instance: Instance): Properties => pick(instance, ({ signIn }) => Boolean(signIn));

/** Finds how a source signs in for a type: as for that type, else as in its workload, else as anywhere. */
function signInFinder({ instances }: Configuration): (schema: TypeSchema) => Properties {
  const known = [...groupBy(instances.filter(isOfOrganization), ({ schema }) => schema)].flatMap(([schema, ofType]) => {
    const signIn = ofType.map(signInOf).find((one) => Object.keys(one).length > 0);
    return signIn ? { type: schema.name, signIn } : [];
  });
  return memoised((schema: TypeSchema) => {
    const { workloadOf, accountProperty } = schema.traits.tenancy!;
    const suitable = known.filter(({ signIn }) =>
      Object.entries(signIn).every(([name, value]) => value === false || schema.inferred || schema.find(name)),
    );
    const { signIn = { [accountProperty]: { $credential: accountProperty } } } =
      suitable.find(({ type }) => type === schema.name) ??
      suitable.find(({ type }) => workloadOf(type) === workloadOf(schema.name)) ??
      suitable[0] ??
      {};
    return pick({ schema, properties: signIn }, ({ name }) => schema.inferred || schema.find(name) !== undefined);
  });
}

/** Gives the first source's Id for an object of the second. */
function translation(from: Configuration, to: Configuration, identity: OrganizationIdentity): Translation {
  const partners = new Map<string, string | undefined>();
  for (const [mine, theirs] of pairInstances([from, to], false, identity)) {
    const myIds = mine && !isAbsent(mine) ? ownIdProperties(mine) : [];
    for (const name of theirs ? ownIdProperties(theirs) : []) {
      const id = (theirs!.properties[name] as string).toLowerCase();
      partners.set(id, myIds.includes(name) ? (mine!.properties[name] as string) : partners.get(id));
    }
  }
  const mine = identity.idsOf(0);
  return (id, object) => {
    const partner = partners.get(id.toLowerCase());
    if (partner) return partner.toLowerCase() === id.toLowerCase() ? id : partner;
    if (mine.get(id)) return id;
    if (partners.has(id.toLowerCase())) return mine.idOf(object);
    // Within an organization, an object that neither source has exported is taken to exist still.
    return identity.isAcrossOrganizations ? mine.idOf(object) : id;
  };
}

/** Equal for objects that the module cannot tell apart without an Id. */
function slotOf(instance: Instance): string {
  const { schema, properties } = instance;
  const ownIds = ownIdProperties(instance);
  const parts = schema.keys
    .filter(({ name }) => !schema.traits.tenancy!.unsearchedKeys.includes(name))
    .map(({ name }) => (ownIds.includes(name) && objectName(instance)) || keyText(own(properties, name)));
  return [schema.name, ...parts].join('\0').toLowerCase();
}

/** Why a block could reach another object than the one that is meant. */
function ambiguityFinder(first: Configuration, changes: readonly Change[]): (change: Change) => string | undefined {
  const present = groupBy(
    first.instances.filter((instance) => isOfOrganization(instance) && !isAbsent(instance)),
    slotOf,
  );
  const wanted = groupBy(
    changes.filter(({ change, to }) => change !== 'removed' && isOfOrganization(to!)),
    ({ to }) => slotOf(to!),
  );
  return (change) => {
    const { from, to } = change;
    const slot = slotOf(change.change === 'removed' ? from! : to!);
    const others = present.get(slot) ?? [];
    const isShared = others.length > 1 || (others.length === 1 && others[0]!.properties !== from?.properties);
    const id = change.change === 'added' ? undefined : ownIdOf(from!);
    const which = id ? `it has the Id ${id}, and ` : '';
    if (change.change === 'removed')
      return isShared || wanted.has(slot)
        ? `${which}another object has its name, which a second run would remove`
        : undefined;
    if (isShared && !id) return 'another object has its name, and the module would change that one';
    const earlier = wanted.get(slot)!.find((other) => other.to!.identity === to!.identity || !id);
    return earlier === change ? undefined : `${which}another block has its name, and a script can have only one`;
  };
}

function withState(instance: Instance, state: Properties): Instance {
  const { schema, node, key: _key, identity: _identity, properties, ...extras } = instance;
  return makeInstance(schema, node, carrySecrets(properties, state), extras);
}

/** A block with its sign-in and its object's Id. That of a change is whole, as many resources replace all that they have. */
function completed(action: Action, signIn: Properties): Action {
  const { change, block, state = {} } = action;
  const { from, to } = change;
  const { schema } = (to ?? from)!;
  let properties = { ...block };
  if (change.change === 'removed')
    for (const name of ownIdProperties(from!)) properties[name] = from!.properties[name]!;
  if (change.change === 'changed' && !schema.traits.behaviour) {
    const differing = new Set(change.properties.map(({ path }) => rootOf(path)));
    const whole = { ...state, ...pick(to!, ({ name }) => differing.has(name)) };
    properties = { ...properties, ...pick({ schema, properties: whole }, (one) => !one.option && !one.readOnly) };
  }
  // The script imports one version of the module, which may lack a property that the first source has.
  const isWritten = ({ name, signIn }: PropertySchema): boolean =>
    !signIn && (!to || !from?.schema.find(name) || schema.find(name) !== undefined);
  return { ...action, block: { ...pick({ schema, properties }, isWritten), ...signIn } };
}

export interface InFirstOrganization {
  /** The changes that a block can make, in the first source's Ids. */
  changes: Change[];
  /** The changes that no block can make safely. */
  byHand: Action[];
  /** The parts of the others that are left out. */
  steps: StepByHand[];
  complete(action: Action): Action;
}

export function inFirstOrganization(
  sources: { from: Configuration; to: Configuration },
  changes: Change[],
): InFirstOrganization {
  const signIns = new Map<Change, Properties>();
  const [left, steps]: [Action[], StepByHand[]] = [[], []];
  const complete = (action: Action): Action =>
    action.block && signIns.has(action.change) ? completed(action, signIns.get(action.change)!) : action;
  if (!tenancyOf(sources.from) && !tenancyOf(sources.to)) return { changes, byHand: left, steps, complete };
  const identity = new OrganizationIdentity([sources.from, sources.to]);
  const translate = translation(sources.from, sources.to, identity);
  const signInFor = signInFinder(sources.from);
  const whyAmbiguous = ambiguityFinder(sources.from, changes);
  const imported = new Set(
    sources.to.instances.filter(isOfOrganization).flatMap(({ schema }) => schema.module.version ?? []),
  );

  const fitted = changes.flatMap((change): Change | [] => {
    const { from, to } = change;
    const { schema } = (to ?? from)!;
    if (!schema.traits.tenancy) return change;
    const leave = (reason: string): [] => (left.push(byHand(change, reason)), []);
    const ambiguity = whyAmbiguous(change);
    if (ambiguity) return leave(ambiguity);
    if (!to && !schema.inferred && imported.size > 0 && !imported.has(schema.module.version!))
      return leave(`the script is for the version of ${schema.module.name} that the second source has`);
    const signIn = from && Object.keys(signInOf(from)).length > 0 ? signInOf(from) : signInFor(schema);
    const signed = (result: Change): Change => (signIns.set(result, signIn), result);
    if (change.change === 'removed') return signed(change);

    const { properties, lost } = rewriteIds(to!, identity.idsOf(1), translate);
    const differing = new Set(change.properties.map(({ path }) => rootOf(path)));
    const missed = lost.filter(({ property }) => change.change === 'added' || differing.has(property));
    if (missed.some(({ isVital }) => isVital)) return leave(whyLost(missed));
    const state = pick({ schema, properties }, (property) => !property.signIn);
    const reasons = new Map(
      [...groupBy(missed, ({ property }) => property)].map(([property, some]) => [property, whyLost(some)]),
    );
    if (change.change === 'changed') {
      const ownIds = [...ownIdProperties(from!), ...ownIdProperties(to!)];
      for (const name of ownIds)
        if (differing.has(name)) reasons.set(name, 'the organization gives each object its Id');
      for (const name of [...ownIds, ...reasons.keys()]) {
        const value = own(from!.properties, name);
        if (value !== undefined) state[name] = value;
        else if (!schema.property(name).key) delete state[name];
      }
    }
    const verb = change.change === 'added' ? 'add' : 'change';
    for (const [property, reason] of reasons) steps.push(stepFor((from ?? to)!, verb, reason, property));
    // A reference to an object that was made again differs only in an Id, which the translation has evened out.
    const toMake = change.properties.filter(({ path, unresolved }) => {
      const name = rootOf(path);
      const isEven = !unresolved && !identical(from!.properties[name], to!.properties[name]);
      return !reasons.has(name) && !(isEven && identical(from!.properties[name], state[name]));
    });
    return signed({ ...change, to: withState(to!, state), properties: toMake });
  });
  return { changes: fitted, byHand: left, steps, complete };
}
