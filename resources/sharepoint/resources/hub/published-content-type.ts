import {
  RevdscError,
  caseless,
  defineCollection,
  ensure,
  key,
  option,
  readOnly,
  refersTo,
  url,
  z,
} from '../../../../src/kit.js';
import { needOf } from '../content/lookup.js';
import { CONTENT_MODULE, allSites, canonicalContentTypeId, farmOf } from '../../model/index.js';
import { sitePart } from '../../model/parts.js';
import { hubChecks } from './checks.js';
import { hubAt, hubsOf, type Hub } from './hubs.js';
import type { SharedPackage } from './model.js';
import { companionsOf, hubType, isOrphan, isPublished, liveEntriesOf, recordEntry } from './packages.js';

const schema = z.object({
  HubUrl: key(refersTo(url(), 'SPSite')),
  Id: key(caseless()).describe("The content type's ID."),
  Name: readOnly(z.string()).optional(),
  UnpublishedAllowedTypes: option(z.array(caseless()))
    .optional()
    .describe('For a document set: the IDs of allowed types that are not to be published with it.'),
  Orphaned: option(z.boolean()).optional().describe('The content type was deleted while it was published.'),
  Ensure: ensure().describe('Absent unpublishes it.'),
});

interface Published {
  hub: Hub;
  entry: SharedPackage;
}

const part = sitePart('SPPublishedContentType', 'sharedPackages', 'HubUrl');

export const publishedContentType = defineCollection<z.infer<typeof schema>, Published>({
  name: 'SPPublishedContentType',
  module: CONTENT_MODULE,
  description: 'A content type that a hub publishes. A document set is published with its allowed types.',
  schema,
  checks: hubChecks,
  after: ['SPManagedMetaDataServiceApp', 'SPFeature', 'SPContentType'],
  needs: ({ Id, HubUrl }) => needOf('SPContentType', Id, HubUrl),
  ...part,
  // Any other site is known to publish nothing.
  gaps: (context) =>
    [...part.gaps(context)].filter(({ where }) => !where || where.below || hubAt(where.value, context)),
  *items(context) {
    const hubs = hubsOf(context);
    for (const hub of hubs) for (const entry of liveEntriesOf(hub, context)) yield { hub, entry };
    for (const { site } of allSites(farmOf(context))) {
      if (site.sharedPackages?.length && !hubs.some((hub) => hub.site === site))
        context.warn(`${site.url} is no content type hub, so its shared packages count for nothing`, site);
    }
  },
  key: ({ hub, entry }) => ({ HubUrl: hub.site.url, Id: entry.packageId }),
  source: ({ entry }) => entry,
  read({ hub, entry: { packageId } }, context) {
    const unpublished = companionsOf(hub, packageId, context).filter(({ id }) => !isPublished(hub, id, context));
    return {
      HubUrl: hub.site.url,
      Id: canonicalContentTypeId(packageId),
      Name: hubType(hub, packageId, context)?.name,
      UnpublishedAllowedTypes:
        unpublished.length > 0 ? unpublished.map(({ id }) => canonicalContentTypeId(id)) : undefined,
      Orphaned: isOrphan(hub, packageId, context) || undefined,
    };
  },
  create({ HubUrl, Id, Orphaned }, context) {
    const hub = hubAt(HubUrl, context);
    if (!hub) {
      throw new RevdscError(
        `${HubUrl} is no content type hub; name it as the ContentTypeHubUrl of a Managed Metadata service application`,
      );
    }
    if (!Orphaned && isOrphan(hub, Id, context))
      throw new RevdscError(`${HubUrl} has no content type ${Id} to publish`);
    return { hub, entry: recordEntry(hub, Id, true, context) };
  },
  update({ hub, entry }, { UnpublishedAllowedTypes: excepted }, context) {
    const except = new Set(excepted?.map(canonicalContentTypeId));
    const changing = companionsOf(hub, entry.packageId, context).filter(
      ({ id }) => except.has(canonicalContentTypeId(id)) === isPublished(hub, id, context),
    );
    for (const { id } of changing) recordEntry(hub, id, !except.has(canonicalContentTypeId(id)), context);
    if (changing.length > 0) context.forget();
  },
  remove: ({ hub, entry }, context) => void recordEntry(hub, entry.packageId, false, context),
});
