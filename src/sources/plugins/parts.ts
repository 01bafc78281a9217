// What each part of a plugin must look like. `satisfies` makes the compiler ask for any field that a type gains.
import type { Overlay } from '../../formats/module/overlay.js';
import type { Behaviour, Holding, Removal, Rewrite, Rule, RunAs } from '../../model/behaviour.js';
import type { Collection } from '../../model/collection.js';
import type { Check, Resource, Section } from '../../model/resource.js';
import { MODES, type Reference, type Roles, type TypeTraits } from '../../model/schema.js';
import { isObject } from '../../model/values.js';
import type { PlatformCheck } from '../../platform/checks.js';
import type { Reader } from '../../platform/readers.js';
import { anything, callable, either, flag, isIterable, isRecord, listOf, objectWith } from './expect.js';
import { oneOf, orNothing, tableOf, text, that, zodSchema, type Expectation, type Result } from './expect.js';

type Fields<Part> = Record<keyof Part, Expectation>;

const isText = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const having = (expected: string, accepts: (value: Record<string, unknown>) => boolean): Result => ({
  expected,
  accepts: (value) => isRecord(value) && accepts(value),
});
const many = (item: Result): Result => ({ expected: 'a list', accepts: isIterable, item });

const TEXT: Result = { expected: 'text', accepts: isText };
const ANSWER: Result = { expected: 'true or false', accepts: (value) => !(value instanceof Promise) };
const ITEM: Result = { expected: 'an item of the dump', accepts: (value) => value !== undefined && value !== null };
const STATE = having('an object with the properties', () => true);
const KEYS = having('an object with the keys', () => true);
const OCCURRENCE = having('{ subject, message }, both text', (one) => isText(one.subject) && isText(one.message));
const UNMODELLED: Result = {
  ...having(
    '{ found }, a list of { item, fields } or { fields }',
    ({ found }) => Array.isArray(found) && found.every((one) => isObject(one) && isObject(one.fields)),
  ),
  gather: (value) => (isRecord(value) && isIterable(value.found) ? { ...value, found: [...value.found] } : value),
};

const names = listOf(text);
const scope = oneOf('node', 'environment');
const condition = either(isFunction, callable(ANSWER), tableOf(anything));
const address = either(isFunction, callable(), text);
const namesOr = (all: unknown): Expectation => either((value) => value === all, anything, names);

const rules = listOf(
  objectWith({ properties: names, when: condition, reason: text } satisfies Fields<Rule>, { needed: ['reason'] }),
);
const rewrite = objectWith(
  {
    when: condition,
    write: either(isFunction, callable(orNothing(STATE)), that('an object or a function', isObject)),
    reason: text,
    loses: flag,
  } satisfies Fields<Rewrite>,
  { needed: ['write', 'reason'] },
);
const removal = objectWith({ when: condition, setting: flag, destroys: text, refused: text } satisfies Fields<Removal>);
const holding = objectWith(
  {
    when: condition,
    address,
    held: tableOf(address),
    below: oneOf('url', 'dn', 'path'),
    mustBeEmpty: flag,
  } satisfies Fields<Holding>,
  { needed: ['address', 'held'] },
);
const behaviour = objectWith(
  {
    version: text,
    defaults: tableOf(anything),
    leaveAlone: tableOf(anything),
    restates: namesOr('all'),
    needs: tableOf(names),
    removalNeeds: names,
    testSees: names,
    ignoresCase: namesOr(true),
    ignoresOrder: namesOr(true),
    ignoresLineEndings: flag,
    cannotChange: rules,
    cannotClear: rules,
    clearsWith: tableOf(anything),
    changesByRemoving: rules,
    cannotCreate: rules,
    mustExistFirst: names,
    refuses: rules,
    neverTestsTrue: rules,
    rewrites: listOf(rewrite),
    removal: listOf(removal),
    holds: listOf(holding),
    identifiedBy: names,
  } satisfies Fields<Behaviour>,
  { needed: ['version'] },
);

