// A snapshot or baseline of Microsoft Graph's Unified Tenant Configuration Management.
import { isObject, type JsonObject } from '../../../src/kit-internal.js';
import { RevdscError, own, ownInAnyCase, type ReaderContext, type ReaderResult } from '../../../src/kit.js';
import { documentOf, propertiesOf, type Block, type Spelling } from './rows.js';

/** Any other workload, such as intune or teams, has its own name as the prefix of its types. */
const PREFIXES: Record<string, string> = { entra: 'AAD', exchange: 'EXO', securityandcompliance: 'SC' };

/** `Days@odata.type` is an annotation. */
const SPELLING: Spelling = { nameOf: (field) => (field.includes('@') ? undefined : field) };

const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

function typeOf(resourceType: unknown): string | undefined {
  const [, workload, name] = /^microsoft\.([a-z]\w*)\.(\w+)$/.exec(String(resourceType).toLowerCase()) ?? [];
  return workload && (own(PREFIXES, workload) ?? capitalised(workload)) + capitalised(name!);
}

export function readTenantSnapshot(snapshots: JsonObject[], file: string, context: ReaderContext): ReaderResult {
  if (snapshots.length > 1)
    throw new RevdscError(`is a list of ${snapshots.length} tenant snapshots; save the one to read by itself`, {
      file,
    });
  const [snapshot] = snapshots as [JsonObject];
  const parameters = ownInAnyCase(snapshot, 'parameters');
  if (Array.isArray(parameters) && parameters.length > 0)
    context.warn('has parameters, which are not filled in; a value that uses one is read as plain text');

  const known = new Set(context.types.names().map((name) => name.toLowerCase()));
  const unknown = new Set<unknown>();
  const blocks: Block[] = [];
  (ownInAnyCase(snapshot, 'resources') as unknown[]).forEach((item, at) => {
    const place = { file, path: `resources[${at}]` };
    const field = (name: string): unknown => (isObject(item) ? ownInAnyCase(item, name) : undefined);
    const [resourceType, properties] = [field('resourceType'), field('properties')];
    if (typeof resourceType !== 'string') return context.error('has no resourceType', place);
    const type = typeOf(resourceType);
    if (!type)
      return context.error(`has the unknown type ${resourceType}; expected one such as microsoft.entra.group`, place);
    if (!isObject(properties)) return context.error('has no properties', place);
    if (!known.has(type.toLowerCase()) && !unknown.has(resourceType)) {
      unknown.add(resourceType);
      context.warn(`has the unknown type ${resourceType}, which is read as ${type}`, place);
    }
    blocks.push({ type, properties: propertiesOf(properties, SPELLING, place, context), place: () => place });
  });
  return documentOf(blocks);
}
