// What the two JSON forms have in common.
import { isObject, type JsonObject } from '../../../src/kit-internal.js';
import { setOwn, type Place, type ReaderContext, type ReaderResult } from '../../../src/kit.js';

export interface Block {
  type: string;
  name?: string;
  properties: JsonObject;
  dependsOn?: string[];
  place(): Place;
}

/** How a form spells its values. */
export interface Spelling {
  /** A field's name as a property, or undefined for one that is no setting. */
  nameOf(field: string): string | undefined;
  text?(text: string, field: string): unknown;
}

export function propertiesOf(data: JsonObject, spelling: Spelling, place: Place, context: ReaderContext): JsonObject {
  const convert = (value: unknown, field: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => convert(item, field));
    if (isObject(value)) return propertiesOf(value, spelling, place, context);
    return typeof value === 'string' && spelling.text ? spelling.text(value, field) : value;
  };
  const properties: JsonObject = {};
  for (const [field, value] of Object.entries(data)) {
    const name = spelling.nameOf(field);
    if (field.startsWith('$')) context.error('has a property whose name starts with $, which none can', place);
    else if (name !== undefined) setOwn(properties, name, name === '$class' ? value : convert(value, field));
  }
  return properties;
}

/** Like an export, the document may be of another version of the module, and has one node. */
export function documentOf(blocks: readonly Block[]): ReaderResult {
  const rows = blocks.map((block) => ({ ...block, module: 'Microsoft365DSC', node: 'localhost' }));
  return { document: { rows, nodes: [{ name: 'localhost' }], relaxed: true } };
}
