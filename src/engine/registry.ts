import { compareNames, sameName } from '../model/canonical.js';
import type { DeclaredModule } from '../model/catalog.js';
import { propertiesFromZod } from '../model/from-zod.js';
import { addTo } from '../model/groups.js';
import { IDENTIFIER } from '../model/names.js';
import { RevdscError, didYouMean } from '../model/problems.js';
import type { Resource, Section } from '../model/resource.js';
import { TypeSchema, type PropertySchema, type TypeTraits } from '../model/schema.js';
import type { SecretMarks } from '../model/secrets/row.js';
import { ownInAnyCase } from '../model/values.js';
import { nearestVersion, type Versions } from '../model/versions.js';
import type { Platform } from '../platform/platform.js';
import { secretMarksOf, type SecretRules } from './secrets/rules.js';

interface Entry {
  name: string;
  resource?: Resource;
  declaredBy?: DeclaredModule;
  schema?: TypeSchema;
  /** By the version that was asked for. */
  nearest?: Map<string, TypeSchema>;
}

const TRAITS = [
  'description',
  'mode',
  'after',
  'follows',
  'aliases',
  'needs',
  'domainOf',
  'faultOf',
  'keepOfBuiltIn',
  'formerNames',
  'standalone',
  'behaviour',
  'runAs',
] as const;

function moduleNameOf({ module }: Resource): string {
  return typeof module === 'string' ? module : module.name;
}

function modelledSchema(
  resource: Resource,
  declared: TypeSchema | undefined,
  generated: Pick<TypeSchema['module'], 'generatedFrom' | 'shippedFolder'>,
): TypeSchema {
  const { name, module, className, scope = 'environment' } = resource;
  const stated = propertiesFromZod(name, resource.schema);
  if (!stated.some((property) => property.key))
    throw new RevdscError(`resource ${name} has no key; wrap a property in key()`);
  const illegal = stated.find((property) => !IDENTIFIER.test(property.name));
  if (illegal) throw new RevdscError(`resource ${name}: "${illegal.name}" is not a legal property name in DSC`);

  const isStated = (property: PropertySchema): boolean => stated.some((other) => sameName(other.name, property.name));
  const traits = TRAITS.flatMap((trait) => (resource[trait] === undefined ? [] : [[trait, resource[trait]]]));
  return new TypeSchema({
    name,
    className: className ?? declared?.className,
    module: { ...declared?.module, ...(typeof module === 'string' ? { name: module } : module), ...generated },
    properties: [...stated, ...(declared?.properties.filter((property) => !isStated(property)) ?? [])],
    traits: { ...declared?.traits, ...(Object.fromEntries(traits) as TypeTraits), scope },
  });
}

/** All known types, by name in any case. What is added later replaces what has the same name. */
export class Registry {
  /** @internal The built-in platforms, then those of plugins. */
  readonly platforms: Platform[] = [];
  /** The folders of `--module-path`, in which scripts find composite resources. */
  modulePaths: readonly string[] = [];
  readonly #entries = new Map<string, Entry>();
  /** Asked for once for each server of a dump. */
  #resources: Resource[] | undefined;
  readonly #declaredModules = new Set<string>();
  /** Every module that has a type of this very name. */
  readonly #declarers = new Map<string, DeclaredModule[]>();
  /** By the name of a module that is kept in several versions: those, the preferred first. */
  readonly #versions = new Map<string, string[]>();
  readonly #formerNames = new Map<string, string>();
  /** What the user calls a secret, or none, beyond what the schemas say. */
  secretMarks: SecretMarks | undefined;

  /** `amendModelled` adds what plugins say of a modelled type, whose own definition otherwise has the last word. */
  constructor(
    readonly secretRules: SecretRules = {},
    private readonly amendModelled: (schema: TypeSchema) => TypeSchema = (schema) => schema,
  ) {
    this.secretMarks = secretMarksOf(secretRules);
  }

  /** Adds the rules that an onboarded folder records, in the place of an earlier folder's. */
  useRecordedSecretRules(recorded: SecretRules | undefined): void {
    this.secretMarks = secretMarksOf(this.secretRules, recorded);
  }

  #entry(name: string, formerNames: readonly string[] = []): Entry {
    const entry = { ...this.#entries.get(name.toLowerCase()), name, schema: undefined, nearest: undefined };
    this.#entries.set(name.toLowerCase(), entry);
    for (const former of formerNames) this.#formerNames.set(former.toLowerCase(), name.toLowerCase());
    return entry;
  }

