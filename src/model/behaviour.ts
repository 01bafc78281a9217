import type { Instance, NodeFacts, StepByHand } from './configuration.js';
import type { Context } from './resource.js';
import type { TypeSchema } from './schema.js';
import type { Properties, Scalar, Value } from './values.js';

/** What a script is for: to build an environment, to hold one as it is, or to take one to another state. */
export type Purpose = 'export' | 'onboard' | 'remediate';

/** What a rule may look at. */
export interface Situation {
  readonly schema: TypeSchema;
  readonly purpose: Purpose;
  /** `declare` is a block of an export or an onboarding script. The others are a remediation's. */
  readonly action: 'declare' | 'add' | 'change' | 'remove';
  /** The whole state that is wanted, read-only properties included. For a removal, the state that is removed. */
  readonly state: Readonly<Properties>;
  /** The whole state that the script will find, when the action is `change` or `remove`. */
  readonly before?: Readonly<Properties>;
  /** The properties that differ, when the action is `change`. Otherwise it is empty. */
  readonly changed: ReadonlySet<string>;
  /** What is known of the server that runs the block, such as its `os`. */
  readonly node?: NodeFacts;
  /** The user asked that new accounts get one password, which the script asks for. */
  readonly initialPassword?: boolean;
}

/**
 * Either the values that the state must have, such as `{ StartupType: ['Manual', 'Disabled'] }`, or a function.
 * Text is compared without regard to case, and `null` stands for a property that is not set or is empty.
 * The function of a rule with `properties` is asked once for each of them.
 */
export type Condition =
  | Readonly<Record<string, Scalar | null | readonly (Scalar | null)[]>>
  | ((situation: Situation, property: string | undefined) => boolean);

/** One fact about a module's Test or Set. */
export interface Rule {
  /** The properties that it is about. Without them, it is about the whole instance. */
  properties?: readonly string[];
  /** Without it, the rule always holds. */
  when?: Condition;
  /** Shown to the user after the type, key and property, as a clause: `Set refuses an empty description`. */
  reason: string;
}

/** Changes how a block is written, after all other rules. An export records the true values in its closing comments. */
export interface Rewrite {
  when?: Condition;
  /** The properties to put into the block, where `undefined` takes one out. The function gets the block so far. */
  write:
    | Readonly<Record<string, Value | undefined>>
    | ((block: Readonly<Properties>, situation: Situation) => Record<string, Value | undefined> | undefined);
  reason: string;
  /** Something is lost, such as an item of a list. The user is warned, and in a remediation it is a step by hand. */
  loses?: boolean;
}

/** What `Ensure = 'Absent'` does. State one of `setting`, `destroys` and `refused`. */
export interface Removal {
  when?: Condition;
  /** Nothing is lost but a setting, so a remediation removes it without being asked. */
  setting?: true;
  /** What is lost, as the object of "destroys": `the account and its SID`. It needs `--allow-destroy`. */
  destroys?: string;
  /** Why Set cannot remove it, or removes more than it. No flag allows it. */
  refused?: string;
}

/** A property's or an alias's name, or a function of the whole state. */
export type Address = string | ((state: Readonly<Properties>) => string | readonly string[] | undefined);

/** Says which other instances lie inside an instance of this type, and would be lost with it. */
export interface Holding {
  when?: Condition;
  /** What the holder is called: a content database by its `Name`. */
  address: Address;
  /** Where each type that can be held names its holder: `{ Mailbox: 'Database' }`. The type `*` is any of them. */
  held: Readonly<Record<string, Address>>;
  /** Also holds what lies below its address. A `path` has backslashes. Without this, addresses are equal in any case. */
  below?: 'url' | 'dn' | 'path';
  /** Set fails unless it is empty. Without this, what it holds is destroyed with it, if the goal keeps none of that. */
  mustBeEmpty?: boolean;
}

/**
 * What the Test and Set of a real DSC resource do, as far as a script has to know it. An entry that says only
 * `version` claims that Test sees every property, that Set changes only those it is given, and that `''` clears one.
 *
 * A type without an entry is treated with most care. A remediation restates all its properties, clears none, leaves
 * a change of case or order alone to be made by hand, and takes its removal to destroy whatever refers to it.
 */
export interface Behaviour {
  /** The version of the module whose code was read. */
  version: string;

