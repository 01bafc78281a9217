import { createHash } from 'node:crypto';
import { canonicalUrl, compareText } from '../../../../src/kit.js';

export const PREFIX_RULE = '4 to 12 letters or digits';
const MAX_LENGTH = 12;
const DIGEST_LENGTH = 4;

export function isValidPrefix(prefix: string): boolean {
  return /^[A-Za-z0-9]{4,12}$/.test(prefix);
}

export function documentId(prefix: string, list: number | string, item: number | string): string {
  return `${prefix}-${list}-${item}`;
}

/** The site's own name: the end of its path, or else the start of its host name. */
function stemOf(url: string): string {
  const [host = '', ...path] = url.replace(/^.*?:\/\//, '').split('/');
  const name = path.at(-1) ?? host.split(/[.:]/)[0]!;
  return name
    .normalize('NFD')
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, '');
}

/** It follows from the URL alone, so it is the same whichever other sites there are. */
function candidate(url: string, attempt: number): string {
  const digest = createHash('sha256').update(`${attempt} ${url}`).digest().readUIntBE(0, 6);
  const digits = digest.toString(36).toUpperCase().padStart(DIGEST_LENGTH, '0').slice(-DIGEST_LENGTH);
  return `${stemOf(url).slice(0, MAX_LENGTH - DIGEST_LENGTH)}${digits}`;
}

export interface PrefixHolder {
  url: string;
  prefix: string | undefined;
  /** Of the sites that share a prefix, this one has the first claim. */
  settled?: boolean;
}

/**
 * New prefixes for the sites whose own is missing, invalid or shared. Of those that share one, the first by URL keeps it.
 * None of the new ones is among `inUse`.
 */
export function newPrefixes<Site extends PrefixHolder>(
  sites: readonly Site[],
  inUse: readonly (string | undefined)[] = sites.map(({ prefix }) => prefix),
): Map<Site, string> {
  const sorted = sites
    .map((site) => ({ site, url: canonicalUrl(site.url) }))
    .sort((a, b) => Number(!a.site.settled) - Number(!b.site.settled) || compareText(a.url, b.url));
  const taken = new Set(inUse.map((prefix) => prefix?.toUpperCase()));
  const kept = new Set<string>();
  const prefixes = new Map<Site, string>();
  for (const { site, url } of sorted) {
    if (site.prefix && isValidPrefix(site.prefix) && !kept.has(site.prefix.toUpperCase())) {
      kept.add(site.prefix.toUpperCase());
      continue;
    }
    let prefix = candidate(url, 0);
    for (let attempt = 1; taken.has(prefix); attempt++) prefix = candidate(url, attempt);
    taken.add(prefix);
    prefixes.set(site, prefix);
  }
  return prefixes;
}
