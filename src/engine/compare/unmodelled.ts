// Compares what no resource models, and keeps account of what could not be compared.
import { compareNames, sameName } from '../../model/canonical.js';
import type { PassedOver } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { compareProperties, identical, rootOf, type PropertyDifference } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import { ClassSchema } from '../../model/schema.js';
import { ANOTHER_SECRET, type SecretComparison } from '../../model/secrets/changes.js';
import { hasMarker, isMarker, withhold } from '../../model/secrets/index.js';
import { holdsAnything, type Origin, type Unmodelled } from '../../model/unmodelled.js';
import { NODE_TYPE, SECTION_TYPE } from '../capture-unmodelled.js';
import { isNodeFacts, nodeMatcher } from '../part/nodes.js';
import { BY_HAND_TYPE } from '../settings-by-hand.js';
import type { Row } from './pairs.js';
import type { Scope } from './scope.js';

const UNDESCRIBED = new ClassSchema('');

/** Every server has these facts, so a source that lacks one has not read it. */
const FACTS_OF_ANY_SERVER = ['os', 'patches'];

/** An instance, and the index of the source that has it. */
type Held = [instance: Instance, source: number];

export class UnmodelledComparer {
  readonly #passedOver = new Map<string, Omit<PassedOver, 'fields'> & { fields: Set<string> }>();
  /**
   * False where the sources were loaded without their unmodelled data, as for `apply`. Nothing is then compared
   * here.
   */
  readonly #hasUnmodelledData: boolean;

  constructor(
    private readonly sources: readonly Configuration[],
    private readonly scope: Scope,
    private readonly how: { partial?: boolean; signIn?: boolean },
    /** Told of a server's fact that only one source has read. Without it, the fact is passed over. */
    private readonly onUnread?: (server: Instance, lacking: number, fact: string) => void,
  ) {
    this.#hasUnmodelledData = sources.every(({ searched }) => searched);
  }

