import { isObject, parseJson, type Input, type JsonObject } from '../../../src/kit-internal.js';
import { ownInAnyCase, type Reader } from '../../../src/kit.js';

const parsed = new WeakMap<Input, unknown>();

/** The content of a JSON file that has a telling name in it. Faulty JSON is left to the reader of dumps, which says where. */
function jsonWith(file: Input, sign: RegExp): unknown {
  if (!/^\s*[[{/]/.test(file.headText) || !sign.test(file.headText)) return undefined;
  if (!parsed.has(file)) {
    try {
      parsed.set(file, parseJson(file.text(), file.name));
    } catch {
      parsed.set(file, undefined);
    }
  }
  return parsed.get(file);
}

const WORKLOAD_TYPE =
  /^(AAD|ADO|Azure|Commerce|Defender|EXO|Fabric|Intune|M365DSC|O365|OD|Planner|PP|SC|Sentinel|SH|SPO|Teams|Viva)[A-Z]/i;

function reportIn(file: Input): unknown[] | undefined {
  const items: unknown[] = [jsonWith(file, /"(ResourceName|ResourceInstanceName|CIMInstance)"\s*:/i)].flat();
  const isBlock = (item: unknown): boolean => {
    const type = isObject(item) && ownInAnyCase(item, 'ResourceName');
    if (typeof type !== 'string') return false;
    // The results of Test-DscConfiguration have a ResourceName too.
    if (/^\[\w+\]/.test(String(ownInAnyCase(item as JsonObject, 'ResourceId')))) return false;
    return WORKLOAD_TYPE.test(type) || ownInAnyCase(item as JsonObject, 'ResourceInstanceName') !== undefined;
  };
  return items.some(isBlock) ? items : undefined;
}

/** A monitor has the same object under `baseline`, and Graph puts a list of them under `value`. */
function snapshotsIn(file: Input): JsonObject[] {
  const top = jsonWith(file, /"resources"\s*:\s*\[/i);
  if (!isObject(top)) return [];
  const isGraphs = /configurationManagement/i.test(String(top['@odata.context']));
  const hasType = (item: unknown): boolean => isObject(item) && ownInAnyCase(item, 'resourceType') !== undefined;
  return [top, ownInAnyCase(top, 'baseline'), ownInAnyCase(top, 'value')]
    .flat()
    .filter(isObject)
    .filter((holder) => {
      const resources = ownInAnyCase(holder, 'resources');
      return Array.isArray(resources) && (isGraphs || resources.some(hasType));
    });
}

export const readers: Reader[] = [
  {
    name: 'Microsoft365DSC report',
    detect: (file) => reportIn(file) !== undefined,
    read: async (file, context) => (await import('./report.js')).readReport(reportIn(file)!, file.name, context),
  },
  {
    name: 'tenant snapshot',
    detect: (file) => snapshotsIn(file).length > 0,
    read: async (file, context) =>
      (await import('./tenant-snapshot.js')).readTenantSnapshot(snapshotsIn(file), file.name, context),
  },
];
