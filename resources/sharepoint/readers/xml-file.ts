// The kinds of value that SharePoint's attributes have, and the record of which were read.
import {
  attribute as attributeOf,
  childElement,
  childElements,
  serializeXml,
  where,
  type Element,
} from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';

/** The attributes that a reader has asked each element for, in lower case. */
const asked = new WeakMap<Element, Set<string>>();

/** An attribute by its name in any case. From then on it counts as read. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  if (element) asked.set(element, (asked.get(element) ?? new Set<string>()).add(name.toLowerCase()));
  return attributeOf(element, name);
}

/** The names of the attributes that no reader has asked for. */
export function unreadAttributes(element: Element): string[] {
  const read = asked.get(element);
  const names = [...element.attributes].map(({ name }) => name);
  return names.filter((name) => !read?.has(name.toLowerCase()) && !/^xmlns(:|$)/.test(name));
}

const taken = new WeakMap<Element, 'text' | 'all'>();

/** How much of an element a reader has kept, besides the attributes that it asked for. */
export const takenOf = (element: Element): 'text' | 'all' | undefined => taken.get(element);

/** An element's text. From then on it counts as read. */
export function textIn(element: Element | undefined): string | undefined {
  if (element && !taken.has(element)) taken.set(element, 'text');
  return element?.textContent ?? undefined;
}

/** For an element that was read and then passed over. */
export function forget(element: Element): void {
  asked.delete(element);
  taken.delete(element);
  childElements(element).forEach(forget);
}

/** An attribute, where a blank one counts as not given. */
export function given(element: Element | undefined, name: string): string | undefined {
  return attribute(element, name)?.trim() || undefined;
}

export function required(element: Element, name: string): string {
  const value = attribute(element, name);
  if (value?.trim()) return value;
  throw new RevdscError(`${element.localName} has no ${name}`, where(element));
}

/** A child's text, where a blank one counts as not given. */
export function childText(parent: Element | undefined, name: string): string | undefined {
  return textIn(childElement(parent, name))?.trim() || undefined;
}

/** Even a number or a flag can come from a resource file that is not there. It is then unknown. */
const isToken = (value: string): boolean => /^\$Resources:/i.test(value);

export function flag(element: Element | undefined, name: string): boolean | undefined {
  const value = given(element, name);
  if (value === undefined || isToken(value)) return undefined;
  if (/^(true|-?1|false|0)$/i.test(value)) return !/^[f0]/i.test(value);
  throw new RevdscError(`${name} of ${element!.localName} is neither TRUE nor FALSE`, where(element!));
}

export function wholeNumber(value: string | undefined, name: string, element: Element | undefined): number | undefined {
  if (value === undefined || isToken(value)) return undefined;
  if (/^[+-]?\d{1,10}$/.test(value)) return Number(value);
  throw new RevdscError(`${name} of ${element!.localName} is not a whole number`, where(element!));
}

export function integer(element: Element | undefined, name: string): number | undefined {
  return wholeNumber(given(element, name), name, element);
}

/** In the form that the object model prints: lower case, without braces. */
export function guidText<Text extends string | undefined>(id: Text): Text {
  return id
    ?.trim()
    .toLowerCase()
    .replace(/^\{(.*)\}$/, '$1') as Text;
}

/** A URL or path below some folder, with forward slashes and none at either end. */
export function plainPath(...parts: (string | undefined)[]): string {
  return parts
    .flatMap((part) => part?.split(/[\\/]/) ?? [])
    .filter(Boolean)
    .join('/');
}

function forgetOuterNamespace(element: Element): void {
  if (element.hasAttribute('xmlns')) return;
  if (!element.prefix) Object.assign(element, { namespaceURI: null });
  childElements(element).forEach(forgetOuterNamespace);
}

/** Elements as the object model prints them, without the default namespace of the manifest around them. */
export function camlOf(elements: Element[], { comments = false } = {}): string {
  elements.forEach(forgetOuterNamespace);
  for (const element of elements) taken.set(element, 'all');
  return elements.map((element) => serializeXml(element, { comments })).join('');
}

/** The object without its undefined fields, as JSON would have it. */
export function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function unlessEmpty<T extends object>(items: T): T | undefined {
  return Object.keys(items).length > 0 ? items : undefined;
}
