import {
  RevdscError,
  assign,
  caseless,
  createOnly,
  defineCollection,
  ensure,
  guid,
  key,
  nested,
  withRoles,
  option,
  ordered,
  removeItem,
  z,
} from '../../../../src/kit.js';
import type { Context, Desired, State } from '../../../../src/kit.js';
import { ensureList, ensureWeb } from '../../model/holders.js';
import {
  CONTENT_MODULE,
  allLists,
  allWebs,
  farmOf,
  listsOf,
  websDownFrom,
  type Field,
  type ListPlace,
  type WebPlace,
} from '../../model/index.js';
import {
  bagOf,
  builtInMark,
  ifSet,
  listUrl,
  mapping,
  optionalFlag,
  optionalText,
  pairsOf,
  webUrl,
  xmlText,
} from '../../model/mapping.js';
import { listPart, webPart } from '../../model/parts.js';
import { included } from './body-schema.js';
import { internalNameOf, withKeyNames } from './column-names.js';
import { findField, findIn, fold, idAtUrl, needOf } from './lookup.js';

const attributeSchema = nested('SPContentFieldAttribute', {
  Key: key(z.string()).describe("The attribute's name."),
  Value: withRoles(z.string(), {
    text: (value) => (/^(true|false|\{?[-0-9a-f]{36}\}?)$/i.test(value) ? fold(value) : value),
  }).describe('Its value.'),
});

/** Attributes that say where a column is stored or how it got there, and so differ between equal columns. */
const BOOKKEEPING =
  /^(SourceID|ColName\d*|RowOrdinal\d*|Version|Overwrite|OverwriteInChildScopes|DisplaceOnUpgrade|xmlns.*)$/i;

const isBookkeeping = ({ Key, Value }: z.infer<typeof attributeSchema>, field: Field): boolean =>
  BOOKKEEPING.test(Key) || (Key === 'StaticName' && Value === field.name);

const columnShape = {
  Name: key(z.string()).describe('The internal name.'),
  Id: createOnly(guid()).optional().describe('Its ID, by which content types link to it.'),
  Type: caseless().optional().describe('Such as Text, Choice or TaxonomyFieldType.'),
  Title: optionalText('The display name.'),
  Group: optionalText('Its group in the gallery.'),
  Description: optionalText('Its description.'),
  Required: optionalFlag('Whether it must be filled in.'),
  Hidden: optionalFlag('Whether forms and view settings leave it out.'),
  ReadOnly: optionalFlag('Whether it cannot be edited.'),
  Indexed: optionalFlag('Whether lists index it.'),
  DefaultValue: optionalText('What a new item gets.'),
  Choices: ordered(z.array(z.string())).optional().describe("A choice column's choices, in order."),
  Formula: optionalText("A calculated column's formula."),
  Attributes: z.array(attributeSchema).optional().describe("The Field element's other attributes."),
  AttributesToInclude: included(attributeSchema, 'Attributes'),
  InnerXml: xmlText().optional().describe("The Field element's other children."),
};
type Column = z.infer<z.ZodObject<typeof columnShape>>;

const siteColumnSchema = z.object({
  Url: key(webUrl()),
  ...columnShape,
  PushDown: option(optionalFlag('Make a change in the list columns that were made from it too.')),
  Ensure: ensure(),
});
const listColumnSchema = z.object({ ListUrl: key(listUrl()), ...columnShape, Ensure: ensure() });

const plain = mapping<Field>({
  Type: 'type',
  Title: 'title',
  Group: 'group',
  Description: 'description',
  Required: 'required',
  Hidden: 'hidden',
  ReadOnly: 'readOnly',
  Indexed: 'indexed',
  DefaultValue: 'defaultValue',
  Choices: 'choices',
  Formula: 'formula',
  InnerXml: 'innerXml',
});

interface Item<Place> {
  place: Place;
  field: Field;
  name: string;
}

function readColumn({ field, name }: Item<WebPlace>): State<Column> {
  const pairs = pairsOf(field.attributes)?.filter((pair) => !isBookkeeping(pair, field));
  const attributes = field.declared ? { AttributesToInclude: pairs } : { Attributes: pairs };
  return { Name: name, Id: field.id, ...plain.read(field), ...attributes, $builtIn: field.builtIn };
}

