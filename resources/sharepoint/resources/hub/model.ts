import { date, guid, z } from '../../../../src/kit.js';

/** The site collection feature that makes a hub. */
export const SYNDICATION_FEATURE_ID = '9a447926-5937-44cb-857a-d3829301c73b';
export const SYNDICATION_FEATURE_NAME = 'ContentTypeHub';
export const CONTENT_TYPE_PACKAGE = '{B4AD3A44-D934-4C91-8D1F-463ACEADE443}';
/** In a subscriber's root web: `<32 hex>|<UTC time>`. */
export const STAMP_PROPERTY = 'metadatatimestamp';

export const sharedPackageSchema = z.looseObject({
  packageId: z.string().describe("The published content type's ID."),
  packageType: guid().optional().describe(`The default is that of a content type, ${CONTENT_TYPE_PACKAGE}.`),
  termStoreId: guid().optional(),
  termStoreName: z.string().optional(),
  unpublished: z.boolean().optional(),
  modified: date(),
});
export type SharedPackage = z.infer<typeof sharedPackageSchema>;

export const hubSiteShape = {
  sharedPackages: z.array(sharedPackageSchema).optional().describe("A hub's hidden list Shared Packages."),
};
