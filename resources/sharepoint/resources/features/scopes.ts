import { RevdscError, type Context } from '../../../../src/kit.js';
import { findIn, fold } from '../content/lookup.js';
import { ensureSite, ensureWeb, ensureWebApplication } from '../../model/holders.js';
import { allSites, farmIndex, farmOf, farmSection } from '../../model/index.js';
import type { ActiveFeature, FeatureDefinition, FeatureScope } from '../../model/index.js';

/** A farm, web application, site collection or web, as a place where features are active. */
export interface Scope {
  kind: FeatureScope;
  /** Empty for the farm. */
  url: string;
  holder: { features?: ActiveFeature[] };
}

export const describeScope = ({ kind, url }: Scope): string => (kind === 'Farm' ? 'the farm' : url);

export function findDefinition(nameOrId: string | undefined, context: Context): FeatureDefinition | undefined {
  return nameOrId === undefined ? undefined : findIn(farmOf(context)?.featureDefinitions, nameOrId, context);
}

export function definitionOf({ id, name }: ActiveFeature, context: Context): FeatureDefinition | undefined {
  return findDefinition(id ?? name, context);
}

export function nameOfActive(active: ActiveFeature, context: Context): string | undefined {
  return active.name ?? definitionOf(active, context)?.name ?? active.id;
}

export function findActive({ holder }: Scope, nameOrId: string, context: Context): ActiveFeature | undefined {
  const definition = findDefinition(nameOrId, context);
  const names = definition ? [fold(definition.id), fold(definition.name)] : [fold(nameOrId)];
  return holder.features?.find(({ id, name }) => names.includes(fold(name ?? '')) || names.includes(fold(id ?? '')));
}

export function* allScopes(context: Context): Iterable<Scope> {
  const farm = farmOf(context);
  if (!farm) return;
  yield { kind: 'Farm', url: '', holder: farm };
  for (const holder of farm.webApplications ?? []) yield { kind: 'WebApplication', url: holder.url, holder };
  for (const { site } of allSites(farm)) {
    yield { kind: 'Site', url: site.url, holder: site };
    for (const web of site.webs ?? []) yield { kind: 'Web', url: web.url, holder: web };
  }
}

/** The scope of this kind that has exactly this URL. */
export function scopeAt(kind: FeatureScope, url: string, context: Context): Scope | undefined {
  if (kind === 'Farm') return farmOf(context) && { kind, url: '', holder: farmOf(context)! };
  const { webApplications, sites, webs } = farmIndex(context);
  const holder =
    kind === 'Web' ? webs.get(url)?.web : kind === 'Site' ? sites.get(url)?.site : webApplications.get(url);
  return holder && { kind, url: holder.url, holder };
}

export function ensureScope(kind: FeatureScope, url: string, context: Context): Scope {
  if (kind === 'Farm') context.ensure(farmSection);
  else ({ WebApplication: ensureWebApplication, Site: ensureSite, Web: ensureWeb })[kind](url, context);
  return scopeAt(kind, url, context)!;
}

/** The scope of a kind that is `inner` or holds it. Undefined where the dump does not have it. */
export function scopeAround(inner: Scope, kind: FeatureScope, context: Context): Scope | undefined {
  if (kind === inner.kind) return inner;
  const { sites, webs } = farmIndex(context);
  const place = inner.kind === 'Web' ? webs.get(inner.url) : sites.get(inner.url);
  const url = kind === 'Farm' ? '' : kind === 'Site' ? place?.site.url : place?.webApplication?.url;
  return url === undefined ? undefined : scopeAt(kind, url, context);
}

const SCOPE_NAMES = { WebApplication: 'web application', Site: 'site collection', Web: 'site or web' };

/** The scope that a user names for a feature. */
export function requireScope(
  { name, scope: kind }: FeatureDefinition,
  url: string | undefined,
  context: Context,
): Scope {
  if (kind === 'Farm') return ensureScope(kind, '', context);
  if (url === undefined) throw new RevdscError(`${name} has the scope ${kind}; give the URL of a ${SCOPE_NAMES[kind]}`);
  const scope = scopeAt(kind, url, context);
  if (!scope) throw new RevdscError(`${name} has the scope ${kind}, and there is no ${SCOPE_NAMES[kind]} at ${url}`);
  return scope;
}

const hasBuiltInDefinition = (context: Context): boolean =>
  farmOf(context)?.featureDefinitions?.some(({ builtIn }) => builtIn) ?? false;

/** Whether the dump has SharePoint's own feature definitions, so that one that it lacks is not installed. */
export const listsBuiltInFeatures = (context: Context): boolean => context.cached(hasBuiltInDefinition);
