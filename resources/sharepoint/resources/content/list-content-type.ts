import { RevdscError, defineCollection, ensure, key, removeItem, z } from '../../../../src/kit.js';
import { ensureList } from '../../model/holders.js';
import {
  CONTENT_MODULE,
  allLists,
  canonicalContentTypeId,
  farmOf,
  type ListContentType,
  type ListPlace,
} from '../../model/index.js';
import { contentTypeIdText, listUrl } from '../../model/mapping.js';
import { listPart } from '../../model/parts.js';
import { readBody, replaceBody, withDesired } from './body-properties.js';
import { bodyShape } from './body-schema.js';
import { driftedCopies } from './content-type-checks.js';
import { newCopy } from './inheritance.js';
import { isUntouchedList, knownNameOfCopy, nameOfCopy, needOf, parentIdOf } from './lookup.js';

const schema = z.object({
  ListUrl: key(listUrl()),
  Name: key(z.string()).describe('Its name in the list.'),
  ParentId: contentTypeIdText().describe(
    "The site content type's ID. The copy's own is random, so it is not compared.",
  ),
  ...bodyShape,
  Ensure: ensure(),
});

interface Item {
  place: ListPlace;
  copy: ListContentType;
}

export const listContentTypeResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPListContentType',
  module: CONTENT_MODULE,
  description: "A list's own copy of a site content type.",
  mode: 'default',
  schema,
  // A copy can link only to a column that its list has.
  follows: ['SPListColumn'],
  needs: ({ ListUrl, ParentId }) => needOf('SPContentType', ParentId, ListUrl),
  checks: [driftedCopies],
  ...listPart('SPListContentType', 'contentTypes'),
  *items(context) {
    for (const place of allLists(farmOf(context))) {
      for (const copy of place.list.contentTypes ?? []) {
        // Of a binding to a type that it does not have, a package knows only what SPList says.
        if (!place.list.declared || knownNameOfCopy(copy, place, context)) yield { place, copy };
      }
    }
  },
  source: ({ copy }) => copy,
  key: ({ place, copy }, context) => ({ ListUrl: place.url, Name: nameOfCopy(copy, place, context) }),
  read({ place, copy }, context) {
    const ParentId = parentIdOf(copy) ?? copy.id;
    if (ParentId === undefined) throw new RevdscError('has neither an id nor a parentId');
    return {
      ListUrl: place.url,
      Name: nameOfCopy(copy, place, context),
      ParentId,
      ...readBody(copy),
      $builtIn: isUntouchedList(place, context),
    };
  },
  create(desired, context) {
    const place = ensureList(desired.ListUrl, context);
    const declared = place.site.urlOnly && desired.FieldLinksToInclude ? { declared: true } : {};
    const fresh = newCopy(place, desired.ParentId, desired.Name, context);
    const copy = withDesired({ ...fresh, ...declared }, desired);
    (place.list.contentTypes ??= []).push(copy);
    return { place, copy };
  },
  update({ place, copy }, desired, context) {
    const name = nameOfCopy(copy, place, context);
    const { ParentId } = desired;
    // A copy cannot change its parent, so it is made anew in its place.
    const moves =
      ParentId && canonicalContentTypeId(ParentId) !== canonicalContentTypeId(parentIdOf(copy) ?? copy.id ?? '');
    const base = moves ? newCopy(place, ParentId, name, context) : copy;
    replaceBody(copy, withDesired(base, desired), `content type ${name} of ${place.url}`);
  },
  remove: ({ place, copy }) => removeItem(place.list.contentTypes, copy),
});
