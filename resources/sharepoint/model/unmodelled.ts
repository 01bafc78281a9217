// What the farm's section holds that no property shows.
import { readingOfSchema, unreadOf, type UnmodelledData, type z } from '../../../src/kit.js';
import { listContentTypeSchema, plainListSchema } from './content.js';
import { featureDefinitionSchema } from './features.js';

const CHANGES_BY_ITSELF =
  /^(created|lastModified|last\w+(Modified|Deleted)Date|itemCount|currentSiteCount|diskSizeRequired|usage|currentChangeToken)$/i;

type Schemas = Record<'farmSchema' | 'siteSchema' | 'webSchema', z.ZodType>;

export function unmodelledOf(
  farm: object,
  isInstance: (item: object) => boolean,
  { farmSchema, siteSchema, webSchema }: Schemas,
): UnmodelledData {
  // The schema names these fields, but no resource shows them.
  const hidden = new Map<unknown, string[]>([
    [farmSchema, ['centralAdminUrl']],
    [siteSchema, ['id']],
    [webSchema, ['id']],
    [plainListSchema, ['id']],
    [listContentTypeSchema, ['id']],
    [featureDefinitionSchema, ['solution', 'missingFiles']],
  ]);
  const reading = readingOfSchema(
    farmSchema,
    (_, field, holder) => hidden.get(holder)?.includes(field) ?? false,
    CHANGES_BY_ITSELF,
  );
  return {
    identifiers: ['id'],
    isIncidental: (field) => ['centralAdminUrl', 'solution', 'missingFiles'].includes(field),
    found: unreadOf(farm, reading, isInstance),
  };
}
