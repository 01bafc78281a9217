import { compareNames, type Check, type Context } from '../../../../src/kit.js';
import { PREFIX_RULE, documentId, isValidPrefix } from './prefixes.js';
import { documentIdSites, isDefaultProvider, settingsOf, type DocumentIdSite } from './settings.js';

const ADVICE = 'Run `revdsc sharepoint assign-prefixes`. Documents keep their IDs until these are reset.';

/** A custom provider answers for its own IDs, and a site without IDs has none to clash. */
function* sitesThatUsePrefixes(context: Context): Iterable<DocumentIdSite & { prefix: string | undefined }> {
  for (const item of documentIdSites(context)) {
    const { enabled, prefix, providerClass } = settingsOf(item.web);
    if (enabled && isDefaultProvider(providerClass)) yield { ...item, prefix };
  }
}

export const documentIdChecks: readonly Check[] = [
  {
    id: 'document-id-prefix-invalid',
    severity: 'error',
    title: `A document ID prefix is not ${PREFIX_RULE}`,
    advice: ADVICE,
    *run(context) {
      for (const { site, web, prefix } of sitesThatUsePrefixes(context)) {
        if (prefix === undefined || isValidPrefix(prefix)) continue;
        yield { subject: site.url, message: `its prefix is "${prefix}"; expected ${PREFIX_RULE}`, source: web };
      }
    },
  },
  {
    id: 'document-id-prefix-shared',
    severity: 'error',
    title: 'Site collections share a document ID prefix',
    advice: ADVICE,
    *run(context) {
      const byPrefix = new Map<string, DocumentIdSite[]>();
      for (const item of sitesThatUsePrefixes(context)) {
        const prefix = item.prefix?.toUpperCase();
        if (prefix !== undefined && !byPrefix.get(prefix)?.push(item)) byPrefix.set(prefix, [item]);
      }
      for (const [prefix, sharers] of byPrefix) {
        const [first, ...others] = sharers.sort((a, b) => compareNames(a.site.url, b.site.url));
        for (const { site, web } of others) {
          const message = `it shares its prefix with ${first!.site.url}, so both can assign ${documentId(prefix, 1, 1)}`;
          yield { subject: site.url, message, source: web };
        }
      }
    },
  },
];