function writeColumn(field: Field, desired: Desired<Column>): void {
  const { Attributes, AttributesToInclude } = desired;
  const wanted = Attributes === undefined ? AttributesToInclude : Attributes;
  const noise = wanted?.find((pair) => isBookkeeping(pair, field));
  if (noise) throw new RevdscError(`SharePoint sets a column's ${noise.Key} itself; leave it out of Attributes`);
  plain.write(field, desired);
  const kept =
    pairsOf(field.attributes)?.filter((pair) => Attributes === undefined || isBookkeeping(pair, field)) ?? [];
  assign(
    field,
    'attributes',
    ifSet(wanted, (pairs) => bagOf([...kept, ...pairs])),
  );
}

function newColumn({ site }: WebPlace, desired: Desired<Column>, find: (idOrName: string) => Field | undefined): Field {
  const { Name, Id } = desired;
  const name = internalNameOf(Name);
  const namesake = find(name);
  const rival = (Id && find(Id)) || (name === Name || namesake?.name === name ? namesake : undefined);
  if (rival)
    throw new RevdscError(`column ${Name} has the ID or name of the column ${rival.name}, which is there already`);
  const declared = site.urlOnly && desired.AttributesToInclude ? { declared: true } : {};
  const field = { name, ...(Id && { id: Id }), ...declared, ...builtInMark(desired) };
  writeColumn(field, desired);
  return field;
}

function pushToLists(from: WebPlace, field: Field, desired: Desired<Column>, context: Context): void {
  for (const place of websDownFrom(from, context)) {
    for (const { list } of listsOf(place)) {
      const copy = findIn(list.fields, field.id ?? field.name, context);
      if (copy) writeColumn(copy, structuredClone(desired));
    }
  }
}

export const siteColumnResource = defineCollection<z.infer<typeof siteColumnSchema>, Item<WebPlace>>({
  name: 'SPSiteColumn',
  module: CONTENT_MODULE,
  description: 'A site column.',
  mode: 'default',
  schema: siteColumnSchema,
  follows: ['SPFeature'],
  aliases: { IdAtUrl: ({ Id, Url }) => idAtUrl(Id, Url) },
  ...webPart('SPSiteColumn', 'fields', 'Url', false),
  *items(context) {
    for (const place of allWebs(farmOf(context)))
      for (const [field, name] of withKeyNames(place.web.fields)) yield { place, field, name };
  },
  source: ({ field }) => field,
  key: ({ place, name }) => ({ Url: place.web.url, Name: name }),
  read: (item) => ({ Url: item.place.web.url, ...readColumn(item) }),
  create(desired, context) {
    const place = ensureWeb(desired.Url, context);
    const field = newColumn(place, desired, (idOrName) => findField(place, idOrName, context));
    (place.web.fields ??= []).push(field);
    return { place, field, name: desired.Name };
  },
  update({ place, field }, desired, context) {
    writeColumn(field, desired);
    if (desired.PushDown) pushToLists(place, field, desired, context);
  },
  remove({ place, field }, context) {
    const id = fold(field.id ?? '');
    const user = websDownFrom(place, context)
      .flatMap(({ web }) => web.contentTypes ?? [])
      .find(({ fieldLinks }) => fieldLinks?.some((link) => fold(link.id) === id));
    if (user)
      throw new RevdscError(`column ${field.name} is in the content type ${user.name}; take it out of that first`);
    removeItem(place.web.fields, field);
  },
});

export const listColumnResource = defineCollection<z.infer<typeof listColumnSchema>, Item<ListPlace>>({
  name: 'SPListColumn',
  module: CONTENT_MODULE,
  description: "A list's column: its own, or its copy of a site column.",
  mode: 'default',
  schema: listColumnSchema,
  needs: ({ ListUrl, Id }) => needOf('SPSiteColumn', Id, ListUrl),
  ...listPart('SPListColumn', 'fields'),
  *items(context) {
    for (const place of allLists(farmOf(context)))
      for (const [field, name] of withKeyNames(place.list.fields)) yield { place, field, name };
  },
  source: ({ field }) => field,
  key: ({ place, name }) => ({ ListUrl: place.url, Name: name }),
  read: (item) => ({ ListUrl: item.place.url, ...readColumn(item) }),
  create(desired, context) {
    const place = ensureList(desired.ListUrl, context);
    const field = newColumn(place, desired, (idOrName) => findIn(place.list.fields, idOrName, context));
    (place.list.fields ??= []).push(field);
    return { place, field, name: desired.Name };
  },
  update: ({ field }, desired) => writeColumn(field, desired),
  remove: ({ place, field }) => removeItem(place.list.fields, field),
});
