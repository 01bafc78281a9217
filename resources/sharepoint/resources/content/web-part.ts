import {
  assign,
  canonicalUrl,
  caseless,
  compareNames,
  defineCollection,
  ensure,
  key,
  option,
  removeItem,
  sameName,
  uint32,
  url,
  z,
} from '../../../../src/kit.js';
import { RevdscError, type Check, type Context } from '../../../../src/kit.js';
import { ensureWeb } from '../../model/holders.js';
import {
  CONTENT_MODULE,
  allWebs,
  farmIndex,
  farmOf,
  joinUrl,
  type View,
  type Web,
  type WebPart,
} from '../../model/index.js';
import { builtInMark, mapping, optionalText, webUrl, xmlText } from '../../model/mapping.js';
import { webPart } from '../../model/parts.js';
import { pinTitles, withUniqueTitles } from './titles.js';
import { checkViewBody, copyOfView, readViewBody, viewBodyShape, viewDifferences, writeViewBody } from './view-body.js';

const schema = z.object({
  Url: key(webUrl()),
  Page: key(url()).describe('The page, relative to the web.'),
  Title: key(z.string()).describe('Its title.'),
  Type: optionalText('Its class.'),
  Zone: caseless().optional().describe('The zone of the page.'),
  Order: uint32().optional().describe('Its place in the zone.'),
  List: url().optional().describe("A list view web part's list, relative to the web."),
  SourceView: option(caseless())
    .optional()
    .describe('The view that it is made from. It keeps a copy, which later changes do not reach.'),
  ...viewBodyShape,
  Xml: xmlText().optional().describe('The definition of any other web part.'),
  Ensure: ensure(),
});

interface Item {
  web: Web;
  part: WebPart;
  title: string;
  /** The web parts of its page. */
  neighbours: WebPart[];
}

const plain = mapping<WebPart>({ Type: 'type', Zone: 'zone', Order: 'order', List: 'list', SourceView: 'sourceView' });

const byPosition = (a: WebPart, b: WebPart): number =>
  compareNames(a.zone ?? '', b.zone ?? '') || (a.order ?? 0) - (b.order ?? 0);

function* allWebParts(context: Context): Iterable<Item> {
  for (const { web } of allWebs(farmOf(context))) {
    const pages = new Map<string, WebPart[]>();
    for (const part of web.webParts ?? []) {
      const page = canonicalUrl(part.page);
      if (!pages.get(page)?.push(part)) pages.set(page, [part]);
    }
    for (const parts of pages.values()) {
      for (const [part, title] of withUniqueTitles(parts.sort(byPosition)))
        yield { web, part, title, neighbours: parts };
    }
  }
}

function viewsOf(web: Web, list: string | null | undefined, context: Context): View[] | undefined {
  return list ? farmIndex(context).lists.get(joinUrl(web.url, list))?.list.views : undefined;
}

const divergedViews: Check = {
  id: 'web-part-view-diverged',
  severity: 'warning',
  title: "A list view web part's copy of its view has diverged",
  advice: 'Changes to a view do not reach its web parts. Choose the view again in the web part, or change its copy.',
  *run(context) {
    for (const { web, part, title } of allWebParts(context)) {
      const source = viewsOf(web, part.list, context)?.find((view) => sameName(view.title, part.sourceView ?? ''));
      const parts = source && part.view && part.sourceView ? viewDifferences(source, part.view) : [];
      if (parts.length === 0) continue;
      const message = `differs from the view ${part.sourceView} in its ${parts.join(', ')}`;
      yield { subject: `${joinUrl(web.url, part.page)} ${title}`, message, source: part };
    }
  },
};

export const webPartResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPWebPart',
  module: CONTENT_MODULE,
  description: 'A web part on a page. A list view web part has its own hidden copy of a view.',
  mode: 'default',
  schema,
  *needs({ Url = '', Page = '', List, SourceView }) {
    yield { type: 'SPProvisionedFile', by: 'FullUrl', value: joinUrl(Url, Page), text: 'url' };
    if (!List) return;
    yield { type: 'SPList', value: joinUrl(Url, List), text: 'url' };
    if (SourceView)
      yield { type: 'SPListView', by: 'InList', value: `${SourceView}:${joinUrl(Url, List)}`, text: 'url' };
  },
  checks: [divergedViews],
  ...webPart('SPWebPart', 'webParts', 'Url', false),
  items: allWebParts,
  source: ({ part }) => part,
  key: ({ web, part, title }) => ({ Url: web.url, Page: part.page, Title: title }),
  read: ({ web, part, title }) => ({
    Url: web.url,
    Page: part.page,
    Title: title,
    ...plain.read(part),
    ...(part.view && readViewBody(part.view)),
    Xml: part.xml,
    $builtIn: part.builtIn,
  }),
  create(desired, context) {
    const { Url, Page, Title, List, SourceView, Fields } = desired;
    checkViewBody(desired);
    const { site, web } = ensureWeb(Url, context);
    const part: WebPart = { page: Page, title: Title, ...builtInMark(desired) };
    // One that lists its columns brings its whole copy along.
    const views = SourceView && !Fields && !site.urlOnly ? viewsOf(web, List, context) : undefined;
    const source = views?.find(({ title }) => sameName(title, SourceView!));
    if (views && !source) throw new RevdscError(`${List} has no view ${SourceView} to make the web part from`);
    if (source) part.view = copyOfView(source);
    (web.webParts ??= []).push(part);
    return { web, part, title: Title, neighbours: [part] };
  },
  update({ part, neighbours }, desired) {
    const view = part.view ?? {};
    writeViewBody(view, desired);
    if (Object.keys(view).length > 0) part.view = view;
    if (byPosition(part, { ...part, ...plain.make(desired) }) !== 0) pinTitles(neighbours);
    plain.write(part, desired);
    assign(part, 'xml', desired.Xml);
  },
  remove({ web, part, neighbours }) {
    pinTitles(neighbours);
    removeItem(web.webParts, part);
  },
});
