import { isDeepStrictEqual } from 'node:util';
import { assign, type Context } from '../../../../src/kit.js';
import { bodyDifferences } from '../content/body.js';
import { pushDown } from '../content/inheritance.js';
import { findContentType, findField, reindex } from '../content/lookup.js';
import { isWithin, joinUrl, listsOf, parentContentTypeId, websOf } from '../../model/index.js';
import type { ContentType, Field, WebPlace } from '../../model/index.js';
import {
  contentFrom,
  copyToLists,
  putTemplate,
  resourceFolderOf,
  templateFiles,
  templateUrlOf,
} from '../templates/copies.js';
import { fileNameOf } from '../templates/web-files.js';
import { isBuiltIn } from './packages.js';

/** A hub's root web and a subscriber's. */
export interface Subscription {
  from: WebPlace;
  to: WebPlace;
  pushesDown: boolean;
}

const TYPE_FACTS = ['name', 'description', 'group', 'hidden', 'sealed'] as const;
const TYPE_PARTS = ['documentTemplate', 'fieldLinks', 'xmlDocuments', 'receivers'] as const;
const COLUMN_FACTS = [
  'title',
  'type',
  'group',
  'description',
  'required',
  'hidden',
  'defaultValue',
  'choices',
  'formula',
] as const;

const differ = (a: unknown, b: unknown): boolean => !isDeepStrictEqual(a || undefined, b || undefined);

/** The hub's own site columns that a type uses. */
function columnsOf(type: ContentType, { from }: Subscription, context: Context): Field[] {
  return (type.fieldLinks ?? [])
    .flatMap(({ id }) => findField(from, id, context) ?? [])
    .filter(({ builtIn }) => !builtIn);
}

const copyOfColumn = (column: Field, { to }: Subscription, context: Context): Field | undefined =>
  findField(to, column.id ?? column.name, context);

export const copyOf = (
  type: Pick<ContentType, 'id'>,
  { to }: Subscription,
  context: Context,
): ContentType | undefined => findContentType(to, type.id, context)?.type;

/** The URLs of a type's own template file on the hub and on the subscriber. */
function templateRoute(type: ContentType, { from, to }: Subscription): { source: string; target: string } | undefined {
  const source = templateUrlOf({ place: from, type });
  if (!source || !isWithin(source, resourceFolderOf({ place: from, type }))) return undefined;
  return { source, target: joinUrl(resourceFolderOf({ place: to, type }), fileNameOf(source)) };
}

/** The type as a subscriber has it: its template is named without the hub's URL. */
function asCopied(type: ContentType, subscription: Subscription): ContentType {
  const route = templateRoute(type, subscription);
  return route ? { ...type, documentTemplate: fileNameOf(route.source) } : type;
}

/** Names the parts in which a subscriber's copy, its columns or its template are not the hub's. */
export function copyDifferences(
  type: ContentType,
  copy: ContentType,
  subscription: Subscription,
  context: Context,
): string[] {
  const columns = columnsOf(type, subscription, context).filter((column) => {
    const other = copyOfColumn(column, subscription, context);
    return other ? COLUMN_FACTS.some((fact) => differ(column[fact], other[fact])) : subscription.to.web.fields;
  });
  const route = templateRoute(type, subscription);
  const [here, there] = [route?.source, route?.target].map(
    (url) => url && templateFiles.at(url, context)?.file.sha256?.toLowerCase(),
  );
  return [
    ...TYPE_FACTS.filter((fact) => differ(type[fact], copy[fact])),
    ...bodyDifferences(asCopied(type, subscription), asCopied(copy, { ...subscription, from: subscription.to })),
    ...columns.map(({ name }) => `column ${name}`),
    ...(here && there && here !== there ? ['template file'] : []),
  ];
}

/** A type's ancestors that a subscriber may lack, from the top, and then the type. */
export function lineageOf(type: ContentType, { from }: Subscription, context: Context): ContentType[] {
  const lineage = [type];
  for (let id = parentContentTypeId(type.id); id && !isBuiltIn(id); id = parentContentTypeId(id)) {
    const ancestor = findContentType(from, id, context)?.type;
    if (ancestor && !ancestor.builtIn) lineage.unshift(ancestor);
  }
  return lineage;
}

/** Why a subscriber cannot take a type: one of its own, or one of its columns, has the name. */
export function conflictOf(type: ContentType, subscription: Subscription, context: Context): string | undefined {
  const namesake = findContentType(subscription.to, type.name, context)?.type;
  if (namesake && namesake !== copyOf(type, subscription, context))
    return `it has another content type named ${type.name}`;
  const column = columnsOf(type, subscription, context).find((one) => {
    const other = findField(subscription.to, one.name, context);
    return other?.id !== undefined && other !== copyOfColumn(one, subscription, context);
  });
  return column && `it has another column named ${column.name}`;
}

function takeColumns(type: ContentType, subscription: Subscription, context: Context): void {
  for (const column of columnsOf(type, subscription, context)) {
    const copy = copyOfColumn(column, subscription, context) ?? findField(subscription.to, column.name, context);
    if (!copy) {
      (subscription.to.web.fields ??= []).push(structuredClone(column));
      continue;
    }
    const changed = COLUMN_FACTS.filter((fact) => differ(column[fact], copy[fact]));
    const lists =
      subscription.pushesDown && changed.length > 0
        ? [...websOf(subscription.to)].flatMap((web) => [...listsOf(web)])
        : [];
    const inLists = lists.flatMap(({ list }) => list.fields?.filter(({ name }) => name === copy.name) ?? []);
    for (const field of [copy, ...inLists]) {
      for (const fact of changed) assign(field, fact, structuredClone(column[fact]) ?? null);
    }
  }
}

/** Gives a subscriber a read-only copy of a type, with its columns and template. Returns what it did. */
export function takeType(type: ContentType, subscription: Subscription, context: Context): string[] {
  const { to, pushesDown } = subscription;
  const existing = copyOf(type, subscription, context);
  if (existing?.readOnly && copyDifferences(type, existing, subscription, context).length === 0) return [];

  takeColumns(type, subscription, context);
  const copy = existing ?? { id: type.id, name: type.name };
  const before = structuredClone(copy);
  const original = structuredClone(asCopied(type, subscription));
  for (const part of [...TYPE_FACTS, ...TYPE_PARTS]) assign(copy, part, original[part] ?? null);
  copy.readOnly = true;
  if (!existing) to.web.contentTypes!.push(copy);
  if (before.name !== copy.name) reindex(to.web.contentTypes, context);

  const route = templateRoute(type, subscription);
  if (route && templateFiles.at(route.source, context))
    putTemplate(to, route.target, contentFrom(route.source, context), context);
  const pushed = existing && pushesDown ? pushDown(to, copy, before, context) : [];
  return [
    `${to.web.url}: ${existing ? 'update' : 'add'} ${type.name}`,
    ...pushed.map((label) => `${to.web.url}: push it down to ${label}`),
    ...(existing && pushesDown && route ? copyToLists({ place: to, type: copy }, context) : []),
  ];
}
