import { createRequire } from 'node:module';
import type { Document, Element, Node } from '@xmldom/xmldom';
import { compareText } from '../../model/canonical.js';
import { RevdscError, type Place } from '../../model/problems.js';

export type { Document, Element, Node };

export const MAX_XML_DEPTH = 256;

const ELEMENT = 1;
const TEXT = 3;
const CDATA = 4;
const COMMENT = 8;
const XMLNS = 'http://www.w3.org/2000/xmlns/';

type Library = typeof import('@xmldom/xmldom');
let loaded: Library | undefined;

// Resources are synchronous, and most runs meet no XML.
const library = (): Library => (loaded ??= createRequire(import.meta.url)('@xmldom/xmldom') as Library);

// The parser's own messages quote the text, which may hold a password.
const CAUSES: [RegExp, string][] = [
  [/tag mismatch|end tag/i, 'an end tag does not match its start tag'],
  [/unclosed|unexpected end/i, 'an element is not closed'],
  [/entity/i, 'an entity is unknown, or an & is not written as &amp;'],
  [/missing root/i, 'it has no root element'],
  [/namespace/i, 'a namespace prefix is not declared'],
  [/redefined/i, 'an attribute is given twice'],
  [/attribute/i, 'an attribute is malformed'],
  [/outside root|extra content|only one element/i, 'there is content outside the root element'],
  [/xml declaration/i, 'the XML declaration is not at the start'],
  [/comment/i, 'a comment is malformed'],
];

function declaresDocumentType(text: string): boolean {
  const prologItem = /\s+|<\?[^]*?\?>|<!--[^]*?-->/y;
  let end = 0;
  while (prologItem.test(text)) end = prologItem.lastIndex;
  return /^<!DOCTYPE/i.test(text.slice(end, end + 9));
}

function isTooDeep(root: Element): boolean {
  let level = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === MAX_XML_DEPTH) return true;
    level = level.flatMap((element) => childElements(element));
  }
  return false;
}

/** Parses untrusted XML and returns its root. A DTD is refused, so no entity is ever expanded or fetched. */
export function parseXml(text: string, file?: string): Element {
  const refuse = (message: string, line?: number, column?: number): RevdscError =>
    file === undefined
      ? new RevdscError(`the XML ${message}${line ? ` (line ${line})` : ''}`)
      : new RevdscError(message, { file, line: line || undefined, column: (line && column) || undefined });
  const source = text.replace(/^\uFEFF/, '');
  if (declaresDocumentType(source)) throw refuse('has a DOCTYPE, which revdsc does not read; remove it');

  let failure: RevdscError | undefined;
  const parser = new (library().DOMParser)({
    // XML 1.0's rule. The default is 1.1's, which also changes U+0085 and U+2028.
    normalizeLineEndings: (written) => written.replace(/\r\n?/g, '\n'),
    onError(_, message, handler: { locator?: { lineNumber?: number; columnNumber?: number } }) {
      if (message.startsWith('Unicode replacement character')) return;
      const cause = CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? 'a tag is malformed';
      failure ??= refuse(`is not well-formed: ${cause}`, handler.locator?.lineNumber, handler.locator?.columnNumber);
      throw failure;
    },
  });
  let root: Element;
  try {
    root = parser.parseFromString(source, 'text/xml').documentElement!;
  } catch {
    throw failure ?? refuse('is not well-formed');
  }
  if (isTooDeep(root)) throw refuse(`is nested more than ${MAX_XML_DEPTH} levels deep`);
  return root;
}

/** Like `parseXml`, but undefined for text that is not XML. */
export function tryParseXml(text: string): Element | undefined {
  try {
    return parseXml(text);
  } catch (error) {
    if (error instanceof RevdscError) return undefined;
    throw error;
  }
}

export function placeOf(node: Node, file: string): Place {
  return { file, line: node.lineNumber, column: node.columnNumber };
}

/** The child elements, or those with a local name, whatever their namespace. */
export function childElements(parent: Node | undefined, localName?: string): Element[] {
  const children: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === ELEMENT && (localName === undefined || node.localName === localName))
      children.push(node as Element);
  }
  return children;
}

export function childElement(parent: Node | undefined, localName: string): Element | undefined {
  return childElements(parent, localName)[0];
}

/** An attribute by its name in any case. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  if (!element) return undefined;
  const wanted = name.toLowerCase();
  return element.getAttribute(name) ?? [...element.attributes].find((one) => one.name.toLowerCase() === wanted)?.value;
}

/** A node as text, with the namespace declarations that it needs. */
export function serializeXml(node: Node, { comments = true } = {}): string {
  const nodeFilter = (one: Node): Node | null => (comments || one.nodeType !== COMMENT ? one : null);
  return new (library().XMLSerializer)().serializeToString(node, { nodeFilter } as never);
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for an element or a double-quoted attribute. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

const expandedName = (node: Node): string => `{${node.namespaceURI ?? ''}}${node.localName}`;

function canonicalElement(element: Element): string {
  const attributes = [...element.attributes]
    .filter((one) => one.namespaceURI !== XMLNS)
    .map((one) => ` ${expandedName(one)}="${escapeXml(one.value)}"`)
    .sort(compareText);
  let content = '';
  let text = '';
  const endText = (): void => {
    if (/[^ \t\r\n]/.test(text)) content += escapeXml(text);
    text = '';
  };
  for (let node = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === TEXT || node.nodeType === CDATA) text += node.nodeValue;
    if (node.nodeType !== ELEMENT) continue;
    endText();
    content += canonicalElement(node as Element);
  }
  endText();
  return `<${expandedName(element)}${attributes.join('')}>${content}</>`;
}

const MAX_REMEMBERED = 20_000;

/** Remembers what was made of a text: a dump may repeat the same few documents thousands of times. */
export function remembering<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (known.has(text)) return known.get(text)!;
    if (known.size >= MAX_REMEMBERED) known.clear();
    const result = compute(text);
    known.set(text, result);
    return result;
  };
}

/**
 * Equal for two documents or fragments exactly when they mean the same. Prefixes, attribute order, quotes, comments,
 * indentation and the root's `ignored` attributes do not count. Text that is not XML equals only itself.
 */
export const canonicalXmlWithout = (...ignored: string[]): ((text: string) => string) =>
  remembering((text) => {
    const wrapper = tryParseXml(`<fragment>${text.replace(/^\uFEFF?\s*<\?xml\s[^>]*\?>/, '')}</fragment>`);
    if (!wrapper) return `!${text}`;
    for (const root of childElements(wrapper)) for (const name of ignored) root.removeAttribute(name);
    return canonicalElement(wrapper);
  });
