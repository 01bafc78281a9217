import { canonicalText, own, ownInAnyCase, sameName, type Context } from '../../../../src/kit.js';
import { allSites, farmIndex, farmOf, rootWebOf, sameUrl } from '../../model/index.js';
import type { Site, SitePlace, WebApplication, WebPlace } from '../../model/index.js';
import { SYNDICATION_FEATURE_ID, SYNDICATION_FEATURE_NAME } from './model.js';

type Row = Record<string, unknown>;

/** A Managed Metadata service application that names a hub, with the options of its connection. */
export interface HubService {
  name: string;
  proxyName: string | undefined;
  hubUrl: string;
  consumes: boolean;
  pushesDown: boolean;
  row: Row;
}

export interface Hub extends SitePlace {
  /** Undefined where the dump has no service applications. */
  service: HubService | undefined;
}

function textOf(row: Row, property: string): string | undefined {
  const value = ownInAnyCase(row, property);
  return value === undefined || value === null || value === '' ? undefined : String(value);
}

/** The rows of a declared type that are present, on any node. */
function rowsOf(type: string, { dump }: Context): Row[] {
  const rows = [dump, ...(dump.nodes ?? [])].flatMap(({ resources = {} }) => (own(resources, type) ?? []) as Row[]);
  return rows.filter((row) => !sameName(textOf(row, 'Ensure') ?? '', 'Absent'));
}

const isOn = (row: Row, property: string): boolean => !/^(false|0)$/i.test(textOf(row, property) ?? '');

export function hubServices(context: Context): HubService[] {
  return rowsOf('SPManagedMetaDataServiceApp', context).flatMap((row) => {
    const hubUrl = textOf(row, 'ContentTypeHubUrl');
    if (hubUrl === undefined) return [];
    return {
      name: textOf(row, 'Name') ?? '',
      proxyName: textOf(row, 'ProxyName'),
      hubUrl,
      consumes: isOn(row, 'ContentTypeSyndicationEnabled'),
      pushesDown: isOn(row, 'ContentTypePushdownEnabled'),
      row,
    };
  });
}

/** Undefined if its features were not collected. */
export function hasSyndicationFeature({ features }: Site): boolean | undefined {
  return features?.some(({ id, name = '' }) =>
    [id ?? '', name].some(
      (text) => canonicalText(text, 'guid') === SYNDICATION_FEATURE_ID || sameName(text, SYNDICATION_FEATURE_NAME),
    ),
  );
}

function findHubs(context: Context): Hub[] {
  if (rowsOf('SPManagedMetaDataServiceApp', context).length === 0) {
    const featured = [...allSites(farmOf(context))].filter(({ site }) => hasSyndicationFeature(site));
    return featured.map((place) => ({ ...place, service: undefined }));
  }
  const hubs = new Map<Site, Hub>();
  for (const service of hubServices(context)) {
    const place = farmIndex(context).sites.get(service.hubUrl);
    if (place && !hubs.has(place.site)) hubs.set(place.site, { ...place, service });
  }
  return [...hubs.values()];
}

/** The sites that a service application names as its hub. Where the dump has none, those with the feature. */
export const hubsOf = (context: Context): Hub[] => context.cached(findHubs);

export const hubAt = (url: string, context: Context): Hub | undefined =>
  hubsOf(context).find(({ site }) => sameUrl(site.url, url));

export function rootOf({ webApplication, site }: SitePlace): WebPlace | undefined {
  const web = rootWebOf(site);
  return web && { webApplication, site, web };
}

/** False only where the dump shows that the web application's proxy group lacks the connection. */
function isConnected(
  application: WebApplication | undefined,
  service: HubService | undefined,
  context: Context,
): boolean {
  if (!application || !service?.proxyName) return true;
  const link = rowsOf('SPWebAppProxyGroup', context).find((row) =>
    sameUrl(textOf(row, 'WebAppUrl') ?? '', application.url),
  );
  const groupName = link && textOf(link, 'ServiceAppProxyGroup');
  if (groupName === undefined) return true;
  const group = rowsOf('SPServiceAppProxyGroup', context).find((row) => sameName(textOf(row, 'Name') ?? '', groupName));
  const proxies = group && ownInAnyCase(group, 'ServiceAppProxies');
  if (!Array.isArray(proxies) && typeof proxies !== 'string') return true;
  return [proxies].flat().some((name) => sameName(String(name), service.proxyName!));
}

/** The root webs of the site collections that take a hub's types, as far as their content was collected. */
export function subscribersOf(hub: Hub, context: Context): WebPlace[] {
  if (hub.service?.consumes === false) return [];
  const farm = farmOf(context);
  const connected = new Set(
    [undefined, ...(farm?.webApplications ?? [])].filter((application) =>
      isConnected(application, hub.service, context),
    ),
  );
  return [...allSites(farm)].flatMap((place) => {
    const root = place.site !== hub.site && connected.has(place.webApplication) ? rootOf(place) : undefined;
    if (root && !root.web.contentTypes)
      context.warn("a site's content types were not collected, so it is not counted as a subscriber", place.site);
    return root?.web.contentTypes ? root : [];
  });
}
