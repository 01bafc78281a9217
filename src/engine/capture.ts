import type { Collected, Configuration, Gap } from '../model/configuration.js';
import { Normaliser } from '../model/normalise.js';
import { RevdscError, formatPlace, type Diagnostics, type Place } from '../model/problems.js';
import type { Context, Found, State } from '../model/resource.js';
import { isObject, type JsonObject } from '../model/values.js';
import { makeInstance, ConfigurationBuilder, type InstanceExtras } from './builder.js';
import type { Sources } from './capture-unmodelled.js';
import { Session, type Store } from './session.js';

/** Lists the instances of one store. An instance's state is read only when it is asked for. */
export function* scan(session: Session, store: Store, context: Context): Iterable<Found<JsonObject>> {
  const operations = session.operations(store);
  if (operations.scan) return yield* operations.scan(context);
  for (const key of operations.list(context)) {
    const state = (): JsonObject => {
      const found = operations.get(key, context);
      if (isObject(found) && !(found instanceof Promise)) return found;
      throw new RevdscError(`get returned no state for a key that list gave: ${Object.values(key).join('|')}`);
    };
    yield { state };
  }
}

/** Turns a crash in a resource into an error that names the resource, which may be a plugin's. */
function asProblem(error: unknown, store: Store): RevdscError {
  if (error instanceof RevdscError) return error;
  return new RevdscError(
    `resource ${store.schema.name} failed: ${error instanceof Error ? error.message : String(error)}`,
  );
}

const isTextList = (list: unknown): list is string[] =>
  Array.isArray(list) && list.length > 0 && list.every((item) => typeof item === 'string');

function extrasOf({ $builtIn, $objectIds, $unknown }: State<JsonObject>): InstanceExtras | undefined {
  let extras: InstanceExtras | undefined = $builtIn ? { builtIn: true } : undefined;
  if (isTextList($objectIds)) extras = { ...extras, objectIds: $objectIds };
  if (isTextList($unknown)) extras = { ...extras, unknown: $unknown };
  return extras;
}

/** Adds the instances of one store, and returns the place of the first, if it has any. */
function captureStore(
  session: Session,
  store: Store,
  builder: ConfigurationBuilder,
  sources?: Sources,
): (() => Place) | undefined {
  const { environment, diagnostics } = session;
  const { schema, resource } = store;
  const node = store.node ? builder.node(store.node) : null;
  let source: object | undefined;
  let first: (() => Place) | undefined;

  const at = (path: string): Place => {
    const place = environment.locate(source);
    // A resource's property need not match a field of the dump, so an error gives the dump's path and then the type.
    const row = resource ? `${place.path ? `${place.path}: ` : ''}${schema.name}` : (place.path ?? schema.name);
    return { ...place, path: path ? `${row}${path.startsWith('[') ? '' : '.'}${path}` : row };
  };
  const sentencePlace = (): Place => {
    const place = environment.locate(source);
    return { ...place, path: place.path && `${place.path}:` };
  };
  const normaliser = new Normaliser(
    'state',
    {
      error: (path, message) => diagnostics.error(message, at(path)),
      warn: (path, message, group) => diagnostics.warnOnce(group, message, () => at(path), source),
      kept: () => undefined,
    },
    false,
    session.registry.secretMarks,
  );

  try {
    const context = session.context(store);
    const account = schema.traits.runAs?.account?.(context);
    for (const found of scan(session, store, context)) {
      const origin = (source = found.source);
      const place = (): Place => environment.locate(origin);
      const errors = diagnostics.errors.length;
      first ??= place;
      try {
        const state = found.state();
        const properties = normaliser.row(schema, state);
        if (diagnostics.errors.length > errors) continue;
        if (account) properties.PsDscRunAsCredential ??= { $credential: account };
        const instance = makeInstance(schema, node, properties, extrasOf(state));
        sources?.note(instance, origin, state, resource?.section);
        builder.add(instance, place);
      } catch (error) {
        diagnostics.absorb(asProblem(error, store), sentencePlace());
      }
    }
  } catch (error) {
    diagnostics.absorb(asProblem(error, store), environment.locate(undefined));
  }
  return first;
}

/** Walks every resource over an environment. A faulty instance is reported and left out. */
export function capture(
  session: Session,
  builder: ConfigurationBuilder,
  { stores = session.stores(), sources }: { stores?: Store[]; sources?: Sources } = {},
): void {
  const { dump } = session.environment;
  const collected: Collected[] = [];
  const gaps: Gap[] = [...(dump.gaps ?? [])];
  const tables: Store[] = [];

  for (const store of stores) {
    const { schema, node, resource } = store;
    const first = captureStore(session, store, builder, sources);
    const table = resource && tables.find((other) => other.schema === schema && (!node || other.node === node));
    if (!resource) tables.push(store);
    else if (table && first) {
      const rows = (table.node ?? dump).resources![schema.name];
      const message = `is a second home for ${schema.name}, which is also at ${formatPlace(first())}; keep it in one place`;
      session.diagnostics.error(message, session.environment.locate(rows));
    }
    if (table) continue;
    collected.push({ type: schema.name, node: node?.name ?? null });
    for (const gap of resource?.gaps?.(session.context(store)) ?? []) {
      gaps.push({ type: schema.name, ...(node && { node: node.name }), ...gap });
    }
  }
  const selection = dump.$mode && { mode: dump.$mode, include: [], exclude: [] };
  builder.describe({
    selection,
    name: dump.name,
    nodes: dump.nodes,
    collected,
    gaps,
    schemaVersions: session.versions,
  });
}

/** Reads the current state in a new session, so that a resource's stale cache cannot hide a failed `set`. */
export function captureState({ environment, registry }: Session, diagnostics: Diagnostics): Configuration {
  const builder = new ConfigurationBuilder(diagnostics);
  capture(new Session(environment, registry, diagnostics), builder);
  return builder.build();
}
