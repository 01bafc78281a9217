// `Ensure = Absent` under a misspelt server or domain would always pass. Such rules are reported as not checked
// instead.
import { mayBeSameAccount, parseAccount } from '../../model/accounts.js';
import { fingerprint, sameName } from '../../model/canonical.js';
import type { Uncompared } from '../../model/comparison.js';
import { describeInstance, isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { groupBy, memoised } from '../../model/groups.js';
import { didYouMean, type Diagnostics } from '../../model/problems.js';
import type { PropertySchema, TypeSchema } from '../../model/schema.js';
import { own, type Value } from '../../model/values.js';
import { Scope, UncomparedSections, type ScopeOptions } from '../compare/scope.js';
import { defaultNodeFinder } from '../placement.js';
import type { Session } from '../session.js';
import { storeFinder } from '../stores.js';

/** Why an instance of a desired state cannot be checked, if that is so. */
type Obstacle = (instance: Instance) => string | undefined;

/** `app01` is nearer to `app01.contoso.test` than to `app02`, whatever the count of edits says. */
function lacking(noun: string, name: string, known: readonly string[]): string {
  const firstLabel = (text: string): string => text.split('.')[0]!;
  const namesakes = known.filter((other) => sameName(firstLabel(other), firstLabel(name)));
  return `the source has no ${noun} ${name}${didYouMean(name, namesakes.length > 0 ? namesakes : known)}`;
}

function missingNode(current: Configuration, desired: Configuration): Obstacle {
  const names = current.nodes.map(({ name }) => name);
  const known = new Set(names.map((name) => name.toLowerCase()));
  const defaultNodeOf = defaultNodeFinder(desired);
  const reasonFor = memoised((node: string) => lacking('node', node, names));
  const hasLooseRows = memoised(
    ({ name }: TypeSchema) =>
      names.length === 0 || Boolean(current.collected?.some(({ type, node }) => node === null && type === name)),
  );
  return ({ schema, node }) => {
    if (node === null || schema.traits.scope === 'environment' || known.has(node.toLowerCase())) return undefined;
    // Rows outside any node stand for the desired state's first node.
    return hasLooseRows(schema) && sameName(defaultNodeOf(schema), node) ? undefined : reasonFor(node);
  };
}

function missingDomain(current: Configuration): Obstacle {
  const domainOf = ({ schema, properties }: Instance): string | undefined => schema.traits.domainOf?.(properties);
  let known: Set<string> | undefined;
  const reasonFor = memoised((domain: string) => {
    known ??= new Set(current.instances.flatMap((instance) => domainOf(instance)?.toLowerCase() ?? []));
    return known.size === 0 || known.has(domain.toLowerCase()) ? undefined : lacking('domain', domain, [...known]);
  });
  return (instance) => {
    const domain = domainOf(instance);
    return domain === undefined ? undefined : reasonFor(domain);
  };
}

const textsOf = (value: Value | undefined): string[] => [value].flat().filter((item) => typeof item === 'string');

/**
 * Explains why an account to exclude might be among the members under another spelling. An exact match is plain
 * drift.
 */
function unmatchableName(names: string[], members: string[], list: PropertySchema): string | undefined {
  const exact = new Set(members.map((member) => fingerprint(member, list)));
  const accounts = members.map((text) => ({ text, ...parseAccount(text) }));
  const byName = groupBy(accounts, ({ name }) => name);
  const forms = new Set(accounts.map(({ form }) => form));
  for (const text of names.filter((name) => !exact.has(fingerprint(name, list)))) {
    const account = parseAccount(text);
    const namesake = byName.get(account.name)?.find((other) => mayBeSameAccount(account, other));
    if (namesake) return `${text} may be the member ${namesake.text}; spell it as the source does`;
    if (forms.size > 0 && !forms.has(account.form))
      return `${text} cannot be matched with members such as ${members[0]}; use that kind of name`;
  }
  return undefined;
}

function unmatchableExclusion(current: Configuration, session: Session | undefined, scope: Scope): Obstacle {
  const exclusionsOf = memoised((schema: TypeSchema) => schema.properties.filter(({ excludes }) => excludes));
  const indexOf = memoised((type: string) =>
    groupBy(
      current.instances.filter(({ schema }) => schema.name === type),
      ({ identity }) => identity,
    ),
  );
  let storeOf: ReturnType<typeof storeFinder> | undefined;
  // A resource with a test of its own knows which names are of one account.
  const hasOwnTest = (found: Instance): boolean =>
    Boolean(session && (storeOf ??= storeFinder(session))(found)?.resource?.test);

  return (instance) => {
    const { schema, node, identity, properties } = instance;
    for (const { name, excludes } of exclusionsOf(schema)) {
      const names = textsOf(own(properties, name));
      if (names.length === 0) continue;
      const alike = indexOf(schema.name).get(identity) ?? [];
      const found = alike.find((other) => sameName(other.node ?? '', node ?? '')) ?? alike[0];
      if (!found || hasOwnTest(found)) continue;
      const reason = unmatchableName(names, textsOf(own(found.properties, excludes!)), schema.property(excludes!));
      if (reason && !scope.ignores([found, instance], name)) return `${name} of ${instance.key}: ${reason}`;
    }
    return undefined;
  };
}

/**
 * Takes out of a desired state the removals that name a node or domain which the source lacks, and lists them with the
 * exclusions that cannot be matched. What is to be present there shows as drift anyway, so it gets only a warning.
 */
export function setAsideInapplicable(
  current: Configuration,
  desired: Configuration,
  { session, diagnostics, ...rules }: ScopeOptions & { session: Session | undefined; diagnostics: Diagnostics },
): { applicable: Configuration; uncompared: Uncompared[] } {
  const scope = new Scope(rules);
  const [nodeReason, domainReason] = [missingNode(current, desired), missingDomain(current)];
  const exclusionReason = unmatchableExclusion(current, session, scope);
  const sections = new UncomparedSections<{ side: 'from' }>();
  const instances = desired.instances.filter((instance) => {
    const misaddressed = nodeReason(instance) ?? domainReason(instance);
    const reason = misaddressed ?? exclusionReason(instance);
    if (reason === undefined || !scope.showsInstance([undefined, instance])) return true;
    if (misaddressed && !isAbsent(instance)) {
      diagnostics.warnOnce(reason, `${describeInstance(instance)} is missing, as ${reason}`);
      return true;
    }
    sections.add({ side: 'from' }, { cause: 'not-collected', reason }, instance);
    return !misaddressed;
  });
  return { applicable: { ...desired, instances }, uncompared: sections.list() };
}
