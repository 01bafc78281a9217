import type { Input } from '../../io/input.js';
import { sameName } from '../../model/canonical.js';
import type { ConfigurationDocument, DocumentRow } from '../../model/configuration.js';
import { addTo } from '../../model/groups.js';
import { RevdscError, childPath, type Diagnostics, type Place } from '../../model/problems.js';
import type { TypeSchema } from '../../model/schema.js';
import { isObject, ownInAnyCase, type JsonObject } from '../../model/values.js';
import { conditionalGaps } from '../conditions.js';
import type { ReadContext } from '../format.js';
import { parseJson, stringifyJson } from '../json.js';
import { windowsModuleOf, withWindowsModule } from '../module/windows-resources.js';
import { positionFinder } from '../positions.js';
import { withProvenance } from '../provenance.js';
import type { ParsedYaml } from '../yaml/read-plain.js';
import { readYaml } from '../yaml/read.js';
import { evaluate } from './expressions.js';
import { syntaxOf } from './syntax.js';
import { nodeOfCondition } from './nodes.js';
import { DocumentValues } from './values.js';

const RESOURCE_TYPE = /^(\w+(?:\.\w+){0,3})\/(\w+)$/;
/** These hold other resources, which are read as if they were listed flat. */
export const CONTAINER = /^Microsoft\.(DSC\/Group|(DSC|Windows|Adapter)\/((Windows)?PowerShell|WMI))$/i;
const FIELDS =
  'type name properties dependsOn condition copy resources metadata requireVersion directives executionInformation'.split(
    ' ',
  );
export const MAX_GROUP_NESTING = 32;

/** What a `Module/Resource` is called in rows, with its schema if it is a known type. */
export function resourceTypeOf(
  written: unknown,
  { types }: ReadContext,
): { type: string; module: string; schema: TypeSchema | undefined } | undefined {
  const [, module, name] = (typeof written === 'string' && RESOURCE_TYPE.exec(written)) || [];
  if (!module || !name) return undefined;
  const schema = types.find(name);
  // Microsoft.Windows/Registry is not the classic Registry.
  const isNamesake = schema && module.includes('.') && !sameName(schema.module.name, module);
  return isNamesake ? { type: `${module}.${name}`, module, schema: undefined } : { type: name, module, schema };
}

/** A resource's fields under their proper names. */
function fieldsOf(resource: JsonObject, place: (field: string) => Place): JsonObject {
  const fields: JsonObject = {};
  for (const written of Object.keys(resource)) {
    const field = FIELDS.includes(written) ? written : FIELDS.find((name) => sameName(name, written));
    if (!field) throw new RevdscError('is not a field of a resource; its settings go under properties', place(written));
    if (field in fields) throw new RevdscError('is given twice, in different letter case', place(written));
    fields[field] = resource[written];
  }
  return fields;
}

/** What a resource takes from the groups that it is in. */
interface Surroundings {
  node: string | null;
  needs: string[];
  /** The ids and names of those groups. */
  groups: string[];
  depth: number;
  /** Those that cannot be resolved. */
  conditions: string[];
}

class ResourceReader {
  readonly #read: { row: DocumentRow; needs: string[] }[] = [];
  readonly conditions = new Map<DocumentRow, string[]>();
  /** The rows that each `resourceId`, or bare name as WinGet writes it, stands for: a resource's own, or a group's. */
  readonly #byId = new Map<string, string[]>();

  constructor(
    private readonly values: DocumentValues,
    private readonly context: ReadContext,
    private readonly placeOf: (mapping: unknown, path: string) => Place,
  ) {}

  list(resources: unknown, path: string, around: Surroundings): void {
    if (!Array.isArray(resources)) throw new RevdscError('is not a list of resources', this.placeOf(undefined, path));
    if (around.depth > MAX_GROUP_NESTING)
      throw new RevdscError(`is nested more than ${MAX_GROUP_NESTING} groups deep`, this.placeOf(undefined, path));
    resources.forEach((resource: unknown, index) => {
      try {
        this.#resource(resource, childPath(path, index), around);
      } catch (error) {
        this.context.diagnostics.absorb(error);
      }
    });
  }

