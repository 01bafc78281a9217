import type { Behaviour, RunAs } from './behaviour.js';
import { soundsSecret } from './secrets/names.js';
import type { Tenancy } from './tenancy.js';

export const INTEGER_RANGES = {
  uint8: [0n, 255n],
  uint16: [0n, 65535n],
  uint32: [0n, 4294967295n],
  uint64: [0n, 18446744073709551615n],
  sint8: [-128n, 127n],
  sint16: [-32768n, 32767n],
  sint32: [-2147483648n, 2147483647n],
  sint64: [-9223372036854775808n, 9223372036854775807n],
} as const;

export type IntegerType = keyof typeof INTEGER_RANGES;

/** MOF's types. `any` is for a property that no schema describes. */
export type PropertyType =
  IntegerType | 'string' | 'char16' | 'boolean' | 'real32' | 'real64' | 'datetime' | 'credential' | 'instance' | 'any';

/** What makes two texts the same. A function returns one spelling for all texts that are. */
export type TextKind = 'exact' | 'caseless' | 'url' | 'dn' | 'guid' | 'date' | ((text: string) => string);

/** Says that a property's value names another instance, which must exist first. */
export interface Reference {
  type: string;
  /** The target's property or alias that the value matches. The default is its first key. */
  by?: string;
  /** For a URL or distinguished name: failing an exact match, take the nearest one above it. */
  within?: boolean;
}

export interface Roles {
  key?: boolean;
  required?: boolean;
  /** Shown by `get`; never written or compared. */
  readOnly?: boolean;
  /** Cannot change once the instance exists. */
  createOnly?: boolean;
  /** The value is withheld on reading, and the script asks for it. */
  secret?: boolean;
  /** Changes a text on reading, for a secret that the common rules do not find in it. */
  redact?: (text: string) => string;
  /** The credential whose password the module itself puts in a marker's place in this text, so the script need not. */
  filledFrom?: string;
  /** Earlier exports left this text out where it had a secret, so there a missing value is like a marker. */
  omittedIfSecret?: boolean;
  /** Says how to sign in, not what the state is. */
  signIn?: boolean;
  /** Tells the resource how to act, such as `Force`. A state that lacks it does not fail `test`. */
  option?: boolean;
  /** Its names in the module's earlier versions. */
  formerNames?: readonly string[];
  /** The order of this list matters. */
  ordered?: boolean;
  /** The default is `caseless` for a key and `exact` for other text. */
  text?: TextKind;
  /** The first that matches counts. */
  references?: readonly Reference[];
  /** This list names items that the given list must have, as `MembersToInclude` does for `Members`. */
  includes?: string;
  /** This list names items that the given list must not have. */
  excludes?: string;
  /** The names of a .NET enumeration's numbers, which `ConvertTo-Json` writes in their place. */
  numbers?: Readonly<Record<number, string>>;
}

export interface PropertySchema extends Roles {
  name: string;
  type: PropertyType;
  list?: boolean;
  /** The allowed values. */
  values?: readonly string[];
  /** For the type `instance`. Classes may refer to each other in a circle. */
  class?: ClassSchema;
  description?: string;
  /** A further rule for a value of the right type. Returns what was expected, if it is broken. */
  check?: (value: unknown) => string | undefined;
}

/** The properties of a resource or of a nested instance. The keys of a nested class name a list's members. */
export class ClassSchema {
  readonly className: string;
  /** In writing order: keys first. */
  properties: readonly PropertySchema[] = [];
  keys: readonly PropertySchema[] = [];
  /** Classes that may stand in for this one. */
  readonly subclasses: ClassSchema[] = [];
  #positions = new Map<string, number>();

  constructor(className: string, properties: readonly PropertySchema[] = []) {
    this.className = className;
    this.define(properties);
  }

  /** Separate from construction so that classes can refer to each other. */
  define(properties: readonly PropertySchema[]): void {
    this.keys = properties.filter((property) => property.key);
    this.properties = [...this.keys, ...properties.filter((property) => !property.key)];
    this.#positions = new Map();
    this.properties.forEach(({ formerNames = [] }, position) => {
      for (const name of formerNames) this.#positions.set(name.toLowerCase(), position);
    });
    this.properties.forEach(({ name }, position) =>
      this.#positions.set(name, position).set(name.toLowerCase(), position),
    );
  }

  /** A property's place in `properties`, by its name in any case, or -1. */
  positionOf(name: string): number {
    return this.#positions.get(name) ?? this.#positions.get(name.toLowerCase()) ?? -1;
  }

  find(name: string): PropertySchema | undefined {
    const position = this.positionOf(name);
    return position < 0 ? undefined : this.properties[position];
  }

  /** Like `find`, but also answers for a property that an old export has and the schema lacks. */
  property(name: string): PropertySchema {
    return this.find(name) ?? undescribedProperty(name);
  }
}

