import {
  RevdscError,
  caseless,
  createOnly,
  defineCollection,
  key,
  refersTo,
  uint32,
  url,
  z,
} from '../../../../src/kit.js';
import { addWeb, ensureSiteAbove, removeWeb } from '../../model/holders.js';
import { FARM_MODULE, allWebs, farmIndex, farmOf, isRootWeb, type Web, type WebPlace } from '../../model/index.js';
import { mapping, optionalFlag, optionalText, writeFurther } from '../../model/mapping.js';
import { farmPart, isCollectedAt, type Location } from '../../model/parts.js';

const schema = z.object({
  Url: key(refersTo(url(), { type: 'SPWeb', within: true }, { type: 'SPSite', within: true })).describe(
    'The URL of the web.',
  ),
  Name: optionalText('Its title.'),
  Description: optionalText('Its description.'),
  Template: createOnly(caseless()).optional().describe('The web template, such as STS#0.'),
  Language: createOnly(uint32()).optional().describe('A locale number, such as 1033.'),
  UniquePermissions: optionalFlag("Whether it has its own permissions instead of its parent's."),
  UseParentTopNav: optionalFlag("Whether it shows its parent's top navigation."),
  RequestAccessEmail: caseless().optional().describe('Where requests for access go.'),
});

/** A root web has these too, as part of its SPSite. */
export const webBasics = mapping<Web>({
  Name: 'title',
  Description: 'description',
  Template: 'template',
  Language: 'language',
});

const plain = mapping<Web>({
  UniquePermissions: 'uniquePermissions',
  UseParentTopNav: 'useParentTopNav',
  RequestAccessEmail: 'requestAccessEmail',
});

// A root web is an SPSite's, unless nothing is known of the site collection.
const isInstance = (place: WebPlace): boolean => !place.web.urlOnly && (place.site.urlOnly || !isRootWeb(place));

const location: Location = { level: 'site', field: 'webs', below: true };
const ofKnownSites: Location = { ...location, only: ({ item }) => !item.urlOnly };

export const webResource = defineCollection<z.infer<typeof schema>, WebPlace>({
  name: 'SPWeb',
  module: FARM_MODULE,
  description: 'A web below the root of a site collection.',
  schema,
  ...farmPart('SPWeb', 'Url', location),
  collected: (context) =>
    isCollectedAt(farmOf(context), ofKnownSites) || [...allWebs(farmOf(context))].some(isInstance),
  items: (context) => [...allWebs(farmOf(context))].filter(isInstance),
  source: ({ web }) => web,
  key: ({ web }) => ({ Url: web.url }),
  read: ({ web }) => ({ ...web.dsc, Url: web.url, ...webBasics.read(web), ...plain.read(web) }),
  create({ Url }, context) {
    const index = farmIndex(context);
    const site = index.sites.get(Url)?.site;
    if (site && !site.urlOnly) throw new RevdscError(`${Url} is the root of a site collection; use SPSite for it`);
    const place = index.webs.get(Url) ?? addWeb(ensureSiteAbove(Url, context), { url: Url }, context);
    delete place.web.urlOnly;
    return place;
  },
  update({ web }, desired, context) {
    webBasics.write(web, desired);
    plain.write(web, desired);
    writeFurther(web, desired, schema, context);
  },
  remove(place, context) {
    const [child] = farmIndex(context).webs.below(place);
    if (child) throw new RevdscError(`${place.web.url} still has the web ${child.web.url}; remove that first`);
    removeWeb(place, context);
  },
});
