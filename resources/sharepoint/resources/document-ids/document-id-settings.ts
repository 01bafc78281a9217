import { RevdscError, caseless, defineCollection, ensure, key, refersTo, url, z } from '../../../../src/kit.js';
import { ensureSite, ensureWeb } from '../../model/holders.js';
import { CONTENT_MODULE } from '../../model/index.js';
import { webPart } from '../../model/parts.js';
import { documentIdChecks } from './checks.js';
import { DEFAULT_PROVIDER, DOCUMENT_ID_PROPERTIES } from './model.js';
import { PREFIX_RULE, isValidPrefix } from './prefixes.js';
import {
  documentIdSites,
  hasSettings,
  isDefaultProvider,
  setProvider,
  setWebProperty,
  settingsOf,
  type DocumentIdSite,
} from './settings.js';

const schema = z.object({
  Url: key(refersTo(url(), 'SPSite')).describe('The site collection.'),
  Enabled: z.boolean().optional(),
  Prefix: caseless().optional().describe(`What each ID starts with: ${PREFIX_RULE}.`),
  ProviderClass: z.string().optional().describe(`What makes the IDs. SharePoint's own is ${DEFAULT_PROVIDER}.`),
  ProviderAssembly: caseless().optional().describe('Only for a custom provider.'),
  Ensure: ensure(),
});

export const documentIdSettings = defineCollection<z.infer<typeof schema>, DocumentIdSite>({
  name: 'SPDocumentIdSettings',
  module: CONTENT_MODULE,
  description: "A site collection's document IDs: whether it assigns them, their prefix and their provider.",
  schema,
  checks: documentIdChecks,
  // Activating a feature may set a provider.
  after: ['SPFeature'],
  ...webPart('SPDocumentIdSettings', 'properties', 'Url'),
  items: documentIdSites,
  source: ({ web }) => web,
  read({ site, web }) {
    const { enabled, prefix, providerClass, providerAssembly } = settingsOf(web);
    return {
      Url: site.url,
      Enabled: enabled,
      Prefix: prefix,
      ProviderClass: providerClass,
      ProviderAssembly: providerAssembly,
    };
  },
  create: ({ Url }, context) => ({ site: ensureSite(Url, context).site, web: ensureWeb(Url, context).web }),
  update({ web }, { Url, Enabled, Prefix, ProviderClass, ProviderAssembly }, context) {
    const before = settingsOf(web);
    const enabled = Enabled === undefined ? before.enabled : Enabled === true;
    const providerClass = ProviderClass === undefined ? before.providerClass : ProviderClass;
    if (ProviderAssembly && isDefaultProvider(providerClass ?? DEFAULT_PROVIDER))
      throw new RevdscError('ProviderAssembly is for a custom provider, so it needs its ProviderClass');
    if (Prefix !== undefined && Prefix !== before.prefix) {
      // The property bag takes any text, so a farm can be in this state, and a copy must be able to follow it.
      if (Prefix && !isValidPrefix(Prefix)) context.warn(`the document ID prefix of ${Url} is not ${PREFIX_RULE}`, web);
      setWebProperty(web, DOCUMENT_ID_PROPERTIES.prefix, Prefix);
    }
    if (ProviderClass !== undefined || ProviderAssembly !== undefined) {
      setProvider(web, providerClass, ProviderAssembly === undefined ? before.providerAssembly : ProviderAssembly);
    }
    if (enabled !== before.enabled || !hasSettings(web))
      setWebProperty(web, DOCUMENT_ID_PROPERTIES.enabled, enabled ? '1' : '0');
  },
  remove({ web }) {
    for (const property of Object.values(DOCUMENT_ID_PROPERTIES)) setWebProperty(web, property, null);
  },
});
