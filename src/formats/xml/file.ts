// XML files whose elements know their place.
import { iconv, markedEncoding } from '../../io/decode.js';
import { Input } from '../../io/input.js';
import { RevdscError, type Diagnostics, type Place } from '../../model/problems.js';
import type { TreeFile } from '../archive/file-tree.js';
import { XmlBudget } from './budget.js';
import { childElements, parseXml, placeOf, type Document, type Element, type Node } from './dom.js';

/** A document's file, or the element that it was encoded in. */
const origins = new WeakMap<Document, string | Element>();

/** The code page that an XML declaration names. Unicode is told by the bytes, as editors leave a wrong name behind. */
export function declaredCodePage(input: Input): string | undefined {
  if (markedEncoding(input.head)) return undefined;
  const name = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']/.exec(input.headText)?.[1];
  if (name === undefined || /^(utf|ucs|unicode|(us-)?ascii)/i.test(name)) return undefined;
  if (iconv().encodingExists(name)) return name;
  throw new RevdscError(`is in the encoding ${name as string}, which revdsc does not know; save it as UTF-8`, {
    file: input.name,
  });
}

export function readXml(input: Input, budget = new XmlBudget(input.name)): Element {
  const file = input.name;
  if (input.size === 0) throw new RevdscError('is empty', { file });
  budget.spendBytes(input.size);
  const codePage = declaredCodePage(input);
  const root = parseXml(budget.admit(codePage ? iconv().decode(input.bytes(), codePage) : input.text()), file);
  origins.set(root.ownerDocument!, file);
  return root;
}

export function inputOf(file: TreeFile, diagnostics?: Diagnostics): Input {
  return Input.ofBytes(file.name, file.bytes(), diagnostics);
}

export function where(node: Node): Place {
  const origin = origins.get(node.ownerDocument!)!;
  return typeof origin === 'string' ? placeOf(node, origin) : where(origin);
}

/** Gives a document that was parsed from an element's text that element's place. */
export function embeddedIn(holder: Element, root: Element): Element {
  origins.set(root.ownerDocument!, holder);
  return root;
}

export function expectRoot(root: Element, name: string): Element {
  if (root.localName === name) return root;
  throw new RevdscError(`has the root element ${root.localName}; expected ${name}`, where(root));
}

/** The children of a wrapper, such as each `site` in `sites`. */
export function itemsOf(parent: Element | undefined, wrapper: string, item?: string): Element[] {
  return childElements(parent, wrapper).flatMap((element) => childElements(element, item));
}
