// An element's settings, after it has inherited from the elements that hold its defaults.
import { WITHHELD, childElements, where, type Element } from '../../../src/kit-internal.js';
import { RevdscError, addTo, compareText } from '../../../src/kit.js';
import type { Attributes, Kind } from './schema.js';
import { parse, type Parsed } from './values.js';

/** The elements that are the entries of a collection. */
const ENTRY = /^(add|remove|clear|binding|spn|clearSpns|removeSpn)$/;
const SECRET_NAME = /(password|sessionKey|validationKey|decryptionKey)$/i;
const ENCRYPTED = /^\s*\[enc:/i;

const nameOf = (element: Element): string => element.localName ?? element.nodeName;

const withoutSecret = (name: string, text: string): string =>
  text !== '' && (SECRET_NAME.test(name) || ENCRYPTED.test(text)) ? WITHHELD : text;

export function required(element: Element, name: string): string {
  const text = element.getAttribute(name);
  if (text) return text;
  throw new RevdscError(`this <${nameOf(element)}> has no ${name}`, where(element));
}

export function attributeOf(element: Element, name: string, kind: Kind): Parsed | undefined {
  const text = element.getAttribute(name);
  return text === null ? undefined : parse(text, kind, name, () => where(element));
}

/** An element as plain data without IIS's secrets, the same whatever the order of its attributes. */
export function dataOf(element: Element): Record<string, unknown> {
  const attributes = [...element.attributes]
    .sort((a, b) => compareText(a.name, b.name))
    .map(({ name, value }) => [name, withoutSecret(name, value)]);
  const children = childElements(element).filter(hasSettings);
  const names = children.map(nameOf);
  const isList =
    new Set(names).size < names.length || names.some((name) => ENTRY.test(name) || element.hasAttribute(name));
  const text = childElements(element).length === 0 ? element.textContent?.trim() : undefined;
  const inner = isList
    ? [['entries', children.map(entryOf)]]
    : children.sort((a, b) => compareText(nameOf(a), nameOf(b))).map((child) => [nameOf(child), dataOf(child)]);
  const own = text
    ? [['text', /^CipherValue$/.test(nameOf(element)) ? WITHHELD : withoutSecret(nameOf(element), text)]]
    : [];
  return Object.fromEntries([...attributes, ...inner, ...own]) as Record<string, unknown>;
}

const entryOf = (element: Element): Record<string, unknown> => ({ [nameOf(element)]: dataOf(element) });

/** IIS leaves empty elements behind, such as `<asp />`. They set nothing. */
export function hasSettings(element: Element): boolean {
  const children = childElements(element);
  if (element.attributes.length > 0 || ENTRY.test(nameOf(element))) return true;
  return children.length > 0 ? children.some(hasSettings) : Boolean(element.textContent?.trim());
}

/** What is left of a collection after its `<remove>` and `<clear>`. An entry replaces an inherited one with its key. */
export function remaining(entries: readonly Element[], keyOf: (entry: Element) => string): Element[] {
  const kept = new Map<string, Element>();
  for (const entry of entries) {
    const key = nameOf(entry) === 'clear' ? undefined : keyOf(entry).toLowerCase();
    if (key === undefined) kept.clear();
    else if (nameOf(entry) === 'remove') kept.delete(key);
    else if (kept.get(key)?.parentNode !== entry.parentNode) kept.set(key, entry);
    else throw new RevdscError(`this <${nameOf(entry)}> repeats ${keyOf(entry)}, which IIS refuses`, where(entry));
  }
  return [...kept.values()];
}

/** A setting that no property took. */
export interface Leftover {
  path: string;
  value: unknown;
  element: Element;
}

/** Each setting can be taken once, so that `leftovers` has exactly those that were not. */
export class Settings {
  readonly #attributes = new Map<string, { text: string; element: Element }>();
  readonly #collections = new Map<string, Element[]>();
  readonly #unstated: Leftover[] = [];

  /** A later element overrides an earlier one. Children with a name in `passOver` are read elsewhere. */
  constructor(elements: readonly (Element | undefined)[], passOver: readonly string[] = []) {
    for (const element of elements) if (element) this.#gather(element, '', passOver);
  }

  #gather(element: Element, prefix: string, passOver: readonly string[] = []): void {
    for (const { name, value } of [...element.attributes])
      this.#attributes.set(prefix + name, { text: value, element });
    const children = childElements(element).filter((child) => !passOver.includes(nameOf(child)));
    const isRepeated = (child: Element): boolean =>
      children.some((one) => one !== child && nameOf(one) === nameOf(child));
    for (const child of children) {
      if (ENTRY.test(nameOf(child)) || isRepeated(child))
        addTo(this.#collections, prefix.slice(0, -1) || 'entries', child);
      else this.#gather(child, `${prefix}${nameOf(child)}.`);
    }
  }

  take(path: string, kind: Kind): Parsed | undefined {
    const found = this.#attributes.get(path);
    this.#attributes.delete(path);
    return found && parse(found.text, kind, path, () => where(found.element));
  }

  text(path: string): string | undefined {
    return this.take(path, 'text') as string | undefined;
  }

  entries(path: string): Element[] {
    const entries = this.#collections.get(path) ?? [];
    this.#collections.delete(path);
    return entries;
  }

  /** The effective values, by property. `fit` gives each its form in the module, or nothing if the module lacks it. */
  properties(
    attributes: Attributes,
    fit: (property: string, value: Parsed) => unknown = () => undefined,
  ): Record<string, unknown> {
    const properties: Record<string, unknown> = {};
    for (const [path, { kind, default: usual, property }] of Object.entries(attributes)) {
      const element = this.#attributes.get(path)?.element;
      const byDefault = parse(usual, kind, path, () => undefined);
      const value = this.take(path, kind) ?? byDefault;
      const fitted = property === undefined ? undefined : fit(property, value);
      if (fitted !== undefined) properties[property!] = fitted;
      else if (element && String(value) !== String(byDefault))
        this.#unstated.push({ path, value: typeof value === 'string' ? withoutSecret(path, value) : value, element });
    }
    return properties;
  }

  leftovers(): Leftover[] {
    return [
      ...this.#unstated,
      ...[...this.#attributes].map(([path, { text, element }]) => ({
        path,
        value: withoutSecret(path, text),
        element,
      })),
      ...[...this.#collections].map(([path, entries]) => ({ path, value: entries.map(entryOf), element: entries[0]! })),
    ];
  }
}
