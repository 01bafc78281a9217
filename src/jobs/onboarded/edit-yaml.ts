// Changes to a YAML document that keep every comment, even those on what is taken out.
import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Document,
  type Node,
  Pair,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { yamlFields } from '../../formats/yaml/write.js';
import { sameName } from '../../model/canonical.js';
import { addTo } from '../../model/groups.js';

/** Every scalar stays the text that it was written as. */
export function parseForEditing(text: string): Document {
  return parseDocument(text, { schema: 'failsafe', customTags: ['null'], uniqueKeys: false });
}

export function editedText(document: Document): string {
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true });
}

/** A value as the snapshot's writer spells it. */
export function nodeOf(value: unknown): Node {
  return parseForEditing(yamlFields({ value })).get('value', true) as Node;
}

export function pairOf(map: YAMLMap, name: string): Pair | undefined {
  return map.items.find(({ key }) => isScalar(key) && sameName(String(key.value), name));
}

function commentsIn(node: unknown): string[] {
  const comments: (string | null | undefined)[] = [];
  if (isNode(node)) visit(node, { Node: (_, inner) => void comments.push(inner.commentBefore, inner.comment) });
  return comments.filter((comment): comment is string => Boolean(comment));
}

function addComments(node: Node, place: 'commentBefore' | 'comment', comments: string[]): void {
  if (comments.length > 0) node[place] = [...comments, ...(node[place] ? [node[place]] : [])].join('\n');
}

/** Takes items out of a list or mapping, and hands their comments to the next one that stays. */
export function removeWhere(collection: YAMLMap | YAMLSeq, goes: (item: unknown) => boolean): void {
  const orphans: string[] = [];
  let spaced = false;
  collection.items = (collection.items as unknown[]).filter((item) => {
    const parts = isNode(item) ? [item] : [(item as Pair).key, (item as Pair).value];
    const stays = !goes(item);
    const first = parts[0] as Node;
    if (spaced) first.spaceBefore = true;
    spaced = !stays && Boolean(first.spaceBefore);
    if (stays) addComments(first, 'commentBefore', orphans.splice(0));
    else orphans.push(...parts.flatMap(commentsIn));
    return stays;
  });
  addComments(collection, 'comment', orphans);
}

export function setField(map: YAMLMap, name: string, wanted: Node | undefined): void {
  const pair = pairOf(map, name);
  if (!wanted) removeWhere(map, (item) => item === pair);
  else if (pair) pair.value = updated(pair.value, wanted);
  else map.items.push(new Pair(nodeOf(name), wanted));
}

const spelling = (node: unknown): string => JSON.stringify(node);

function updateList(list: YAMLSeq, wanted: YAMLSeq): void {
  const known = new Map<string, unknown[]>();
  for (const item of list.items.toReversed()) addTo(known, spelling(item), item);
  const items = wanted.items.map((item) => known.get(spelling(item))?.pop() ?? item);
  const staying = new Set(items);
  if (list.items.length === 0) list.flow = false;
  removeWhere(list, (item) => !staying.has(item));
  list.items = items;
}

/** The node for a new value, with as much of the old one as still holds. */
function updated(old: unknown, wanted: Node): Node {
  if (isSeq(old) && isSeq(wanted) && !old.anchor) {
    updateList(old, wanted);
    return old;
  }
  if (isMap(old) && isMap(wanted) && !old.anchor) {
    removeWhere(old, (item) => !pairOf(wanted, String((item as Pair).key)));
    for (const { key, value } of wanted.items) setField(old, String(key), value as Node);
    return old;
  }
  if (isScalar(old) && isScalar(wanted))
    return Object.assign(wanted, { comment: old.comment, commentBefore: old.commentBefore });
  addComments(wanted, 'commentBefore', commentsIn(old));
  return wanted;
}
