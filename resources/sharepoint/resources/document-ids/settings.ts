import { own, sameName, setOwn, type Context } from '../../../../src/kit.js';
import { allSites, farmOf, rootWebOf, type Site, type Web } from '../../model/index.js';
import { DEFAULT_PROVIDER, DOCUMENT_ID_PROPERTIES } from './model.js';

export interface DocumentIdSettings {
  enabled: boolean;
  prefix: string | undefined;
  providerClass: string;
  /** Only for a custom provider. */
  providerAssembly: string | undefined;
}

export interface DocumentIdSite {
  site: Site;
  web: Web;
}

/** SharePoint stores a key as it was written, or in lower case. */
function spellingOf(bag: Record<string, string>, key: string): string | undefined {
  return Object.hasOwn(bag, key) ? key : Object.keys(bag).find((other) => sameName(other, key));
}

export function webProperty({ properties = {} }: Web, key: string): string | undefined {
  return own(properties, spellingOf(properties, key) ?? key);
}

/** Null removes the key. */
export function setWebProperty(web: Web, key: string, value: string | null): void {
  const spelling = spellingOf(web.properties ?? {}, key);
  if (value !== null) setOwn((web.properties ??= {}), spelling ?? key, value);
  else if (spelling !== undefined) delete web.properties![spelling];
}

export const isDefaultProvider = (providerClass: string): boolean => sameName(providerClass, DEFAULT_PROVIDER);

export function hasSettings(web: Web): boolean {
  return Object.values(DOCUMENT_ID_PROPERTIES).some((key) => webProperty(web, key) !== undefined);
}

export function settingsOf(web: Web): DocumentIdSettings {
  const value = (name: keyof DocumentIdSettings): string | undefined =>
    webProperty(web, DOCUMENT_ID_PROPERTIES[name]) || undefined;
  const providerClass = value('providerClass') ?? DEFAULT_PROVIDER;
  return {
    enabled: /^(1|true)$/i.test(value('enabled') ?? ''),
    prefix: value('prefix'),
    providerClass,
    providerAssembly: isDefaultProvider(providerClass) ? undefined : value('providerAssembly'),
  };
}

/** The site collections that have any document ID setting. */
export function* documentIdSites(context: Context): Iterable<DocumentIdSite> {
  for (const { site } of allSites(farmOf(context))) {
    const web = rootWebOf(site);
    if (web && hasSettings(web)) yield { site, web };
  }
}

/** Without a class, the default provider comes back. */
export function setProvider(web: Web, providerClass?: string | null, assembly?: string | null): void {
  const custom = providerClass && !isDefaultProvider(providerClass);
  if (!custom && isDefaultProvider(settingsOf(web).providerClass)) return;
  setWebProperty(web, DOCUMENT_ID_PROPERTIES.providerClass, custom ? providerClass : DEFAULT_PROVIDER);
  setWebProperty(web, DOCUMENT_ID_PROPERTIES.providerAssembly, (custom && assembly) || null);
}