  /**
   * What Test or Set takes an omitted property to be. A remediation restates these. If the default is not empty and
   * neither source knows the value, the change is a step by hand.
   */
  defaults?: Readonly<Record<string, Value>>;
  /** The value that tells Set to leave a property alone. A remediation writes it where the property does not differ. */
  leaveAlone?: Readonly<Record<string, Value>>;
  /** What every block of a change must restate besides keys, required properties and `defaults`. */
  restates?: 'all' | readonly string[];
  /** Where a property changes, the block must also restate these: `{ WarningLevel: ['MaximumLevel'] }`. */
  needs?: Readonly<Record<string, readonly string[]>>;
  /** What a block with `Ensure = 'Absent'` must restate besides keys and required properties. */
  removalNeeds?: readonly string[];

  /** Test sees only these, besides keys and `Ensure`. A change of any other property is a step by hand. */
  testSees?: readonly string[];
  /** The properties whose letter case Test ignores, or all. A change of case alone is a step by hand. */
  ignoresCase?: true | readonly string[];
  /** The lists whose order Test ignores, or all. A change of order alone is a step by hand. */
  ignoresOrder?: true | readonly string[];
  /** Test takes CRLF for LF. The compiler writes only LF, so in other resources a text with CRLF never tests true. */
  ignoresLineEndings?: boolean;

  /** Changes that Test cannot see or Set cannot make, once the instance exists. They are steps by hand. */
  cannotChange?: readonly Rule[];
  /** Properties that Set cannot clear, or all of them. Clearing one is a step by hand. */
  cannotClear?: readonly Rule[];
  /** What clears a property. The default is `''` for text and `@()` for a list. Other types cannot be cleared. */
  clearsWith?: Readonly<Record<string, Value>>;
  /** Changes that Set makes by removing the instance and creating it again. They need `--allow-destroy`. */
  changesByRemoving?: readonly Rule[];
  /** Instances that Set cannot create, or properties that it does not set at creation. A remediation leaves them. */
  cannotCreate?: readonly Rule[];
  /** References that fail unless their target exists. Where they form a circle, one of them is a step by hand. */
  mustExistFirst?: readonly string[];

  /**
   * Properties, or whole blocks, on which Test or Set throws. Every script leaves them out, with a warning unless the
   * value is empty. The rules are applied in order, and `state` lacks what an earlier one took out.
   */
  refuses?: readonly Rule[];
  /** Values that test false in any form. `onboard` and a remediation leave them out, and `export` warns. */
  neverTestsTrue?: readonly Rule[];
  /** Applied in order to every block, a removal's too. */
  rewrites?: readonly Rewrite[];

  /** The first whose condition holds counts. With none, a removal is taken to destroy the instance. */
  removal?: readonly Removal[];
  holds?: readonly Holding[];
  /** Properties that stay when the key changes, such as a URL. The same value under a new key is a rename. */
  identifiedBy?: readonly string[];
}

/** Says that a module's blocks fail under the machine's account, so that each needs a `PsDscRunAsCredential`. */
export interface RunAs {
  /** What the script calls the account when it has to ask for one, such as `SetupAccount`. */
  ask: string;
  /** The account that a dump names for all such blocks, if it does. */
  account?(context: Context): string | undefined;
  reason: string;
}

export type { StepByHand };

/** A step that a reader reported, with what the source says of the setting. That may be a secret. */
export interface SettingByHand {
  step: StepByHand;
  value: unknown;
}

export function stepFor(
  instance: Instance,
  action: StepByHand['action'],
  reason: string,
  property?: string,
): StepByHand {
  const { schema, key, node } = instance;
  return { type: schema.name, key, node, action, ...(property !== undefined && { property }), reason };
}

export function describeSubject({ type, key, node, property }: StepByHand): string {
  return `${property === undefined ? '' : `${property} of `}${type} ${key}${node === null ? '' : ` on ${node}`}`;
}

/** A step on one line, as the warning and the script's comment give it. */
export function describeStep(step: StepByHand): string {
  const { action, property, newKey, reason } = step;
  const verb = action === 'add' && property !== undefined ? 'set' : action;
  return `by hand: ${verb} ${describeSubject(step)}${newKey === undefined ? '' : ` to ${newKey}`}: ${reason}`;
}
