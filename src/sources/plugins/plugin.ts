// Sorts what a plugin exports into resources, overlays and platforms, and checks each.
import type { Overlay } from '../../formats/module/overlay.js';
import { collectionBehind, operationsOf, type Collection } from '../../model/collection.js';
import { RevdscError, nearestName, type Diagnostics } from '../../model/problems.js';
import type { Resource } from '../../model/resource.js';
import { isObject, type JsonObject } from '../../model/values.js';
import { PLATFORM_MARK, type PluginPlatform } from '../../platform/plugin.js';
import { listOf, objectWith, text, that, type Expectation, type Site } from './expect.js';
import * as parts from './parts.js';

export interface Plugin {
  /** As the user named it. */
  name: string;
  /** Those of its platforms too. */
  resources: Resource[];
  overlays: Overlay[];
  platforms: PluginPlatform[];
}

const OPERATIONS = ['list', 'get', 'set'];
const RESERVED_SECTION = /^(\$schema|formatVersion|name|gaps|nodes|resources)$/i;
const OVERLAY_PARTS = ['types', 'properties', 'traits', 'classes', 'behaviours'];

// A section has a name and a schema too, but no module.
export const seemsResource = (value: JsonObject): boolean =>
  'name' in value && 'schema' in value && ('module' in value || !('empty' in value));
const seemsOverlay = (value: JsonObject): boolean =>
  typeof value.module === 'string' && !('name' in value) && OVERLAY_PARTS.some((part) => part in value);
// Without the mark, an object that only lists resources is a plain list of exports.
export const seemsPlatform = (value: JsonObject): boolean =>
  PLATFORM_MARK in value || ('name' in value && Array.isArray(value.readers) && value.readers.some(hasRead));
const hasRead = (reader: unknown): boolean => isObject(reader) && typeof reader.read === 'function';

/** What keeps a resource from being loaded at all. */
function faultOf(value: JsonObject): string | undefined {
  if (typeof value.name !== 'string') return 'needs a name';
  if (typeof (isObject(value.module) ? value.module.name : value.module) !== 'string')
    return 'needs a module: the name of the DSC module that scripts import for it';
  if (value.schema === undefined) return 'needs a schema: a z.object() of its properties';
  const missing = OPERATIONS.filter((name) => typeof value[name] !== 'function');
  if (missing.length > 0) return `lacks ${missing.join(', ')}; defineList and defineCollection supply them`;
  const waits = OPERATIONS.find((name) => value[name]!.constructor.name.startsWith('Async'));
  if (waits) return `has an async ${waits}; a resource works on the dump in memory, and must not wait`;
  const { section } = value;
  if (section === undefined) return undefined;
  if (!isObject(section) || typeof section.name !== 'string' || !isObject(section.schema))
    return 'has no proper section; defineList takes the name of a list, and the others what defineSection returns';
  return RESERVED_SECTION.test(section.name)
    ? `cannot have the section "${section.name}", which is the dump's own`
    : undefined;
}

const nameOf = (value: unknown, field = 'name'): string =>
  isObject(value) && typeof value[field] === 'string' ? value[field] : `without a ${field}`;

/**
 * Checks the plugins of one registry. A mistake inside `definePlatform` is an error. In a resource or overlay that is
 * exported by itself it is a warning wherever the plugin can still be loaded, as earlier releases loaded it.
 */
export class PluginChecker {
  /** Each part is checked once, so that two resources which share a section still do. */
  readonly #checked = new Map<unknown, unknown>();

  constructor(
    builtIn: readonly Resource[],
    private readonly diagnostics: Diagnostics,
  ) {
    for (const part of builtIn.flatMap((resource) => [resource, resource.section])) this.#checked.set(part, part);
  }

  #once<Part>(value: unknown, check: () => unknown): Part {
    if (!this.#checked.has(value)) this.#checked.set(value, check());
    return this.#checked.get(value) as Part;
  }

