// What SharePoint's files say that no reader has taken, for a comparison.
import {
  childElements,
  decodeText,
  sha256Of,
  tryParseXml,
  type Element,
  type JsonObject,
  type TreeFile,
} from '../../../src/kit-internal.js';
import { groupBy, setOwn } from '../../../src/kit.js';
import { takenOf, unreadAttributes } from './xml-file.js';

const NAMING_ATTRIBUTES = ['key', 'name', 'id'];
/** These tell an element from its like, but are the value of one that stands alone. */
const PLACING_ATTRIBUTES = ['url', 'location'];

/** Elements that hold others or a text, and say nothing by being there. */
const MAY_BE_EMPTY = /(s|^MetaData|^Data|^Query|^Default|^Formula|^Toolbar|^RowLimit|Command|Group)$/i;

/** Larger files are told apart by their digest alone. */
const LARGEST_XML = 1 << 20;

function labelOf(element: Element, isAlone: boolean): string {
  const attributes = [...element.attributes];
  const naming = [...NAMING_ATTRIBUTES, ...(isAlone ? [] : PLACING_ATTRIBUTES)].map((wanted) =>
    attributes.find(({ name }) => name.toLowerCase() === wanted),
  );
  const value = naming.find((one) => one?.value)?.value;
  return value === undefined ? element.localName! : `${element.localName}[${value}]`;
}

/** SharePoint reads these in any letter case, and a GUID with or without braces. */
const plain = (value: string): string =>
  /^(true|false)$/i.test(value)
    ? value.toUpperCase()
    : (/^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i.exec(value)?.[1]!.toLowerCase() ?? value);

function ownText(element: Element): string {
  const texts = [...element.childNodes].filter((node) =>
    [node.TEXT_NODE, node.CDATA_SECTION_NODE].some((type) => type === node.nodeType),
  );
  return texts
    .map(({ nodeValue }) => nodeValue)
    .join('')
    .trim();
}

function remainsOfOne(element: Element): unknown {
  const taken = takenOf(element);
  if (taken === 'all') return undefined;
  const fields = remainsOf([element]);
  const text = taken === 'text' ? '' : ownText(element);
  const hasFields = Object.keys(fields).length > 0;
  if (text) return hasFields ? { ...fields, '(text)': text } : text;
  if (hasFields) return fields;
  const isBare = element.attributes.length === 0 && childElements(element).length === 0;
  return isBare && !taken && !MAY_BE_EMPTY.test(element.localName!) ? '' : undefined;
}

/** The unread attributes and children of elements that together are one, as the manifests of a feature are. */
export function remainsOf(elements: readonly Element[]): JsonObject {
  const fields: JsonObject = {};
  for (const element of elements)
    for (const name of unreadAttributes(element)) setOwn(fields, name, plain(element.getAttribute(name)!));
  const children = elements.flatMap((element) => childElements(element));
  const byName = groupBy(children, ({ localName }) => localName);
  for (const [label, alike] of groupBy(children, (one) => labelOf(one, byName.get(one.localName)!.length === 1))) {
    const parts = alike.map(remainsOfOne).filter((part) => part !== undefined);
    if (parts.length > 0)
      setOwn(fields, Object.hasOwn(fields, label) ? `<${label}>` : label, parts.length > 1 ? parts : parts[0]);
  }
  return fields;
}

/** A file that no reader has opened. XML is taken apart, so that its layout does not count. */
export function contentOfFile(file: TreeFile): JsonObject {
  const bytes = file.bytes();
  const mayBeXml = bytes.length <= LARGEST_XML && /\.(xml|resx|webpart|dwp|xsf|xsd|udcx|config)$/i.test(file.path);
  const root = mayBeXml ? tryParseXml(decodeText(bytes, file.name).text) : undefined;
  return root ? { [root.localName!]: remainsOfOne(root) ?? '' } : { sha256: sha256Of(bytes) };
}
