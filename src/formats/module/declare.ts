import { sameName } from '../../model/canonical.js';
import type { DeclaredModule } from '../../model/catalog.js';
import { ClassSchema, TypeSchema, soundsSecret, type PropertySchema, type Roles } from '../../model/schema.js';
import { KEY_VALUE_CLASS, ownInAnyCase } from '../../model/values.js';
import type { ClassFacts, ModuleFacts, ModuleListing, PropertyFacts, ResourceFacts } from './facts.js';
import { joinRoles, joinTraits } from './join-overlays.js';
import type { Overlay } from './overlay.js';

const KEY_VALUE_PAIR: ClassFacts = {
  className: KEY_VALUE_CLASS,
  properties: [
    { name: 'Key', type: 'string', key: true },
    { name: 'Value', type: 'string' },
  ],
};

function lookUp<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && (ownInAnyCase(table, name) as T | undefined);
}

/** Without an overlay to say so, a name is the only sign of a secret. */
function presumedRoles({ name, type, values, key }: PropertyFacts): Roles | undefined {
  const canBeSecret = type === 'credential' || (type === 'string' && !values && !key);
  return canBeSecret && soundsSecret(name) ? { secret: true } : undefined;
}

function typeSchema(
  resource: ResourceFacts,
  module: DeclaredModule['module'],
  shared: readonly ClassFacts[],
  overlay: Overlay | undefined,
): TypeSchema {
  const known = [...(resource.classes ?? []), ...shared, KEY_VALUE_PAIR];
  const classes = new Map<string, ClassSchema>();

  const describe = (facts: PropertyFacts, owner: string, ...stated: (Roles | undefined)[]): PropertySchema => {
    const property = { ...facts, class: facts.class === undefined ? undefined : nestedClass(facts.class) };
    return Object.assign(property, presumedRoles(facts), overlay?.rule?.(property, owner), ...stated) as PropertySchema;
  };

  const nestedClass = (name: string): ClassSchema => {
    const made = classes.get(name.toLowerCase());
    if (made) return made;
    const { className = name, properties = [] } = known.find((facts) => sameName(facts.className, name)) ?? {};
    const schema = new ClassSchema(className);
    classes.set(name.toLowerCase(), schema);
    const roles = lookUp(overlay?.classes, className);
    schema.define(properties.map((facts) => describe(facts, className, lookUp(roles, facts.name))));
    for (const child of known.filter(({ parent }) => parent !== undefined && sameName(parent, className))) {
      const subclass = nestedClass(child.className);
      schema.subclasses.push(subclass, ...subclass.subclasses);
    }
    return schema;
  };

  const { name, className } = resource;
  const { properties: roles, ...traits } = lookUp(overlay?.types, name) ?? {};
  const behaviour = lookUp(overlay?.behaviours, name);
  return new TypeSchema({
    name,
    className,
    module,
    properties: resource.properties.map((facts) =>
      describe(facts, name, lookUp(overlay?.properties, facts.name), lookUp(roles, facts.name)),
    ),
    traits: {
      ...overlay?.traits,
      ...(behaviour && { behaviour }),
      ...traits,
      ...(resource.composite && { composite: true }),
      formerNames: overlay?.formerNames?.(name),
    },
  });
}

/** Makes a module's resources known. `load` runs when the first schema is asked for. */
export function declareModule(listing: ModuleListing, load: () => ModuleFacts, overlay?: Overlay): DeclaredModule {
  const module = {
    name: listing.name,
    version: listing.version,
    hostRole: overlay?.hostRole,
    isTypeName: overlay?.isTypeName,
  };
  const schemas = new Map<string, TypeSchema>();
  let facts: ModuleFacts | undefined;
  return {
    module,
    names: () => listing.resources.map((name) => ({ name, formerNames: overlay?.formerNames?.(name) })),
    schema(name) {
      let schema = schemas.get(name.toLowerCase());
      if (!schema) {
        facts ??= load();
        const resource = facts.resources.find((candidate) => sameName(candidate.name, name));
        if (!resource) throw new Error(`${listing.name} has no resource ${name}`);
        schemas.set(name.toLowerCase(), (schema = typeSchema(resource, module, facts.classes, overlay)));
      }
      return schema;
    },
  };
}

/** A modelled type with an overlay's roles and traits added. Its scope stays, because its code depends on that. */
export function withOverlay(schema: TypeSchema, overlay: Overlay | undefined): TypeSchema {
  if (!overlay) return schema;
  const { name, className, module } = schema;
  const amendedClasses = new Set<ClassSchema>();
  const amend = (property: PropertySchema, owner: string, ...stated: (Roles | undefined)[]): PropertySchema => {
    const nested = property.class;
    if (nested && !amendedClasses.has(nested)) {
      amendedClasses.add(nested);
      const roles = lookUp(overlay.classes, nested.className);
      nested.define(nested.properties.map((inner) => amend(inner, nested.className, lookUp(roles, inner.name))));
    }
    const added = [overlay.rule?.(property, owner), ...stated].flatMap((roles) => roles ?? []);
    return { ...property, ...added.reduce(joinRoles, property) };
  };

  const { properties: roles, ...traits } = lookUp(overlay.types, name) ?? {};
  const added = [overlay.traits ?? {}, { behaviour: lookUp(overlay.behaviours, name) }, traits];
  return new TypeSchema({
    name,
    className,
    module,
    properties: schema.properties.map((property) =>
      amend(property, name, lookUp(overlay.properties, property.name), lookUp(roles, property.name)),
    ),
    traits: { ...added.reduce(joinTraits, schema.traits), scope: schema.traits.scope },
  });
}
