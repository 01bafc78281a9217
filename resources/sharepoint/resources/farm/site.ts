import {
  RevdscError,
  caseless,
  createOnly,
  defineCollection,
  dotNetEnum,
  key,
  refersTo,
  uint32,
  url,
  z,
} from '../../../../src/kit.js';
import type { Context } from '../../../../src/kit.js';
import {
  addSite,
  addWeb,
  ensureWebApplication,
  knowsWebApplications,
  missing,
  removeSite,
} from '../../model/holders.js';
import {
  FARM_MODULE,
  allSites,
  farmIndex,
  farmOf,
  rootWebOf,
  type Site,
  type SitePlace,
  type WebApplication,
} from '../../model/index.js';
import { optionalText, mapping, writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { WEB_APPLICATION, webApplicationUrl } from './references.js';
import { webBasics } from './web.js';

const schema = z.object({
  Url: key(refersTo(url(), { ...WEB_APPLICATION, within: true })).describe('The URL of the site collection.'),
  OwnerAlias: caseless().describe('The primary administrator, as DOMAIN\\name.'),
  Name: optionalText("The root web's title."),
  Description: optionalText("The root web's description."),
  Template: createOnly(caseless()).optional().describe('The site template, such as STS#0.'),
  Language: createOnly(uint32()).optional().describe('A locale number, such as 1033.'),
  CompatibilityLevel: createOnly(uint32()).optional().describe('14 or 15.'),
  ContentDatabase: refersTo(caseless(), 'SPContentDatabase').optional().describe('The database that holds it.'),
  HostHeaderWebApplication: createOnly(webApplicationUrl()).optional().describe("A host-named site's web application."),
  OwnerEmail: caseless().optional().describe("The primary administrator's address."),
  SecondaryOwnerAlias: caseless().optional().describe('The secondary administrator.'),
  SecondaryEmail: caseless().optional().describe("The secondary administrator's address."),
  QuotaTemplate: refersTo(caseless(), 'SPQuotaTemplate').optional().describe('The name of its quota template.'),
  AdministrationSiteType: dotNetEnum({ TenantAdministration: 1, None: 0 })
    .optional()
    .describe('Whether it administers a tenant.'),
});

const plain = mapping<Site>({
  OwnerAlias: 'owner',
  CompatibilityLevel: 'compatibilityLevel',
  ContentDatabase: 'contentDatabase',
  OwnerEmail: 'ownerEmail',
  SecondaryOwnerAlias: 'secondaryOwner',
  SecondaryEmail: 'secondaryEmail',
  QuotaTemplate: 'quotaTemplate',
  AdministrationSiteType: 'administrationSiteType',
});

function applicationFor(
  siteUrl: string,
  hostedIn: string | null | undefined,
  context: Context,
): WebApplication | undefined {
  if (hostedIn) return ensureWebApplication(hostedIn, context);
  const application = farmIndex(context).webApplications.nearest(siteUrl);
  if (!application && knowsWebApplications(context)) throw missing('web application', siteUrl);
  return application;
}

const part = farmPart('SPSite', 'Url', { level: 'webApplication', field: 'sites', below: true });

export const siteResource = defineCollection<z.infer<typeof schema>, SitePlace>({
  name: 'SPSite',
  module: FARM_MODULE,
  description: 'A site collection.',
  schema,
  needs: ({ Url }) => (Url ? [{ type: 'SPManagedPath', by: 'Url', value: Url, within: true, text: 'url' }] : []),
  ...part,
  collected: (context) => part.collected(context) || (farmOf(context)?.sites?.some(({ urlOnly }) => !urlOnly) ?? false),
  items: (context) => [...allSites(farmOf(context))].filter(({ site }) => !site.urlOnly),
  source: ({ site }) => site,
  key: ({ site }) => ({ Url: site.url }),
  read({ webApplication, site }) {
    const root = rootWebOf(site);
    const HostHeaderWebApplication = site.hostHeader ? webApplication?.url : undefined;
    return {
      ...site.dsc,
      Url: site.url,
      ...plain.read(site),
      ...(root && webBasics.read(root)),
      HostHeaderWebApplication,
    };
  },
  create({ Url, HostHeaderWebApplication }, context) {
    const index = farmIndex(context);
    const existing = index.sites.get(Url);
    if (existing) {
      delete existing.site.urlOnly;
      return existing;
    }
    if (index.webs.get(Url)) throw new RevdscError(`there is a web at ${Url} already; remove it first`);
    const application = applicationFor(Url, HostHeaderWebApplication, context);
    const place = addSite(application, { url: Url, ...(HostHeaderWebApplication && { hostHeader: true }) }, context);
    if (place.site.webs) addWeb(place, { url: Url }, context);
    return place;
  },
  update(place, desired, context) {
    const { site } = place;
    plain.write(site, desired);
    writeFurther(site, desired, schema, context);
    const root = rootWebOf(site);
    const basics = webBasics.make(desired);
    if (root) webBasics.write(root, desired);
    else if (Object.keys(basics).length > 0) addWeb(place, Object.assign({ url: site.url }, basics), context);
  },
  remove: removeSite,
});