  readonly #identifiersOf = memoised(
    (source: number) =>
      new Set(this.sources[source]!.instances.flatMap((one) => one.unmodelled?.[0]!.identifiers() ?? [])),
  );

  /** Two sources are of two environments if both have identifiers, and they share none. */
  readonly #areTwoEnvironments = memoised((a: number) =>
    memoised((b: number) => {
      const [these, those] = [this.#identifiersOf(a), this.#identifiersOf(b)];
      return these.size > 0 && those.size > 0 && ![...these].some((id) => those.has(id));
    }),
  );

  readonly #searchesOf = memoised((source: number) =>
    groupBy(this.sources[source]!.searched ?? [], ({ type }) => type),
  );
  readonly #hostsOf = memoised((source: number) => new Set(this.sources[source]!.instances.map(({ node }) => node)));

  /**
   * Records that some fields of an instance were not compared or, without `fields`, that the whole instance was
   * not.
   */
  passOver(cause: PassedOver['cause'], row: Row, source: number | undefined, fields?: readonly string[]): void {
    if (fields?.length === 0 || !this.#hasUnmodelledData) return;
    const type = row.find(Boolean)!.schema.name;
    const id = `${cause} ${source} ${type} ${!fields}`;
    const known = this.#passedOver.get(id);
    const fresh = fields?.filter((name) => !known?.fields.has(name) && !this.scope.hides(row, name));
    if (fresh ? fresh.length === 0 : this.scope.hides(row)) return;
    const entry = known ?? { cause, source, type, fields: new Set<string>() };
    this.#passedOver.set(id, entry);
    for (const name of fresh ?? []) entry.fields.add(name);
  }

  secretsOf(row: Row): SecretComparison {
    return { signIn: this.how.signIn, uncompared: (path) => this.passOver('secret', row, undefined, [path]) };
  }

  /**
   * Records differing DependsOn, read-only and sign-in properties, which a comparison does not report as
   * differences.
   */
  #passOverProperties([from]: Held, [to]: Held): void {
    if (from.dependsOn && to.dependsOn && prerequisites(from) !== prerequisites(to))
      this.passOver('no-setting', [from, to], undefined, ['DependsOn']);
    for (const { name, signIn } of unsettableOf(to.schema)) {
      const [a, b] = [from.properties[name], to.properties[name]];
      if (a === undefined || b === undefined || identical(a, b) || (signIn && this.how.signIn)) continue;
      if (signIn || !isComparedWhole(from) || !isComparedWhole(to))
        this.passOver(signIn ? 'sign-in' : 'no-setting', [from, to], undefined, [name]);
    }
  }

  differences(first: Held, second: Held): PropertyDifference[] {
    if (!this.#hasUnmodelledData) return [];
    this.#passOverProperties(first, second);
    const [[from, a], [to, b]] = [first, second];
    const found: PropertyDifference[] = [];
    for (const before of from.unmodelled ?? []) {
      const after = ofOrigin(to, before.origin);
      if (!after && !this.how.partial) this.passOver('not-held', [from, to], b, before.names());
      if (!after || before.isPlainly(after)) continue;
      const how = { partial: this.how.partial, signIn: true };
      const isIncidental = (field: string): boolean =>
        [before, after].some(({ origin }) => origin.identifiers?.includes(field) || origin.isIncidental?.(field));
      for (const difference of compareProperties(UNDESCRIBED, before.real(), after.real(), how)) {
        const field = difference.path.slice(difference.path.lastIndexOf('.') + 1);
        const lacking = difference.from === undefined ? a : difference.to === undefined ? b : undefined;
        const root = rootOf(difference.path);
        const isInBoth = before.has(root) && after.has(root);
        const isUnread = !isInBoth && isNodeFacts(from) && FACTS_OF_ANY_SERVER.includes(root);
        if (isUnread && this.onUnread) {
          if (!this.scope.hides([from, to], root)) this.onUnread(lacking === a ? to : from, lacking!, root);
        } else if (isUnread || (before.origin.selected && !isInBoth))
          this.passOver('not-held', [from, to], lacking, [root]);
        else if (isIncidental(field) && (lacking !== undefined || this.#areTwoEnvironments(a)(b)))
          this.passOver(lacking === undefined ? 'identifier' : 'not-held', [from, to], lacking, [field]);
        else if (isWithheldAlike(difference, before, after))
          this.passOver('secret', [from, to], undefined, [withhold(difference.path)]);
        else found.push(shown(difference, before, after));
      }
    }
    // A field that both have, from origins that cannot be compared, was noted above.
    const isNew = (name: string): boolean => this.how.partial || !from.unmodelled?.some((part) => part.has(name));
    for (const after of to.unmodelled ?? [])
      if (!ofOrigin(from, after.origin)) this.passOver('not-held', [from, to], a, after.names().filter(isNew));
    return found;
  }

  /** Whether it is a difference that a source lacks an object that no resource models. */
  isMissing([object, holder]: Held, source: number): boolean {
    const { schema, node, key } = object;
    const { selection } = this.sources[source]!;
    // A part says nothing of the servers outside it, and no server lies under a URL or in a unit.
    if (isNodeFacts(object) && (selection?.under || !nodeMatcher(selection)(key))) return false;
    const isBare = (schema.name === NODE_TYPE || schema.name === SECTION_TYPE) && !holdsAnything(object);
    const { origin } = object.unmodelled![0]!;
    const searches = this.#searchesOf(source).get(schema.name) ?? [];
    const looked = searches.some(
      (search) => (search.node === null || sameName(search.node, node ?? '')) && (search.covers?.(key) ?? true),
    );
    // A missing server is reported only if it had no instances, as those are reported as missing already.
    if (isBare) return schema.name === NODE_TYPE && looked && !this.#hostsOf(holder).has(key);
    const counts =
      looked &&
      (schema.name !== SECTION_TYPE || object.unmodelled![0]!.names().some((name) => !origin.isIncidental?.(name)));
    if (!counts) this.passOver('not-held', [object], source);
    return counts;
  }

  /**
   * What was not compared, as a field for the comparison's result. The field is left out if everything was
   * compared.
   */
  result(): { passedOver?: PassedOver[] } {
    const passedOver = [...this.#passedOver.values()].map((entry) => ({
      ...entry,
      fields: [...entry.fields].sort(compareNames),
    }));
    for (const [source, { omitsSettingsByHand }] of this.#hasUnmodelledData ? this.sources.entries() : []) {
      if (omitsSettingsByHand && !passedOver.some((one) => one.type === BY_HAND_TYPE && one.source === source))
        passedOver.push({ cause: 'not-held', source, type: BY_HAND_TYPE, fields: [] });
    }
    return passedOver.length > 0 ? { passedOver } : {};
  }
}

/** Whether two values differ only in that one has a marker in place of its secret, as in a dump that revdsc wrote. */
function isWithheldAlike({ path, from, to }: PropertyDifference, before: Unmodelled, after: Unmodelled): boolean {
  const marked = [from, to].flat().some((value) => typeof value === 'string' && (hasMarker(value) || isMarker(value)));
  return marked && identical(before.shown(path), after.shown(path));
}

/** The real values were compared, so that a changed secret is a difference, but no report may have them. */
function shown(difference: PropertyDifference, before: Unmodelled, after: Unmodelled): PropertyDifference {
  const { path } = difference;
  const [from, to] = [before.shown(path), after.shown(path)];
  const isOpen = identical(from, difference.from) && identical(to, difference.to);
  return {
    ...(isOpen && difference),
    path: withhold(path),
    from,
    to: !isOpen && identical(from, to) ? ANOTHER_SECRET : to,
    unmodelled: true,
  };
}

const ofOrigin = ({ unmodelled }: Instance, { name }: Origin): Unmodelled | undefined =>
  unmodelled?.find(({ origin }) => origin.name === name);

/** Whether all fields of the instance's object in the dump are compared, which covers its read-only properties too. */
const isComparedWhole = ({ unmodelled }: Instance): boolean => unmodelled?.[0]!.origin.identifiers !== undefined;

const prerequisites = ({ dependsOn }: Instance): string =>
  [...new Set(dependsOn!.map(({ type, key }) => `${type}/${key}`.toLowerCase()))].sort().join('\0');

const unsettableOf = memoised((schema: ClassSchema) =>
  schema.properties.filter(({ readOnly, signIn }) => readOnly || signIn),
);
