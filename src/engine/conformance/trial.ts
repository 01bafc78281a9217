import { fingerprint } from '../../model/canonical.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import type { Dump } from '../../model/environment.js';
import { groupBy } from '../../model/groups.js';
import { Normaliser } from '../../model/normalise.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import type { PropertySchema } from '../../model/schema.js';
import type { JsonObject, Value } from '../../model/values.js';
import { makeInstance } from '../builder.js';
import { openEnvironment } from '../open-environment.js';
import type { Registry } from '../registry.js';
import { Session, type Store } from '../session.js';
import { captureState } from '../capture.js';
import { storeFinder } from '../stores.js';
import { callResource, keysOf, runSet, type Request } from '../call-resource.js';

function open(registry: Registry, dump: JsonObject): Session {
  const diagnostics = new Diagnostics();
  const environment = openEnvironment([{ file: 'the dump', data: structuredClone(dump) }], registry, diagnostics);
  diagnostics.throwIfFailed();
  return new Session(environment, registry, diagnostics);
}

/** A copy of a dump to try a resource on. */
export class Trial {
  readonly session: Session;
  readonly #storeOf: (instance: Instance) => Store | undefined;

  constructor(registry: Registry, dump: JsonObject) {
    this.session = open(registry, dump);
    this.#storeOf = storeFinder(this.session);
  }

  get dump(): Dump {
    return this.session.environment.dump;
  }

  storeOf(instance: Instance): Store {
    return this.#storeOf(instance)!;
  }

  byStore(instances: readonly Instance[]): Map<Store, Instance[]> {
    return groupBy(instances, (instance) => this.storeOf(instance));
  }

  /** The state as a new run would read it. */
  state(): Configuration {
    const session = open(this.session.registry, this.dump);
    const state = captureState(session, session.diagnostics);
    session.diagnostics.throwIfFailed();
    return state;
  }

  find({ schema, node, identity }: Instance): Instance | undefined {
    return this.state().instances.find(
      (one) => one.schema === schema && one.node === node && one.identity === identity,
    );
  }

  /** What the resource's `get` says, with whatever it has cached. */
  get(instance: Instance): Instance | undefined {
    const store = this.storeOf(instance);
    const state = callResource(store, () =>
      this.session.operations(store).get(keysOf(instance), this.session.context(store)),
    );
    const error = (path: string, message: string): never => {
      throw new RevdscError(`what get returns is faulty: ${path} ${message}`);
    };
    const normaliser = new Normaliser('state', { error, warn: () => undefined, kept: () => undefined });
    return state && makeInstance(store.schema, instance.node, normaliser.row(store.schema, state));
  }

  set(instance: Instance, request: Request): void {
    runSet(this.session, this.storeOf(instance), request);
  }

  /** Whether `set` refuses a request with a `RevdscError`, which is allowed. A crash is thrown on. */
  refuses(instance: Instance, request: Request): boolean {
    try {
      new Trial(this.session.registry, this.dump).set(instance, request);
      return false;
    } catch (error) {
      if (error instanceof RevdscError && error.cause === undefined) return true;
      throw error;
    }
  }
}

function otherValue(property: PropertySchema, instance: Instance, siblings: Instance[]): Value | undefined {
  const value = instance.properties[property.name];
  if (typeof value === 'boolean') return !value;
  const present = value === undefined ? undefined : fingerprint(value, property);
  for (const { properties } of siblings) {
    const other = properties[property.name];
    if (other !== undefined && fingerprint(other, property) !== present) return other;
  }
  if (Array.isArray(value) && value.length > 0) return value.slice(1);
  const isFreeText = property.name === 'Description' || property.name === 'Title';
  return isFreeText && typeof value === 'string' ? `${value} (changed)` : undefined;
}

/** The instance with one property changed at a time, to values that are likely to be allowed. */
export function variationsOf(instance: Instance, siblings: Instance[]): { name: string; wanted: Instance }[] {
  return instance.schema.properties.flatMap((property) => {
    const { name, key, readOnly, createOnly, signIn, option, secret, includes, excludes } = property;
    if (key || readOnly || createOnly || signIn || option || secret || includes || excludes || name === 'Ensure')
      return [];
    const value = otherValue(property, instance, siblings);
    return value === undefined
      ? []
      : { name, wanted: { ...instance, properties: { ...instance.properties, [name]: value } } };
  });
}