  /**
   * With `yields`, a name that another module has or had stays that module's, and this one's type is its namesake.
   * With `keepsVersions`, the module's earlier versions stay, for the sources that are nearer to them.
   */
  declare(module: DeclaredModule, { yields = false, keepsVersions = false } = {}): this {
    const { name: moduleName, version } = module.module;
    const versions = keepsVersions && version ? [version, ...this.versionsOf(moduleName)] : [];
    this.#versions.set(moduleName.toLowerCase(), [...new Set(versions)]);
    this.#resources = undefined;
    this.#declaredModules.add(moduleName.toLowerCase());
    for (const { name, formerNames } of module.names()) {
      addTo(this.#declarers, name.toLowerCase(), module);
      const holder = yields ? this.#lookUp(name)?.declaredBy : undefined;
      if (!holder || sameName(holder.module.name, moduleName)) this.#entry(name, formerNames).declaredBy = module;
    }
    return this;
  }

  add(resource: Resource): this {
    this.#resources = undefined;
    if (!IDENTIFIER.test(resource.name))
      throw new RevdscError(`"${resource.name}" is not a legal resource name in DSC`);
    this.#entry(resource.name, resource.formerNames).resource = resource;
    return this;
  }

  #lookUp(name: string): Entry | undefined {
    const folded = name.toLowerCase();
    return this.#entries.get(folded) ?? this.#entries.get(this.#formerNames.get(folded) ?? '');
  }

  /** @internal The versions in which a module is kept, the preferred first. There are none if it has only one. */
  versionsOf(module: string): readonly string[] {
    return this.#versions.get(module.toLowerCase()) ?? [];
  }

  /** @internal The module of a type, if that is kept in several versions. Asking loads no schema. */
  versionedModuleOf(type: string): string | undefined {
    const entry = this.#lookUp(type);
    const module = entry?.resource ? undefined : entry?.declaredBy?.module.name;
    return module !== undefined && this.versionsOf(module).length > 0 ? module : undefined;
  }

  #nearest(entry: Entry, wanted: string): TypeSchema {
    const known = (entry.nearest ??= new Map<string, TypeSchema>());
    if (!known.has(wanted)) {
      const declarers = this.#declarers.get(entry.name.toLowerCase())!;
      const having = declarers.filter(({ module }) => sameName(module.name, entry.declaredBy!.module.name));
      known.set(wanted, nearestVersion(wanted, having.reverse(), ({ module }) => module.version).schema(entry.name));
    }
    return known.get(wanted)!;
  }

  /** A type by its name or a former one. Of its module's versions that have it, the nearest to `versions` is taken. */
  find(name: string, versions?: Versions): TypeSchema | undefined {
    const entry = this.#lookUp(name);
    const module = versions && this.versionedModuleOf(name);
    const wanted = module && (ownInAnyCase(versions, module) as string | undefined);
    if (wanted) return this.#nearest(entry!, wanted);
    if (!entry || entry.schema) return entry?.schema;
    const { resource, declaredBy } = entry;
    if (!resource) return (entry.schema = declaredBy!.schema(entry.name));
    const moduleName = moduleNameOf(resource);
    const declared =
      declaredBy && sameName(declaredBy.module.name, moduleName) ? declaredBy.schema(entry.name) : undefined;
    const siblings = (): TypeSchema[] =>
      this.resources().flatMap((other) => (sameName(moduleNameOf(other), moduleName) ? this.require(other.name) : []));
    const shippedFolder = (): string | undefined =>
      this.platforms
        .flatMap(({ shippedModules = {} }) => Object.entries(shippedModules))
        .find(([module]) => module === moduleName)?.[1];
    const isGenerated = !this.#declaredModules.has(moduleName.toLowerCase());
    const schema = modelledSchema(resource, declared, isGenerated ? { generatedFrom: siblings, shippedFolder } : {});
    return (entry.schema = this.amendModelled(schema));
  }

  /** @internal The type of this very name in one of these modules, even where `find` gives another module's. */
  declaredIn(modules: readonly string[], name: string, versions?: Versions): TypeSchema | undefined {
    const versioned = this.versionedModuleOf(name);
    if (versioned && modules.some((one) => sameName(one, versioned))) return this.find(name, versions);
    return this.#declarers
      .get(name.toLowerCase())
      ?.findLast(({ module }) => modules.some((one) => sameName(one, module.name)))
      ?.schema(name);
  }

  /** Like `find`, for a name that the user typed. */
  require(name: string, versions?: Versions): TypeSchema {
    const schema = this.find(name, versions);
    if (!schema) throw new RevdscError(`${name} is not a known resource type${didYouMean(name, this.names())}`);
    return schema;
  }

  /** The modelled resource of a type; a declared type has none. */
  resource(name: string): Resource | undefined {
    return this.#lookUp(name)?.resource;
  }

  names(): string[] {
    return [...this.#entries.values()].map(({ name }) => name).sort(compareNames);
  }

  resources(): Resource[] {
    return [...(this.#resources ??= [...this.#entries.values()].flatMap(({ resource }) => resource ?? []))];
  }

  sections(): Section[] {
    return [...new Set(this.resources().flatMap(({ section }) => section ?? []))];
  }
}
