import {
  caseless,
  compareNames,
  defineCollection,
  ensure,
  key,
  removeItem,
  uint32,
  url,
  z,
} from '../../../../src/kit.js';
import { ensureList } from '../../model/holders.js';
import { CONTENT_MODULE, allLists, farmOf, type ListPlace, type View } from '../../model/index.js';
import { builtInMark, listUrl, mapping, optionalFlag } from '../../model/mapping.js';
import { listPart } from '../../model/parts.js';
import { pinTitles, withUniqueTitles } from './titles.js';
import { checkViewBody, readViewBody, viewBodyShape, writeViewBody } from './view-body.js';

const schema = z.object({
  ListUrl: key(listUrl()),
  Name: key(z.string()).describe('Its title.'),
  Page: url().optional().describe('Its page, relative to the list.'),
  Type: caseless().optional().describe('HTML, GRID, CALENDAR and so on.'),
  BaseViewId: uint32().optional().describe("The view of the list's template that it builds on."),
  Default: optionalFlag('Whether the list opens with it.'),
  Hidden: optionalFlag('Whether the view menu leaves it out.'),
  ...viewBodyShape,
  Ensure: ensure(),
});

interface Item {
  place: ListPlace;
  view: View;
  name: string;
}

const plain = mapping<View>({
  Page: 'url',
  Type: 'type',
  BaseViewId: 'baseViewId',
  Default: 'default',
  Hidden: 'hidden',
});

const byPage = (a: View, b: View): number =>
  compareNames(a.url ?? '', b.url ?? '') || (a.baseViewId ?? 0) - (b.baseViewId ?? 0);

const inOrder = ({ list }: ListPlace): View[] => [...(list.views ?? [])].sort(byPage);

export const listViewResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPListView',
  module: CONTENT_MODULE,
  description: 'A view of a list.',
  mode: 'default',
  schema,
  follows: ['SPListColumn', 'SPListContentType'],
  aliases: { InList: ({ ListUrl, Name }) => `${Name}:${ListUrl}` },
  ...listPart('SPListView', 'views'),
  *items(context) {
    for (const place of allLists(farmOf(context))) {
      for (const [view, name] of withUniqueTitles(inOrder(place))) yield { place, view, name };
    }
  },
  source: ({ view }) => view,
  key: ({ place, name }) => ({ ListUrl: place.url, Name: name }),
  read: ({ place, view, name }) => ({
    ListUrl: place.url,
    Name: name,
    ...plain.read(view),
    Default: view.default ?? false,
    ...readViewBody(view),
    $builtIn: view.builtIn,
  }),
  create(desired, context) {
    checkViewBody(desired);
    const place = ensureList(desired.ListUrl, context);
    const view = { title: desired.Name, ...builtInMark(desired) };
    (place.list.views ??= []).push(view);
    return { place, view, name: desired.Name };
  },
  update({ place, view }, desired) {
    writeViewBody(view, desired);
    if (byPage(view, { ...view, ...plain.make(desired) }) !== 0) pinTitles(inOrder(place));
    if (desired.Default && !view.default) for (const other of place.list.views!) delete other.default;
    plain.write(view, {
      ...desired,
      Default: desired.Default === (view.default ?? false) ? undefined : desired.Default,
    });
  },
  remove({ place, view }) {
    pinTitles(inOrder(place));
    removeItem(place.list.views, view);
  },
});