  rows(): DocumentRow[] {
    return this.#read.map(({ row, needs }) => {
      if (needs.length === 0) return row;
      // A resource of another type may have the same name.
      const isOther = (id: string): boolean => id !== `[${row.type}]${row.name}`;
      return Object.assign(row, {
        dependsOn: needs.flatMap((id) => this.#byId.get(id.toLowerCase())?.filter(isOther) ?? id),
      });
    });
  }

  /** The text that a field stands for, or else the field as it is written. */
  #text(written: unknown): string {
    const text = typeof written === 'object' ? stringifyJson(written, 0) : String(written);
    const value = evaluate(text, this.values);
    return typeof value === 'string' ? value : text;
  }

  /** Undefined where that cannot be told. */
  #applies(condition: unknown, place: () => Place): boolean | undefined {
    const holds = typeof condition === 'string' ? evaluate(condition, this.values) : (condition ?? true);
    if (holds === true) return true;
    const message =
      holds === false
        ? 'has a condition that is false with the default parameters, so it is left out'
        : 'has a condition that cannot be resolved without running it; it is read as if that held';
    this.context.diagnostics.warnOnce(`${place().file} ${message}`, message, place);
    return holds === false ? false : undefined;
  }

  #resource(resource: unknown, path: string, around: Surroundings): void {
    const place = (field?: string): Place => this.placeOf(resource, field ? childPath(path, field) : path);
    if (!isObject(resource)) throw new RevdscError('is not a resource with a type and a name', place());
    const fields = fieldsOf(resource, place);
    const { type, name, copy, condition, dependsOn, resources } = fields;
    const properties = fields.properties ?? {};
    const resourceType = resourceTypeOf(type, this.context);
    if (!resourceType) throw new RevdscError('is not of the form Module/Resource', place('type'));
    if ((name ?? null) === null || typeof name === 'object') throw new RevdscError('is missing', place('name'));
    if (!isObject(properties)) throw new RevdscError('is not a mapping', place('properties'));
    if (copy) throw new RevdscError('is a loop, which revdsc does not unroll; list the resources', place('copy'));

    if (sameName(type as string, 'Microsoft.DSC/Include'))
      throw new RevdscError(
        'includes another document, which revdsc does not follow; list its resources here',
        place(),
      );
    if (sameName(type as string, 'Microsoft.DSC/Assertion')) {
      const message = 'is an assertion, which configures nothing; it is left out';
      this.#byId.set(`${type as string}:${this.#text(name)}`.toLowerCase(), []);
      return this.context.diagnostics.warnOnce(`${place().file} assertion`, message, place);
    }

    const onlyOn = nodeOfCondition(condition);
    const applies = onlyOn !== undefined || this.#applies(condition, place);
    if (applies === false) return;
    const conditions = applies ? around.conditions : [...around.conditions, stringifyJson(condition, 0)];
    const node = onlyOn ?? around.node;
    const needs = [...around.needs, ...[dependsOn ?? []].flat().map((id) => this.#text(id))];
    const rowName = this.#text(name);
    const ids = [...around.groups, `${type as string}:${rowName}`.toLowerCase(), rowName.toLowerCase()];
    if (CONTAINER.test(type as string) || resources) {
      const inner = childPath(resources ? path : childPath(path, 'properties'), 'resources');
      return this.list(resources ?? ownInAnyCase(properties, 'resources'), inner, {
        node,
        needs,
        groups: ids,
        depth: around.depth + 1,
        conditions,
      });
    }

    const { type: rowType, module, schema } = resourceType;
    const values = this.values.properties(properties, schema, (property, isCall) => {
      const message = isCall
        ? `has an expression for ${property} that cannot be resolved without running it; it is compared as text`
        : `has a value for ${property} that starts with [ and is no expression. It is read as text, but dsc refuses it unless it starts with [[`;
      this.context.diagnostics.warnOnce(`${place().file} unresolved ${isCall}`, message, place);
    });
    const row = { type: rowType, module, node, name: rowName, properties: values, place: () => place('properties') };
    this.#read.push({ row, needs });
    if (conditions.length > 0) this.conditions.set(row, conditions);
    for (const id of ids) addTo(this.#byId, id, `[${rowType}]${rowName}`);
  }
}

async function parse(text: string, file: string, diagnostics?: Diagnostics): Promise<ParsedYaml> {
  if (syntaxOf(text) === 'json') return { value: parseJson(text, file), offsets: new Map() };
  return readYaml(text, file, diagnostics);
}

/** Parses YAML or JSON as `dsc` reads and prints it. */
export async function parseDocument(
  text: string,
  file: string,
  diagnostics?: Diagnostics,
): Promise<{ document: JsonObject; placeOf: (mapping: unknown, path: string) => Place }> {
  const { value, offsets } = await parse(text, file, diagnostics);
  const positionOf = positionFinder(text);
  return {
    document: value as JsonObject,
    placeOf(mapping, path) {
      const offset = offsets.get(mapping as object);
      return { file, line: offset === undefined ? undefined : positionOf(offset).line, path };
    },
  };
}

/** Reads a DSC v3 configuration document, in YAML or JSON. */
export async function readDsc3(input: Input, context: ReadContext): Promise<ConfigurationDocument> {
  const file = input.name;
  const text = input.text().replace(/\r\n?/g, '\n');
  const { document, placeOf } = await parseDocument(text, file, context.diagnostics);
  const reader = new ResourceReader(new DocumentValues(document, file), context, placeOf);

  const ours = isObject(document.metadata) && isObject(document.metadata.revdsc) ? document.metadata.revdsc : {};
  const node = ours.node === undefined || typeof ours.node === 'object' ? null : String(ours.node);
  reader.list(ownInAnyCase(document, 'resources'), 'resources', {
    node,
    needs: [],
    groups: [],
    depth: 0,
    conditions: [],
  });
  const rows = reader.rows();
  const gaps = conditionalGaps(rows, reader.conditions, context);
  const read = { file, rows, gaps, relaxed: true, keepsCase: true, untyped: syntaxOf(text) === 'yaml' };
  return withProvenance(withWindowsModule(read, windowsModuleOf(context.types.platforms)), text);
}
