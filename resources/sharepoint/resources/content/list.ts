import {
  RevdscError,
  createOnly,
  defineCollection,
  ensure,
  guid,
  key,
  nested,
  ordered,
  sameName,
  uint32,
  url,
  z,
} from '../../../../src/kit.js';
import type { Context } from '../../../../src/kit.js';
import { addList, ensureWeb, removeList } from '../../model/holders.js';
import {
  CONTENT_MODULE,
  allLists,
  canonicalContentTypeId,
  farmIndex,
  farmOf,
  isWithin,
  relativeUrl,
  sameUrl,
} from '../../model/index.js';
import type { List, ListContentType, ListPlace } from '../../model/index.js';
import { builtInMark, contentTypeIdText, mapping, optionalFlag, optionalText, webUrl } from '../../model/mapping.js';
import { webPart } from '../../model/parts.js';
import { included } from './body-schema.js';
import { newCopy } from './inheritance.js';
import { isUntouchedList, knownNameOfCopy, nameOfCopy, needOf, parentIdOf } from './lookup.js';

const binding = nested('SPContentTypeBinding', {
  ParentId: key(contentTypeIdText()).describe("The site content type's ID."),
  Name: optionalText("The name of the list's copy."),
});
type Binding = z.infer<typeof binding>;

const schema = z.object({
  Url: key(url()).describe('The full URL of the list.'),
  WebUrl: createOnly(webUrl()),
  Title: optionalText('Its title.'),
  Description: optionalText('Its description.'),
  TemplateType: createOnly(z.int32()).optional().describe('100 is a custom list, 101 a document library.'),
  TemplateFeatureId: createOnly(guid()).optional().describe('The feature that has its template.'),
  Hidden: optionalFlag('Whether Site Contents leaves it out.'),
  OnQuickLaunch: optionalFlag('Whether the navigation shows it.'),
  EnableVersioning: optionalFlag('Whether it keeps versions.'),
  EnableMinorVersions: optionalFlag('Whether it keeps drafts.'),
  MajorVersionLimit: uint32().optional().describe('How many versions it keeps; 0 for all.'),
  EnableModeration: optionalFlag('Whether items need approval.'),
  ForceCheckout: optionalFlag('Whether files must be checked out to be edited.'),
  EnableFolderCreation: optionalFlag('Whether the New menu offers folders.'),
  EnableAttachments: optionalFlag('Whether items take attachments.'),
  ReadSecurity: uint32()
    .refine((value) => [1, 2].includes(value), 'expected 1 or 2')
    .optional()
    .describe('Which items users read. 1: all; 2: their own.'),
  WriteSecurity: uint32()
    .refine((value) => [1, 2, 4].includes(value), 'expected 1, 2 or 4')
    .optional()
    .describe('Which items users edit. 1: all; 2: their own; 4: none.'),
  ContentTypesEnabled: optionalFlag('Whether its content types can be managed.'),
  ContentTypes: ordered(z.array(binding))
    .optional()
    .describe('All its content types in order; the first is the default.'),
  ContentTypesToInclude: ordered(included(binding, 'ContentTypes')),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

const plain = mapping<List>({
  Title: 'title',
  Description: 'description',
  TemplateType: 'templateType',
  TemplateFeatureId: 'templateFeatureId',
  Hidden: 'hidden',
  OnQuickLaunch: 'onQuickLaunch',
  EnableVersioning: 'enableVersioning',
  EnableMinorVersions: 'enableMinorVersions',
  MajorVersionLimit: 'majorVersionLimit',
  EnableModeration: 'enableModeration',
  ForceCheckout: 'forceCheckout',
  EnableFolderCreation: 'enableFolderCreation',
  EnableAttachments: 'enableAttachments',
  ReadSecurity: 'readSecurity',
  WriteSecurity: 'writeSecurity',
  ContentTypesEnabled: 'contentTypesEnabled',
});

/** The copies that the list has already, and new ones for the rest. */
function copiesFor(place: ListPlace, bindings: Binding[], context: Context): ListContentType[] {
  const unused = new Set(place.list.contentTypes);
  return bindings.map(({ ParentId, Name }) => {
    const kin = [...unused].filter((copy) => (parentIdOf(copy) ?? copy.id) === canonicalContentTypeId(ParentId));
    const isNamed = (copy: ListContentType, name = ''): boolean => sameName(nameOfCopy(copy, place, context), name);
    const copy =
      kin.find((one) => isNamed(one, Name)) ?? kin.find((one) => !bindings.some((other) => isNamed(one, other.Name)));
    if (!copy) return { ...newCopy(place, ParentId, Name, context), ...(place.list.declared && { declared: true }) };
    unused.delete(copy);
    return Name === undefined || Name === nameOfCopy(copy, place, context) ? copy : { ...copy, name: Name };
  });
}

export const listResource = defineCollection<Shape, ListPlace>({
  name: 'SPList',
  module: CONTENT_MODULE,
  description: 'A list or library.',
  mode: 'default',
  schema,
  follows: ['SPFeature'],
  needs: ({ WebUrl, ContentTypes, ContentTypesToInclude }) =>
    (ContentTypes ?? ContentTypesToInclude ?? []).flatMap(({ ParentId }) => needOf('SPContentType', ParentId, WebUrl)),
  ...webPart('SPList', 'lists', 'WebUrl', false),
  items: (context) => [...allLists(farmOf(context))].filter(({ list }) => !list.urlOnly),
  source: ({ list }) => list,
  key: (place) => ({ Url: place.url }),
  read(place, context) {
    const { list } = place;
    const bindings = list.contentTypes?.map((copy) => ({
      ParentId: parentIdOf(copy) ?? copy.id!,
      Name: (list.declared ? knownNameOfCopy : nameOfCopy)(copy, place, context),
    }));
    const types = list.declared ? { ContentTypesToInclude: bindings } : { ContentTypes: bindings };
    return {
      Url: place.url,
      WebUrl: place.web.url,
      ...plain.read(list),
      ...types,
      $builtIn: isUntouchedList(place, context),
    };
  },
  create(desired, context) {
    const { Url, WebUrl, ContentTypes, ContentTypesToInclude } = desired;
    if (!isWithin(Url, WebUrl) || sameUrl(Url, WebUrl))
      throw new RevdscError(`${Url} is not below its WebUrl, ${WebUrl}`);
    const web = ensureWeb(WebUrl, context);
    const declared = web.site.urlOnly && ContentTypesToInclude ? { declared: true } : {};
    const list = { url: relativeUrl(Url, WebUrl), ...declared, ...builtInMark(desired) };
    // A missing content type must refuse the list before it is added.
    copiesFor({ ...web, list, url: Url }, ContentTypes ?? ContentTypesToInclude ?? [], context);
    const place = farmIndex(context).lists.get(Url) ?? addList(web, list, context);
    delete place.list.urlOnly;
    return place;
  },
  update(place, desired, context) {
    const { list } = place;
    const { ContentTypes, ContentTypesToInclude } = desired;
    if (ContentTypes !== undefined) list.contentTypes = copiesFor(place, ContentTypes ?? [], context);
    else if (ContentTypesToInclude) {
      const present = new Set(list.contentTypes?.map(parentIdOf));
      const lacking = ContentTypesToInclude.filter(({ ParentId }) => !present.has(canonicalContentTypeId(ParentId)));
      list.contentTypes = [...(list.contentTypes ?? []), ...copiesFor(place, lacking, context)];
    }
    plain.write(list, desired);
  },
  remove: removeList,
});
