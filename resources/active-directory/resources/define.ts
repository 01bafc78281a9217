// What the resources over directory entries share.
import { testedInDesiredTerms, type Reconcile } from '../../../src/kit-internal.js';
import {
  RevdscError,
  canonicalDn,
  caseless,
  credential,
  defineCollection,
  dn,
  ensure,
  escapeDnValue,
  firstRdn,
  option,
  parentDn,
  readOnly,
  refersTo,
  withRoles,
  z,
  type Context,
  type Desired,
  type Gap,
  type Reference,
  type Resource,
  type ResourceFacts,
  type State,
} from '../../../src/kit.js';
import { warnOfConflict } from '../model/conflicts.js';
import { guidOf, isBuiltIn, kindOf, markKnown, markUnknown, sidOf } from '../model/entries.js';
import type { Values } from './fields.js';
import { directorySection, type Entry, type Kind, type Search } from '../model/section.js';
import { treeOf, writableTreeOf } from '../model/tree.js';

export const BY_DN: Reference[] = ['ADUser', 'ADGroup', 'ADComputer'].map((type) => ({ type, by: 'dn' }));

export const container = refersTo(dn(), { type: 'ADOrganizationalUnit', by: 'dn', within: true });
export const principal = refersTo(dn(), ...BY_DN).optional();

export const connection = {
  DomainController: option(caseless()).optional(),
  Credential: withRoles(credential(), { signIn: true, formerNames: ['DomainAdministratorCredential'] }).optional(),
};

export const lifeCycle = {
  Ensure: ensure(),
  RestoreFromRecycleBin: option(z.boolean()).optional(),
  ...connection,
  DistinguishedName: readOnly(dn()).optional(),
};

export function joinDn(attribute: string, name: string, path: string): string {
  return `${attribute}=${escapeDnValue(name)}${path ? `,${path}` : ''}`;
}

/** The alias `dn`, from what a snapshot or script has of an instance. */
export function dnAlias(attribute: string, name: unknown, path: unknown): string | undefined {
  return typeof name === 'string' && typeof path === 'string' ? joinDn(attribute, name, path) : undefined;
}

export function dnOfDomain(dnsName: string): string {
  return dnsName
    .split('.')
    .map((label) => joinDn('DC', label, ''))
    .join(',');
}

interface Placement {
  Path?: string | null;
  CommonName?: string | null;
}

/** A new account's entry. Without a Path it goes to the domain's default container. */
export function newAccount(
  facts: { objectClass: string[]; name: string; sAMAccountName: string; container: string; domain?: string },
  desired: Placement,
  context: Context,
): Entry {
  const { domain } = treeOf(context);
  const path = desired.Path || joinDn('CN', facts.container, facts.domain ?? domain.dn);
  const { objectClass, sAMAccountName } = facts;
  const entry: Entry = { dn: joinDn('CN', desired.CommonName || facts.name, path), objectClass, sAMAccountName };
  // A dump that is built from a desired state says no more than that state did.
  if (!domain.listed && !desired.Path) markUnknown(entry, ['Path']);
  if (!domain.listed && !desired.CommonName && !objectClass.includes('computer')) markUnknown(entry, ['CommonName']);
  return entry;
}

export function place(entry: Entry, { Path, CommonName }: Placement, context: Context): void {
  if (Path) markKnown(entry, 'Path');
  if (CommonName) markKnown(entry, 'CommonName');
  const [name, path] = [firstRdn(entry.dn).value, parentDn(entry.dn)];
  const moves = Path && Path !== path && canonicalDn(Path) !== canonicalDn(path);
  if (!moves && (CommonName || name) === name) return;
  treeOf(context).move(entry, joinDn('CN', CommonName || name, moves ? Path : path));
  for (const copy of ['cn', 'name']) if (entry[copy] !== undefined) entry[copy] = CommonName || name;
  if (entry.distinguishedName !== undefined) entry.distinguishedName = entry.dn;
}

function searchesFor(kind: Kind, context: Context): Search[] {
  const directory = context.section(directorySection);
  if (!directory) return [];
  return directory.searches?.filter(({ classes }) => classes.includes(kind)) ?? [{ classes: [kind] }];
}

function* entriesOf(kind: Kind, context: Context): Iterable<Entry> {
  for (const entry of context.section(directorySection)?.entries ?? []) if (kindOf(entry) === kind) yield entry;
}

