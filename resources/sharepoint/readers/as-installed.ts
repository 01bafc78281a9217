// A definition says what to add, and a farm has the result with all that it inherited. When revdsc writes a result as a
// definition, a comment before the element says so, and names the parts that the source did not have. SharePoint
// ignores it.
import type { Element } from '../../../src/kit-internal.js';
import type { Lines } from '../writers/xml-writer.js';

const MARK = /^ revdsc: as installed(?:; not known: ([\w, ]+))? $/;

/** The comment for an item, if it is not a definition itself. `parts` are those that CAML cannot leave open. */
export function installedMark<T extends object>(item: T & { declared?: boolean }, parts: (keyof T & string)[]): Lines {
  const unknown = parts.filter((part) => item[part] === undefined).join(', ');
  return item.declared ? [] : [`<!-- revdsc: as installed${unknown && `; not known: ${unknown}`} -->`];
}

/** Undefined if the element has no such comment. */
export function unknownPartsOf(element: Element): string[] | undefined {
  let node = element.previousSibling;
  if (node && node.nodeType === node.TEXT_NODE) node = node.previousSibling;
  const match = node && node.nodeType === node.COMMENT_NODE && MARK.exec(node.nodeValue!);
  return match ? (match[1]?.split(', ') ?? []) : undefined;
}

/** What was read from an element, as a definition or as the comment before it says. */
export function asMarked<T extends object>(element: Element, item: T): T & { declared: boolean } {
  const unknown = unknownPartsOf(element);
  const known = Object.entries(item).filter(([part]) => !unknown?.includes(part));
  return { ...(Object.fromEntries(known) as T), declared: unknown === undefined };
}