const SIGN_IN_NAME =
  /^(PsDscRunAsCredential|InstallAccount|GlobalAdminAccount|Credential|ApplicationId|ApplicationSecret|TenantId|CertificateThumbprint|CertificatePath|CertificatePassword|ManagedIdentity|AccessTokens)$/i;

export { soundsSecret };

function undescribedProperty(name: string): PropertySchema {
  return { name, type: 'any', secret: soundsSecret(name), signIn: SIGN_IN_NAME.test(name) };
}

const UNDESCRIBED_CLASS = new ClassSchema('');

/** The schema of a nested instance that a property holds. */
export function nestedSchema(property: PropertySchema, className: string): ClassSchema {
  const declared = property.class;
  if (!declared) return UNDESCRIBED_CLASS;
  if (declared.className === className) return declared;
  const wanted = className.toLowerCase();
  return declared.subclasses.find((subclass) => subclass.className.toLowerCase() === wanted) ?? declared;
}

export interface ModuleInfo {
  name: string;
  version?: string;
  /** The role that a node needs to carry this module's environment-wide instances. */
  hostRole?: string;
  /** Whether a text names one of the product's .NET types, which an exporter may write in place of a value. */
  isTypeName?: (text: string) => boolean;
  /** Set by the registry where no DSC module declares the types, so that one is generated from them. */
  generatedFrom?: () => TypeSchema[];
  /** For a generated module: the folder under `templates/` with its code, if revdsc ships that. */
  shippedFolder?: () => string | undefined;
}

export const MODES = ['lite', 'default', 'full'] as const;
export type Mode = (typeof MODES)[number];

/** A prerequisite that no single property names. */
export interface Need extends Reference {
  value: string;
  /** How `value` is compared; `within` needs `url` or `dn`. The default is `caseless`. */
  text?: TextKind;
}

/** What is known of a type besides its properties. `State` may lack anything but the keys. */
export interface TypeTraits<State = Record<string, unknown>> {
  description?: string;
  /** `node`: each server has its own instances. `environment`: an instance is the same whichever server applies it. */
  scope?: 'node' | 'environment';
  /** The least mode that exports this type. The default is `lite`. */
  mode?: Mode;
  /** Types whose instances come before all of this type's. */
  after?: readonly string[];
  /** Types that come earlier where nothing says otherwise. Unlike `after`, it never shows in `DependsOn`. */
  follows?: readonly string[];
  /** What an instance brings into being on its server, as globs of `Type/key`. Those instances come after it. */
  creates?: readonly string[];
  /** Further names that a reference may use in `by`, such as a distinguished name. */
  aliases?: Readonly<Record<string, (state: State) => string | undefined>>;
  needs?: (state: State) => Iterable<Need>;
  /** Other instances lie below the URL that is its key. A type whose behaviour `holds` them need not say so. */
  container?: boolean;
  /** What is exported of a built-in instance outside full mode, besides its keys. With none of these, it is left out. */
  keepOfBuiltIn?: readonly string[];
  /** The domain that an instance is in. A desired state is not met by a source that has nothing of that domain. */
  domainOf?: (state: State) => string | undefined;
  /** What is wrong with values that are each of the right type, as a clause. Whatever reads such an instance warns. */
  faultOf?: (state: State) => string | undefined;
  formerNames?: readonly string[];
  /** It is a configuration, which the compiler expands into other resources, and so has no class in a MOF. */
  composite?: boolean;
  /** Values that replace an instance's own when all servers are folded onto one. */
  standalone?: Readonly<Record<string, string | boolean>>;
  /** What the real module's Test and Set do. A type without it is treated with most care. */
  behaviour?: Behaviour;
  runAs?: RunAs;
  /** For built-in platforms: the type's instances are objects of an organization, which gives them Ids. */
  tenancy?: Tenancy;
}

export class TypeSchema extends ClassSchema {
  readonly name: string;
  readonly module: ModuleInfo;
  readonly traits: TypeTraits;
  /** No catalog has this type: its key is a guess. */
  readonly inferred: boolean;

  constructor(facts: {
    name: string;
    className?: string;
    module: ModuleInfo;
    properties: readonly PropertySchema[];
    traits?: TypeTraits;
    inferred?: boolean;
  }) {
    const runAs: PropertySchema = { name: 'PsDscRunAsCredential', type: 'credential', signIn: true };
    const isCommon = ({ name }: PropertySchema): boolean => name.toLowerCase() === 'psdscrunascredential';
    super(facts.className ?? facts.name, [...facts.properties.filter((property) => !isCommon(property)), runAs]);
    this.name = facts.name;
    this.module = facts.module;
    this.traits = facts.traits ?? {};
    this.inferred = facts.inferred ?? false;
  }
}
