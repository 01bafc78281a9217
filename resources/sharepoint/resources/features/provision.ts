import { RevdscError, canonicalUrl, removeItem, type Context } from '../../../../src/kit.js';
import { bodyDifferences, inheritedFrom, linkIdentity, mergeLinks } from '../content/body.js';
import { addContentType, addToList, descendantsOf, newCopy, pushDown } from '../content/inheritance.js';
import { findContentType, findField, findIn, fold, nameOfCopy, parentIdOf, reindex } from '../content/lookup.js';
import { mergeReceivers, receiverIdentity } from '../content/receiver-list.js';
import { addList } from '../../model/holders.js';
import {
  farmIndex,
  farmOf,
  isRootWeb,
  joinUrl,
  listsOf,
  parentContentTypeId,
  websDownFrom,
  websOf,
} from '../../model/index.js';
import type {
  ContentType,
  FeatureDefinition,
  Field,
  List,
  ListContentType,
  ListPlace,
  Receiver,
  ReceiverGroup,
  WebPlace,
} from '../../model/index.js';
import { appliesTo, elementsOf, instancesOf } from './declared-content.js';
import { activated, repaired } from './inherits.js';
import { provisionModules } from './modules.js';

/** One feature's elements, in the web that gets them. Each function yields a line for each thing that it did. */
export interface Provisioning {
  definition: FeatureDefinition;
  place: WebPlace;
  context: Context;
  /** Overwrite what is there. */
  force?: boolean;
}

const parentsFirst = (definition: FeatureDefinition): ContentType[] =>
  elementsOf([definition], 'contentTypes').sort((a, b) => a.id.length - b.id.length);

const installedField = ({ declared: _, ...field }: Field): Field => field;

function* addFields({ definition, place, context, force }: Provisioning): Iterable<string> {
  for (const field of elementsOf([definition], 'fields').map(installedField)) {
    const namesake = findField(place, field.name, context);
    const isTwin = namesake?.id && field.id && namesake.name !== field.name;
    const existing = findField(place, field.id ?? field.name, context) ?? (isTwin ? undefined : namesake);
    if (existing?.id && field.id && fold(existing.id) !== fold(field.id))
      throw new RevdscError(`${place.web.url} already has another column named ${field.name}`);
    if (!existing) (place.web.fields ??= []).push(structuredClone(field));
    else if (force && JSON.stringify(existing) !== JSON.stringify(Object.assign(existing, structuredClone(field)))) {
      reindex(place.web.fields, context);
    } else continue;
    yield `${existing ? 'overwrote' : 'added'} column ${field.name} in ${place.web.url}`;
  }
}

function* addContentTypes({ definition, place, context, force }: Provisioning): Iterable<string> {
  for (const declared of parentsFirst(definition)) {
    const {
      inherits,
      overwrite,
      removedFieldLinks,
      declared: _,
      fieldLinks,
      xmlDocuments,
      receivers,
      ...plain
    } = declared;
    const existing = findContentType(place, declared.id, context)?.type;
    if (existing && !overwrite && !force) continue;
    if (existing?.readOnly) throw new RevdscError(`content type ${existing.name} in ${place.web.url} is read-only`);
    const parent = findContentType(place, parentContentTypeId(declared.id) ?? '', context)?.type;
    const type = structuredClone({ ...activated(declared, inheritedFrom(parent ?? {})), ...plain });
    if (existing) Object.assign(existing, type);
    else addContentType(place, type, context);
    if (existing) reindex(place.web.contentTypes, context);
    yield `${existing ? 'overwrote' : 'added'} content type ${type.name} in ${place.web.url}`;
  }
}

/** Copies onto the installed types what Inherits="TRUE" made activation ignore. */
export function* repairInherits({ definition, place, context }: Provisioning): Iterable<string> {
  for (const declared of parentsFirst(definition).filter(({ inherits }) => inherits)) {
    const found = findContentType(place, declared.id, context);
    if (!found) continue;
    const before = { ...found.type };
    const after = { ...before, ...structuredClone(repaired(declared, before)) };
    const parts = bodyDifferences(before, after);
    if (parts.length === 0) continue;
    if (before.readOnly) throw new RevdscError(`content type ${before.name} in ${place.web.url} is read-only`);
    Object.assign(found.type, after);
    yield `repaired content type ${before.name} in ${found.place.web.url}: ${parts.join(', ')}`;
    for (const label of pushDown(found.place, found.type, before, context)) yield `pushed that down to ${label}`;
  }
}

function copyFor(place: ListPlace, declared: ListContentType, context: Context): ListContentType {
  const { id, parentId, declared: _, fieldLinks = [], ...own } = declared;
  const copy = newCopy(place, parentIdOf(declared) ?? id ?? '', own.name, context);
  return { ...copy, ...own, fieldLinks: mergeLinks(copy.fieldLinks, fieldLinks) };
}