const traits = {
  description: text,
  scope,
  mode: oneOf(...MODES),
  after: names,
  follows: names,
  creates: names,
  aliases: tableOf(callable(orNothing(TEXT))),
  needs: callable(orNothing(many(having('{ type, value }', (need) => isText(need.type))))),
  container: flag,
  keepOfBuiltIn: names,
  domainOf: callable(),
  faultOf: callable(),
  formerNames: names,
  composite: flag,
  standalone: tableOf(anything),
  behaviour,
  runAs: objectWith({ ask: text, account: callable(orNothing(TEXT)), reason: text } satisfies Fields<RunAs>, {
    needed: ['ask', 'reason'],
  }),
  tenancy: that('nothing, as only built-in platforms can have organizations', () => false),
} satisfies Fields<TypeTraits>;

const roles = objectWith({
  key: flag,
  required: flag,
  readOnly: flag,
  createOnly: flag,
  secret: flag,
  redact: callable(TEXT),
  filledFrom: text,
  omittedIfSecret: flag,
  signIn: flag,
  option: flag,
  formerNames: names,
  ordered: flag,
  text: either(isFunction, callable(TEXT), oneOf('exact', 'caseless', 'url', 'dn', 'guid', 'date')),
  references: listOf(
    objectWith({ type: text, by: text, within: flag } satisfies Fields<Reference>, { needed: ['type'] }),
  ),
  includes: text,
  excludes: text,
  numbers: tableOf(text),
} satisfies Fields<Roles>);

export const overlay = objectWith(
  {
    module: text,
    hostRole: text,
    traits: objectWith(traits),
    properties: tableOf(roles),
    rule: callable(),
    isTypeName: callable(ANSWER),
    types: tableOf(objectWith({ ...traits, properties: tableOf(roles) })),
    behaviours: tableOf(behaviour),
    classes: tableOf(tableOf(roles)),
    formerNames: callable(orNothing(many(TEXT))),
  } satisfies Fields<Overlay>,
  { needed: ['module'] },
);

const check = {
  id: text,
  severity: oneOf('error', 'warning', 'info'),
  title: text,
  advice: text,
  run: callable(many(OCCURRENCE)),
} satisfies Fields<Check>;

export const platformCheck = objectWith(
  {
    ...check,
    types: either(
      (value) => Array.isArray(value) && value.length > 0,
      names,
      that('a list of the types that it reads', () => false),
    ),
  } satisfies Fields<PlatformCheck>,
  { needed: [...Object.keys(check), 'types'], open: true },
);

const aFunction = that('a function', isFunction);
const readerFields = objectWith(
  { name: text, detect: aFunction, read: aFunction, endings: names } satisfies Fields<Reader>,
  {
    needed: ['name', 'detect', 'read'],
    open: true,
  },
);

/** A reader is used as it is, since what its functions throw and return is checked where sources are read. */
export const reader: Expectation = (value, site) => {
  readerFields(value, site);
  return value;
};

export const section = objectWith(
  {
    name: text,
    scope,
    schema: zodSchema,
    empty: callable({ ...ITEM, expected: 'the section with nothing in it' }),
    mergeBy: tableOf(text),
    redact: callable(),
    unmodelled: callable(orNothing(UNMODELLED)),
  } satisfies Fields<Section>,
  { needed: ['name', 'schema', 'empty'], open: true },
);

export const collection = objectWith(
  {
    items: callable(many(ITEM)),
    read: callable(STATE),
    create: callable({ ...ITEM, expected: 'the new item' }),
    update: callable(),
    remove: callable(),
    key: callable(KEYS),
    source: callable(),
  } satisfies Fields<Collection<unknown, unknown>>,
  { needed: ['items', 'read', 'create', 'update', 'remove'], open: true },
);

export const resource = objectWith(
  {
    ...traits,
    // Nothing can be loaded without these four, so they are checked first and on their own.
    name: anything,
    module: anything,
    schema: anything,
    section: anything,
    className: text,
    collected: callable(ANSWER),
    prepare: callable(),
    gaps: callable(orNothing(many(having('{ reason }', () => true)))),
    test: callable(many(having('{ path, from, to }', ({ path }) => isText(path)))),
    checks: listOf(objectWith(check, { needed: Object.keys(check), open: true })),
    list: callable(many(KEYS)),
    get: callable(orNothing(STATE)),
    set: callable(),
    scan: callable(many(having('{ state }, a function', ({ state }) => isFunction(state)))),
    // defineList and defineCollection leave these in the resource.
    fields: tableOf(text),
    create: anything,
  } satisfies Fields<Resource & { fields: unknown; create: unknown }>,
  { open: true },
);
