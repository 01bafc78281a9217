// What the farm's section holds that no property shows.
import { readingOfSchema, unreadOf } from '../../../src/kit-internal.js';
import type { UnmodelledData, z } from '../../../src/kit.js';
import { connectionSchema } from '../resources/connections/model.js';
import { sharedPackageSchema } from '../resources/hub/model.js';
import { bindingSchema } from '../resources/templates/model.js';
import { listContentTypeSchema, plainListSchema } from './content.js';
import type { Farm } from './farm.js';
import { activeFeatureSchema, featureDefinitionSchema } from './features.js';
import { allSites, rootWebOf } from './walk.js';

const CHANGES_BY_ITSELF =
  /^(created|lastModified|last\w+(Modified|Deleted)Date|itemCount|currentSiteCount|diskSizeRequired|usage|currentChangeToken)$/i;

/** What a farm tells of itself, and what one reader tells and another does not. */
const INCIDENTAL = /^(centralAdminUrl|solution|missingFiles|featureId|termStore(Id|Name)|field|boundTo|vti_\w+)$/;

type Schemas = Record<'farmSchema' | 'siteSchema' | 'webSchema', z.ZodType>;

export function unmodelledOf(
  farm: Farm,
  isInstance: (item: object) => boolean,
  { farmSchema, siteSchema, webSchema }: Schemas,
): UnmodelledData {
  // The schema names these fields, but no resource shows them as settings.
  const hidden = new Map<unknown, string[]>([
    [farmSchema, ['centralAdminUrl']],
    [siteSchema, ['id']],
    [webSchema, ['id']],
    [plainListSchema, ['id']],
    [listContentTypeSchema, ['id']],
    [featureDefinitionSchema, ['solution', 'missingFiles']],
    [activeFeatureSchema, ['id']],
    [sharedPackageSchema, ['termStoreId', 'termStoreName']],
    [bindingSchema, ['field', 'boundTo']],
    [connectionSchema, ['sso', 'explicit']],
  ]);
  const rootWebs = new Set<object | undefined>([...allSites(farm)].map(({ site }) => rootWebOf(site)));
  const activeFeatures = new Set<object>();
  const isUnread = (holder: object, field: string, schema: z.ZodType): boolean => {
    if (schema === activeFeatureSchema) activeFeatures.add(holder);
    // SPSitePropertyBag has only the bag of a root web.
    if (schema === webSchema && field === 'properties') return !rootWebs.has(holder);
    return hidden.get(schema)?.includes(field) ?? false;
  };
  const found = [...unreadOf(farm, readingOfSchema(farmSchema, isUnread, CHANGES_BY_ITSELF), isInstance)];
  // A feature has the same ID on every farm, so it must not pass for an identifier.
  for (const part of found) {
    if (!('item' in part) || !activeFeatures.has(part.item)) continue;
    const { id, ...others } = part.fields;
    part.fields = { ...others, featureId: typeof id === 'string' ? id.toLowerCase().replace(/[{}]/g, '') : id };
  }
  return { identifiers: ['id'], isIncidental: (field) => INCIDENTAL.test(field), found };
}
