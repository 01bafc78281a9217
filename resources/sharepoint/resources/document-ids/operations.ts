import { RevdscError, type Context } from '../../../../src/kit.js';
import { allSites, farmIndex, farmOf, isWithin, rootWebOf, type Web } from '../../model/index.js';
import { DOCUMENT_ID_PROPERTIES } from './model.js';
import { newPrefixes } from './prefixes.js';
import { isDefaultProvider, setProvider, setWebProperty, settingsOf } from './settings.js';

export interface PrefixOptions {
  /** Change only the site collections at or below this URL. The others still count as holding their prefixes. */
  url?: string;
  /** Also switch document IDs on where they are off. */
  enable?: boolean;
}

/** Gives each site collection that assigns IDs a prefix of its own, and keeps the good ones. */
export function assignPrefixes(context: Context, { url, enable = false }: PrefixOptions = {}): string[] {
  const sites = [...allSites(farmOf(context))].flatMap(({ site }) => {
    const web = rootWebOf(site);
    if (!web?.properties) {
      context.warn("a site's property bag was not collected, so its prefix is unknown and stays as it is", site);
      return [];
    }
    const { enabled, prefix, providerClass } = settingsOf(web);
    const chosen = url === undefined || isWithin(site.url, url);
    const assigns = (enabled || (enable && chosen)) && isDefaultProvider(providerClass);
    return { url: site.url, web, prefix, enabled, chosen, assigns, settled: enabled && !chosen };
  });
  if (url !== undefined && !sites.some(({ chosen }) => chosen))
    throw new RevdscError(`the dump has no site collection at or below ${url}`);

  const prefixes = newPrefixes(
    sites.filter(({ assigns }) => assigns),
    sites.map(({ prefix }) => prefix),
  );
  return sites.flatMap((site) => {
    if (!site.chosen) return [];
    const done: string[] = [];
    const prefix = prefixes.get(site);
    if (enable && !site.enabled) {
      setWebProperty(site.web, DOCUMENT_ID_PROPERTIES.enabled, '1');
      done.push(`${site.url}: switch document IDs on`);
    }
    if (prefix) {
      setWebProperty(site.web, DOCUMENT_ID_PROPERTIES.prefix, prefix);
      done.push(`${site.url}: set the prefix to ${prefix}${site.prefix ? ` (was ${site.prefix})` : ''}`);
    }
    return done;
  });
}

function requireRootWeb(url: string, context: Context): Web {
  const place = farmIndex(context).sites.get(url);
  if (!place) throw new RevdscError(`the dump has no site collection at ${url}`);
  const web = rootWebOf(place.site);
  if (!web) throw new RevdscError(`the dump does not have the root web of ${url}`);
  return web;
}

/** What a provider's feature does on activation or, without a provider, on deactivation. */
export function setDocumentIdProvider(
  context: Context,
  url: string,
  provider?: { class: string; assembly: string },
): string[] {
  const web = requireRootWeb(url, context);
  const before = settingsOf(web);
  setProvider(web, provider?.class, provider?.assembly);
  const { providerClass, providerAssembly } = settingsOf(web);
  if (before.providerClass === providerClass && before.providerAssembly === providerAssembly) return [];
  return [`${web.url}: set the document ID provider to ${providerClass}`];
}
