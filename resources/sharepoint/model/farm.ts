import { defineSection, dotNetEnum, z, type ModuleInfo } from '../../../src/kit.js';
import { connectionWebShape } from '../resources/connections/model.js';
import { hubSiteShape } from '../resources/hub/model.js';
import { infoPathWebShape } from '../resources/infopath/model.js';
import { templateFarmShape, templateWebShape } from '../resources/templates/model.js';
import {
  contentTypeSchema,
  count,
  dsc,
  fieldSchema,
  fileSchema,
  flag,
  plainListSchema,
  propertyBag,
  receiverSchema,
  text,
  urlOnly,
  webPartSchema,
} from './content.js';
import { activeFeatureSchema, featureDefinitionSchema, savedListTemplateSchema } from './features.js';
import { isTypeName } from './type-names.js';
import { unmodelledOf } from './unmodelled.js';

export const FARM_MODULE: ModuleInfo = { name: 'SharePointDsc' };
export const CONTENT_MODULE: ModuleInfo = {
  name: 'SharePointContentDsc',
  version: '1.0.0',
  hostRole: 'SharePoint',
  isTypeName,
};

const address = z.string().min(1);
const features = z.array(activeFeatureSchema).optional().describe('The active features.');

export type List = z.infer<typeof plainListSchema>;

export const webSchema = z.object({
  url: address,
  id: text,
  title: text,
  description: text,
  language: count,
  template: text.describe('Such as STS#0.'),
  uniquePermissions: flag,
  useParentTopNav: flag,
  requestAccessEmail: text,
  properties: propertyBag.describe('AllProperties.'),
  propertyDsc: z.record(z.string(), dsc.unwrap()).optional().describe('By key: the `dsc` of an SPSitePropertyBag.'),
  features,
  fields: z.array(fieldSchema).optional().describe('The site columns that this web defines.'),
  contentTypes: z.array(contentTypeSchema).optional().describe('The site content types that this web defines.'),
  lists: z.array(plainListSchema).optional(),
  webParts: z.array(webPartSchema).optional(),
  receivers: z.array(receiverSchema).optional(),
  files: z.array(fileSchema).optional().describe('The files that modules provisioned.'),
  ...templateWebShape,
  ...infoPathWebShape,
  ...connectionWebShape,
  dsc,
  urlOnly,
});
export type Web = z.infer<typeof webSchema>;

export const siteSchema = z.object({
  url: address,
  id: text,
  owner: text,
  ownerEmail: text,
  secondaryOwner: text,
  secondaryEmail: text,
  contentDatabase: text,
  compatibilityLevel: count,
  quotaTemplate: text,
  hostHeader: flag.describe('It is a host-named site collection.'),
  administrationSiteType: dotNetEnum({ None: 0, TenantAdministration: 1 }).optional(),
  features,
  webs: z.array(webSchema).optional().describe("AllWebs: the root web, which has the site's URL, and all below it."),
  savedListTemplates: z.array(savedListTemplateSchema).optional().describe('The list template gallery.'),
  ...hubSiteShape,
  dsc,
  urlOnly,
});
export type Site = z.infer<typeof siteSchema>;

const managedPathSchema = z.object({ name: z.string().describe('Such as sites.'), explicit: z.boolean(), dsc });
export type ManagedPath = z.infer<typeof managedPathSchema>;

const contentDatabaseSchema = z.object({
  name: z.string().min(1),
  server: text,
  enabled: flag.describe('Its status is Online, so it takes new sites.'),
  warningSiteCount: count,
  maximumSiteCount: count,
  dsc,
});
export type ContentDatabase = z.infer<typeof contentDatabaseSchema>;

export const webApplicationSchema = z.object({
  url: address.describe('Of the default zone.'),
  name: text,
  applicationPool: text,
  applicationPoolAccount: text,
  port: text,
  hostHeader: text,
  path: text,
  allowAnonymous: flag,
  useClassic: flag,
  databaseName: text.describe('The content database that it was created with.'),
  databaseServer: text,
  managedPaths: z.array(managedPathSchema).optional(),
  contentDatabases: z.array(contentDatabaseSchema).optional(),
  features,
  sites: z.array(siteSchema).optional(),
  dsc,
  urlOnly,
});
export type WebApplication = z.infer<typeof webApplicationSchema>;

const gapSchema = z.object({
  url: text.describe('Of the web application, site, web or list, and all in it. Without it, the whole farm.'),
  types: z.array(z.string()).optional().describe('The resource types concerned. Without it, all.'),
  reason: z.string(),
});

export const farmSchema = z.object({
  centralAdminUrl: text,
  setupAccount: text.describe('The PsDscRunAsCredential of every SharePoint instance.'),
  webApplications: z.array(webApplicationSchema).optional(),
  sites: z.array(siteSchema).optional().describe('Sites whose web application is not known, as for a package.'),
  hostHeaderManagedPaths: z.array(managedPathSchema.extend({ webAppUrl: text })).optional(),
  featureDefinitions: z.array(featureDefinitionSchema).optional().describe('The installed features.'),
  features,
  ...templateFarmShape,
  gaps: z.array(gapSchema).optional().describe('What could not be read, and so is unknown rather than absent.'),
});
export type Farm = z.infer<typeof farmSchema>;

export const farmSection = defineSection<Farm>({
  name: 'sharepoint',
  schema: farmSchema,
  empty: () => ({}),
  mergeBy: { webApplications: 'url', sites: 'url', webs: 'url' },
  unmodelled: (farm, isInstance) => unmodelledOf(farm, isInstance, { farmSchema, siteSchema, webSchema }),
});