  #resource(value: JsonObject, outer: Site): Resource {
    return this.#once(value, () => {
      const site = { ...outer, owner: `resource ${nameOf(value)}`, path: undefined };
      const fault = faultOf(value);
      if (fault) throw new RevdscError(`${site.owner} ${fault}`, { file: site.file });
      const section = this.#once(value.section, () =>
        parts.section(value.section, { ...site, owner: `section ${nameOf(value.section)}` }),
      );
      const collection = collectionBehind(value);
      const checked = parts.resource(value, site) as JsonObject;
      if (!collection) return { ...checked, section };
      // The operations are made again, so that a fault is laid to the function that the plugin wrote.
      const functions = parts.collection(collection, site) as Collection<JsonObject, object>;
      return { ...checked, section, ...operationsOf(functions) };
    });
  }

  #overlay(value: unknown, site: Site): Overlay {
    const owner = `overlay ${isObject(value) && value.module ? 'for ' : ''}${nameOf(value, 'module')}`;
    return this.#once(value, () => parts.overlay(value, { ...site, owner, path: undefined }));
  }

  #platform(value: JsonObject, site: Site): PluginPlatform {
    const whereObject = (check: (part: JsonObject, site: Site) => unknown): Expectation =>
      listOf((part, at) => (isObject(part) ? check(part, at) : that('an object', isObject)(part, at)));
    const fields = {
      name: text,
      resources: whereObject((part, at) => this.#resource(part, at)),
      readers: listOf(parts.reader),
      checks: listOf(parts.platformCheck),
      overlays: whereObject((part, at) => this.#overlay(part, at)),
    } satisfies Record<keyof PluginPlatform, Expectation>;
    const known = Object.keys(fields);
    for (const name of Object.keys(value).filter((one) => !known.includes(one))) {
      const meant = nearestName(name, known, 2);
      const advice = meant ? `did you mean ${meant}?` : `it can give ${known.join(', ')}`;
      site.report(`${site.owner}: ${name} is not a part that a plugin can give; ${advice}`);
    }
    const given = Object.fromEntries(known.map((name) => [name, value[name]]));
    return objectWith(fields, { needed: ['name'] })(given, site) as PluginPlatform;
  }

  /** `exported` has the values that each of the plugin's files exports. Those that mean nothing here are passed over. */
  check(name: string, exported: ReadonlyMap<string, readonly unknown[]>): Plugin {
    const { diagnostics } = this;
    const found = [...exported].flatMap(([file, values]) => values.filter(isObject).map((value) => ({ file, value })));
    const [resources, overlays] = [new Set<Resource>(), new Set<Overlay>()];
    const platforms = new Set<PluginPlatform>();

    for (const { file, value } of found.filter((one) => seemsPlatform(one.value))) {
      const errors: string[] = [];
      const site = { file, owner: `platform ${nameOf(value)}`, report: (mistake: string) => errors.push(mistake) };
      const platform = this.#once<PluginPlatform>(value, () => this.#platform(value, site));
      if (errors.length > 0)
        throw new RevdscError([...new Set(errors)].map((message) => ({ message, place: { file } })));
      platforms.add(platform);
      for (const resource of platform.resources ?? []) resources.add(resource);
      for (const overlay of platform.overlays ?? []) overlays.add(overlay);
    }

    const passedOver = new Map<string, string>();
    for (const { file, value } of found.filter((one) => !seemsPlatform(one.value))) {
      const said = new Set<string>();
      const site = { file, owner: '', report: (mistake: string) => said.add(mistake) };
      if (seemsResource(value)) resources.add(this.#resource(value, site));
      else if (seemsOverlay(value)) overlays.add(this.#overlay(value, site));
      else if (typeof value.list === 'function' && ('name' in value || 'schema' in value))
        passedOver.set(`resource ${nameOf(value)} ${faultOf(value)}`, file);
      for (const mistake of said) diagnostics.warn(mistake, { file });
    }

    const problems = [...passedOver].map(([message, file]) => ({ message, place: { file } }));
    if (resources.size + overlays.size + platforms.size > 0) {
      diagnostics.warnings.push(...problems);
      return { name, resources: [...resources], overlays: [...overlays], platforms: [...platforms] };
    }
    if (problems.length > 0) throw new RevdscError(problems);
    const advice = 'revdsc resources --new <Name> prints a resource to start from';
    throw new RevdscError(`exports no resource, overlay or platform; ${advice}`, { file: name });
  }
}