function isCollected(kind: Kind, context: Context): boolean {
  return searchesFor(kind, context).length > 0 || !entriesOf(kind, context)[Symbol.iterator]().next().done;
}

function gapsOf(kind: Kind, context: Context): Omit<Gap, 'type' | 'node'>[] {
  const searches = searchesFor(kind, context);
  if (searches.length === 0 || searches.some(({ base, filtered }) => !base && !filtered)) return [];
  const bases = [...new Set(searches.flatMap(({ base, filtered }) => (base && !filtered ? base : [])))].sort();
  if (bases.length === 0) return [{ reason: 'the search had a filter' }];
  return [{ outside: { property: 'Path', values: bases }, reason: `only ${bases.join(' and ')} was searched` }];
}

/** ActiveDirectoryDsc takes an empty text or list to mean that the attribute has no value. */
function reconcileEmpty(state: Values, desired: Values): void {
  for (const [name, value] of Object.entries(desired)) {
    const isEmpty = value === '' || (Array.isArray(value) && value.length === 0);
    if (isEmpty && name !== 'Members') state[name] ??= value;
  }
}

export interface EntryResource<Shape> extends Omit<ResourceFacts<Shape>, 'module' | 'section'> {
  kind: Kind;
  key(entry: Entry, context: Context): Partial<Shape>;
  /** Adds the other properties to the keys. */
  read(entry: Entry, state: State<Shape>, context: Context): void;
  create(desired: Desired<Shape>, context: Context): Entry;
  update(entry: Entry, desired: Desired<Shape>, context: Context): void;
  reconcile?: Reconcile<Shape>;
}

export function directoryFacts(kind: Kind): Omit<ResourceFacts<unknown>, 'name' | 'schema'> {
  return {
    module: 'ActiveDirectoryDsc',
    section: directorySection,
    collected: (context) => isCollected(kind, context),
    gaps: (context) => gapsOf(kind, context),
    prepare(context) {
      const { searches } = context.ensure(directorySection);
      if (!isCollected(kind, context)) searches?.push({ classes: [kind], modelledOnly: true });
    },
  };
}

/** Defines a resource whose instances are the entries of one class. */
export function defineEntryResource<Shape>({ kind, reconcile, ...definition }: EntryResource<Shape>): Resource {
  const check = (desired: Desired<Shape>): void => {
    const { Path } = desired as Placement;
    if (Path && !Path.includes('=')) throw new RevdscError(`Path is "${Path}"; expected a distinguished name`);
  };
  const resource = defineCollection<Shape, Entry>({
    ...(directoryFacts(kind) as ResourceFacts<Shape>),
    ...definition,
    className: `MSFT_${definition.name}`,
    items: (context) => entriesOf(kind, context),
    read(entry, context) {
      const state = definition.key(entry, context) as State<Shape> & Values;
      definition.read(entry, state, context);
      (state as Values).DistinguishedName = entry.dn;
      for (const name of entry.unknown ?? []) if (Object.hasOwn(state, name)) (state as Values)[name] = undefined;
      if (isBuiltIn(entry)) state.$builtIn = true;
      if (entry.objectSid ?? entry.objectGUID)
        state.$objectIds = [sidOf(entry), guidOf(entry)].flatMap((id) => id ?? []);
      if (entry.unknown) state.$unknown = entry.unknown;
      warnOfConflict(entry, context);
      return state;
    },
    create(desired, context) {
      check(desired);
      const tree = writableTreeOf(context);
      const entry = definition.create(desired, context);
      if (desired.$builtIn) entry.isCriticalSystemObject = true;
      // A directory gives a new object its own SID, but a dump that is built from a snapshot says what that did.
      const [id] = desired.$objectIds ?? [];
      const [attribute, form] = id?.startsWith('S-')
        ? (['objectSid', 'SID'] as const)
        : (['objectGUID', 'GUID'] as const);
      if (id && !tree.domain.listed && !tree.find(`<${form}=${id}>`)) entry[attribute] = id;
      tree.add(entry);
      return entry;
    },
    update(entry, desired, context) {
      check(desired);
      definition.update(entry, desired, context);
      treeOf(context).links.note(entry);
    },
    remove: (entry, context) => treeOf(context).remove(entry),
  });
  return testedInDesiredTerms<Shape>(resource, (state, desired, context, differences) => {
    reconcileEmpty(state, desired);
    reconcile?.(state, desired, context, differences);
  });
}
