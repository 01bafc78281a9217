import type { Element, Node } from '../../../src/kit-internal.js';

/** Rewrites every attribute value and text below an element, in place. */
export function rewriteValues(element: Element, rewrite: (text: string) => string): void {
  const update = (node: Node): void => {
    const text = node.nodeValue!;
    const rewritten = rewrite(text);
    if (rewritten !== text) node.textContent = rewritten;
  };
  for (const attribute of element.attributes) update(attribute);
  for (let node = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.ELEMENT_NODE) rewriteValues(node as Element, rewrite);
    else if (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE) update(node);
  }
}
