import {
  RevdscError,
  assign,
  createOnly,
  defineResource,
  key,
  refersTo,
  removeItem,
  url,
  z,
} from '../../../../src/kit.js';
import type { Context, Desired, State } from '../../../../src/kit.js';
import { WEB_APPLICATION } from '../farm/references.js';
import { FARM_MODULE, FEATURE_SCOPES, farmOf, featureScope, sameUrl, type ActiveFeature } from '../../model/index.js';
import { builtInMark, optionalText, writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { activationChecks } from './activation-checks.js';
import { markActive, markInactive, planActivation } from './dependencies.js';
import {
  allScopes,
  definitionOf,
  ensureScope,
  findActive,
  findDefinition,
  nameOfActive,
  scopeAt,
  type Scope,
} from './scopes.js';

const schema = z.object({
  Name: key(refersTo(z.string(), 'SPFeatureDefinition')).describe("The feature's name, or its ID."),
  Url: key(refersTo(url(), 'SPWeb', 'SPSite', WEB_APPLICATION)).describe(
    'Where it is active. A farm feature ignores it.',
  ),
  FeatureScope: createOnly(featureScope).describe('What Url names.'),
  Version: optionalText('The version that is active.'),
});
type Shape = z.infer<typeof schema>;

interface Item {
  scope: Scope;
  active: ActiveFeature;
}

/** SharePointDsc wants a URL even for a farm feature. */
const ANY_URL = 'http://localhost';

function urlOf({ scope, active }: Item, context: Context): string {
  return scope.kind === 'Farm' ? (active.url ?? farmOf(context)?.centralAdminUrl ?? ANY_URL) : scope.url;
}

function read(item: Item, context: Context): State<Shape> {
  const { scope, active } = item;
  return {
    ...active.dsc,
    Name: nameOfActive(active, context),
    Url: urlOf(item, context),
    FeatureScope: scope.kind,
    Version: active.version,
    $builtIn: active.builtIn,
  };
}

function* items(context: Context): Iterable<Item> {
  for (const scope of allScopes(context)) for (const active of scope.holder.features ?? []) yield { scope, active };
}

function find({ Name = '', Url = '' }: Partial<Pick<Shape, 'Name' | 'Url'>>, context: Context): Item | undefined {
  for (const kind of FEATURE_SCOPES) {
    const scope = scopeAt(kind, Url, context);
    const active = scope && findActive(scope, Name, context);
    if (active && sameUrl(urlOf({ scope, active }, context), Url)) return { scope, active };
  }
  return undefined;
}

/** Activates the feature and what it depends on. Its elements are left to their own resources. */
function activate(desired: Desired<Shape>, context: Context): Item {
  const { Name, Url, FeatureScope } = desired;
  const definition = findDefinition(Name, context);
  if (definition && definition.scope !== FeatureScope)
    throw new RevdscError(`${definition.name} has the scope ${definition.scope}, not ${FeatureScope}`);
  const scope = ensureScope(FeatureScope, Url, context);
  let active = findActive(scope, Name, context);
  if (!active) {
    const plan = definition ? planActivation({ definition, scope }, { visible: true, unknown: true }, context) : [];
    for (const dependency of plan.slice(0, -1)) markActive(dependency);
    active = { ...(definition && { id: definition.id }), name: Name, ...builtInMark(desired) };
    (scope.holder.features ??= []).push(active);
  }
  if (!sameUrl(urlOf({ scope, active }, context), Url)) active.url = Url;
  return { scope, active };
}

function deactivate({ scope, active }: Item, context: Context): void {
  const definition = definitionOf(active, context);
  if (definition) markInactive({ definition, scope }, context);
  else removeItem(scope.holder.features, active);
}

export const featureResource = defineResource<Shape>({
  name: 'SPFeature',
  module: FARM_MODULE,
  description: 'A feature that is active on the farm, a web application, a site collection or a web.',
  schema,
  checks: activationChecks,
  ...farmPart(
    'SPFeature',
    'Url',
    { level: 'farm', field: 'features', where: { property: 'FeatureScope', value: 'Farm' } },
    { level: 'webApplication', field: 'features' },
    { level: 'site', field: 'features' },
    { level: 'web', field: 'features' },
  ),
  *list(context) {
    for (const item of items(context)) yield { Name: nameOfActive(item.active, context), Url: urlOf(item, context) };
  },
  *scan(context) {
    for (const item of items(context)) yield { source: item.active, state: () => read(item, context) };
  },
  get(wanted, context) {
    const item = find(wanted, context);
    return item && read(item, context);
  },
  set(desired, context) {
    const found = find(desired, context);
    if (desired.Ensure === 'Absent') return found && deactivate(found, context);
    const { active } = found ?? activate(desired, context);
    assign(active, 'version', desired.Version);
    writeFurther(active, desired, schema, context);
  },
});
