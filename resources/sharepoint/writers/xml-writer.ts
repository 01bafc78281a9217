import { escapeXml } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';

export type Attributes = Record<string, string | number | boolean | undefined>;

/** Lines of XML, not yet indented. A line may hold line breaks of its own, which are content. */
export type Lines = readonly string[];

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

function written(value: string | number | boolean, name: string): string {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (NOT_IN_XML.test(String(value)))
    throw new RevdscError(`a value of ${name} has a control character, which XML cannot hold`);
  return escapeXml(String(value));
}

function openTag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    if (!NAME.test(key)) throw new RevdscError(`${JSON.stringify(key)} cannot be the name of an attribute of ${name}`);
    return value === undefined ? '' : ` ${key}="${written(value, key)}"`;
  });
  return `<${name}${pairs.join('')}`;
}

/** An element. Attributes and children that are undefined are left out. */
export function tag(name: string, attributes: Attributes = {}, children: readonly (Lines | undefined)[] = []): Lines {
  const lines = children.flatMap((child) => child ?? []);
  if (lines.length === 0) return [`${openTag(name, attributes)} />`];
  return [`${openTag(name, attributes)}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

/** An element that is left out when it has no children. */
export function wrapper(
  name: string,
  children: readonly (Lines | undefined)[] | undefined,
  attributes: Attributes = {},
): Lines | undefined {
  return children?.some((child) => child?.length) ? tag(name, attributes, children) : undefined;
}

/** An element with text, which is left out when there is none. */
export function textTag(
  name: string,
  text: string | number | undefined,
  attributes: Attributes = {},
): Lines | undefined {
  return text === undefined ? undefined : [`${openTag(name, attributes)}>${written(text, name)}</${name}>`];
}

export function xmlText(...parts: Lines[]): string {
  return ['<?xml version="1.0" encoding="utf-8"?>', ...parts.flat(), ''].join('\n');
}
