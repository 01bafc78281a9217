// Finds the Ids that an organization gave to its objects, and what its source calls each of them.
import { compareNames } from '../../model/canonical.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { groupBy, memoised } from '../../model/groups.js';
import { nestedSchema, type ClassSchema } from '../../model/schema.js';
import {
  isId,
  tenancyOf,
  organizationNamed,
  type IdReference,
  type Tenancy,
  type Organization,
} from '../../model/tenancy.js';
import { isNested, own, type Properties, type Value } from '../../model/values.js';

/** What a source says of its organization, completed by the organization that most of its instances sign in to. */
export function organizationOf(source: Pick<Configuration, 'instances' | 'organization'>): Organization | undefined {
  const tenancy = tenancyOf(source);
  if (!tenancy) return source.organization;
  const stated = source.instances
    .map(({ schema, properties }) => schema.traits.tenancy && properties[tenancy.organizationProperty])
    .filter((value) => typeof value === 'string');
  const commonestFirst = [...groupBy(stated, (value) => value)]
    .sort(([a, these], [b, those]) => those.length - these.length || compareNames(a, b))
    .map(([value]) => value);
  return organizationNamed(source.organization?.name, source.organization?.id, ...commonestFirst);
}

const spelled = (schema: ClassSchema, name: string): string => schema.find(name)?.name ?? name;

/** The properties in which an instance has an Id of its own. */
export function ownIdProperties({ schema, properties }: Instance): string[] {
  const names = schema.traits.tenancy?.ownIdsOf(schema.name, properties) ?? [];
  return names.map((name) => spelled(schema, name)).filter((name) => isId(own(properties, name)));
}

export function ownIdOf(instance: Instance): string | undefined {
  const [name] = ownIdProperties(instance);
  return name && (instance.properties[name] as string).toLowerCase();
}

/** What people call an object: its name, or else a key that is no Id. */
export function objectName({ schema, properties }: Instance): string | undefined {
  const keys = schema.keys.length === 1 ? [schema.keys[0]!.name] : [];
  return [...(schema.traits.tenancy?.nameProperties ?? []), ...keys]
    .map((name) => own(properties, spelled(schema, name)))
    .find((value): value is string => typeof value === 'string' && value !== '' && !isId(value));
}

const references = memoised((tenancy: Tenancy) =>
  memoised((schema: ClassSchema) =>
    memoised((name: string) => tenancy.referenceOf(schema, schema.property(name)) ?? null),
  ),
);

export function referenceIn(tenancy: Tenancy, schema: ClassSchema, name: string): IdReference | undefined {
  return references(tenancy)(schema)(name) ?? undefined;
}

export interface KnownObject {
  kind: string;
  name?: string;
}

const THE_ORGANIZATION = { kind: 'organization', name: 'the organization itself' };

/** The object Ids of one source, in lower case: those of its instances, and those that they refer to. */
export class ObjectIds {
  readonly objects = new Map<string, KnownObject>();
  #byName: Map<string, [string, KnownObject][]> | undefined;

  constructor(source: Pick<Configuration, 'instances' | 'organization'>) {
    const instances = source.instances.filter(({ schema }) => schema.traits.tenancy);
    if (source.organization?.id) this.#add(source.organization.id, THE_ORGANIZATION);
    for (const instance of instances)
      for (const [at, property] of ownIdProperties(instance).entries()) {
        const kind = at === 0 ? instance.schema.name : `${instance.schema.name}.${property}`;
        this.#add(instance.properties[property] as string, { kind, name: objectName(instance) });
      }
    for (const { schema, properties } of instances) this.#addReferences(schema.traits.tenancy!, schema, properties);
  }

  #add(id: string, object: KnownObject): void {
    if (this.get(id)?.name === undefined) this.objects.set(id.toLowerCase(), object);
  }

  #addReferences(tenancy: Tenancy, schema: ClassSchema, state: Readonly<Properties>): void {
    const visit = (value: Value, name: string): void => {
      if (Array.isArray(value)) for (const item of value) visit(item, name);
      else if (isNested(value)) this.#addReferences(tenancy, nestedSchema(schema.property(name), value.$class), value);
      else if (isId(value)) {
        const reference = referenceIn(tenancy, schema, name);
        if (reference) this.#add(value, { kind: reference.kind, name: nameBeside(reference, state) });
      }
    };
    for (const name in state) visit(state[name]!, name);
  }

  get(id: string): KnownObject | undefined {
    return this.objects.get(id.toLowerCase());
  }

  /** The Id of the one object of this kind and name. */
  idOf(object: KnownObject): string | undefined {
    const label = ({ kind, name }: KnownObject): string => `${kind}\0${name}`.toLowerCase();
    this.#byName ??= groupBy(this.objects, ([, known]) => label(known));
    const found = object.name === undefined ? undefined : this.#byName.get(label(object));
    return found?.length === 1 ? found[0]![0] : undefined;
  }
}

export function nameBeside({ nameProperty }: IdReference, state: Readonly<Properties>): string | undefined {
  const name = nameProperty && own(state, nameProperty);
  return typeof name === 'string' && name !== '' && !isId(name) ? name : undefined;
}