function* addLists({ definition, place, context }: Provisioning): Iterable<string> {
  const installed = farmOf(context)?.featureDefinitions ?? [];
  for (const { declared: _, ...given } of instancesOf(definition, { isRoot: isRootWeb(place), installed })) {
    if (farmIndex(context).lists.get(joinUrl(place.web.url, given.url))) continue;
    const list: List = { views: [], receivers: [], ...given, fields: given.fields?.map(installedField) ?? [] };
    const added = addList(place, list, context);
    list.contentTypes = given.contentTypes?.map((declared) => copyFor(added, declared, context)) ?? [];
    yield `created list ${added.url}`;
  }
}

function requireList({ definition, place, context }: Provisioning, url: string): ListPlace {
  const list = farmIndex(context).lists.get(joinUrl(place.web.url, url));
  if (!list) throw new RevdscError(`${definition.name} needs the list ${url}, which ${place.web.url} does not have`);
  return list;
}

function* bindContentTypes(job: Provisioning): Iterable<string> {
  const { definition, place, context } = job;
  for (const binding of elementsOf([definition], 'contentTypeBindings').filter(
    appliesTo({ isRoot: isRootWeb(place) }),
  )) {
    const target = requireList(job, binding.listUrl);
    const { list } = target;
    const count = list.contentTypes?.length ?? 0;
    const copy = addToList(target, binding.contentTypeId, context);
    if (list.contentTypes!.length === count) continue;
    for (const link of copy.fieldLinks ?? []) {
      const field = findField(place, link.id, context);
      if (field && !findIn(list.fields, link.id, context) && !findIn(list.fields, field.name, context))
        (list.fields ??= []).push(structuredClone(field));
    }
    yield `bound content type ${nameOfCopy(copy, place, context)} to ${target.url}`;
  }
}

type Host = [url: string, holder: { receivers?: Receiver[] }];

function hostsOf({ definition, place }: Provisioning, { listUrl, listTemplateId }: ReceiverGroup): Host[] {
  if (listUrl === undefined && listTemplateId === undefined) return [[place.web.url, place.web]];
  const lists =
    listUrl === undefined && definition.scope === 'Site'
      ? [...websOf(place)].flatMap((web) => [...listsOf(web)])
      : [...listsOf(place)];
  return lists
    .filter(({ list }) =>
      listUrl === undefined ? list.templateType === listTemplateId : canonicalUrl(list.url) === canonicalUrl(listUrl),
    )
    .map(({ url, list }) => [url, list]);
}

const receiverGroups = ({ definition, place }: Provisioning): ReceiverGroup[] =>
  elementsOf([definition], 'receivers').filter(appliesTo({ isRoot: isRootWeb(place) }));

function* addReceivers(job: Provisioning): Iterable<string> {
  for (const group of receiverGroups(job)) {
    if (group.listUrl !== undefined) requireList(job, group.listUrl);
    for (const [url, holder] of hostsOf(job, group)) {
      const count = holder.receivers?.length ?? 0;
      holder.receivers = mergeReceivers(holder.receivers, group.receivers);
      for (const receiver of holder.receivers.slice(count))
        yield `registered ${receiver.class} for ${receiver.type} on ${url}`;
    }
  }
}

/** The repair comes before the lists, so that their copies start out whole. */
export function* provision(job: Provisioning, repair: boolean): Iterable<string> {
  yield* addFields(job);
  yield* addContentTypes(job);
  if (repair) yield* repairInherits(job);
  yield* addLists(job);
  yield* bindContentTypes(job);
  yield* addReceivers(job);
  yield* provisionModules(job);
}

/** Takes away what deactivation does. Lists and files stay, and so do the columns and content types that are in use. */
export function* withdraw(job: Provisioning): Iterable<string> {
  const { definition, place, context } = job;
  const { web } = place;
  for (const group of receiverGroups(job)) {
    const own = new Set(group.receivers.map(receiverIdentity));
    for (const [url, holder] of hostsOf(job, group)) {
      for (const receiver of holder.receivers?.filter((one) => own.has(receiverIdentity(one))) ?? []) {
        removeItem(holder.receivers, receiver);
        yield `unregistered ${receiver.class} for ${receiver.type} from ${url}`;
      }
    }
  }
  for (const { id } of parentsFirst(definition).reverse()) {
    const type = findIn(web.contentTypes, id, context);
    if (!type) continue;
    const [child] = descendantsOf(place, type, context);
    if (!child) removeItem(web.contentTypes, type);
    yield child
      ? `kept content type ${type.name}, the parent of ${child.label}`
      : `removed content type ${type.name} from ${web.url}`;
  }
  const types = websDownFrom(place, context).flatMap((below) => below.web.contentTypes ?? []);
  const linked = new Set(types.flatMap(({ fieldLinks = [] }) => fieldLinks.map(linkIdentity)));
  for (const { id, name } of elementsOf([definition], 'fields')) {
    const field = findIn(web.fields, id ?? name, context);
    if (!field) continue;
    const used = linked.has(fold(field.id ?? ''));
    if (!used) removeItem(web.fields, field);
    yield used ? `kept column ${name}, which a content type has` : `removed column ${name} from ${web.url}`;
  }
}
