import { WITHHELD } from '../../../../src/kit-internal.js';
import { RevdscError, defineCollection, key, own, refersTo, setOwn, url, withRoles, z } from '../../../../src/kit.js';
import { DOCUMENT_ID_PROPERTIES } from '../document-ids/model.js';
import { STAMP_PROPERTY } from '../hub/model.js';
import { ensureSite, ensureWeb } from '../../model/holders.js';
import { FARM_MODULE, allSites, farmOf, rootWebOf, sameUrl, type Web } from '../../model/index.js';
import { optionalText, writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';

const schema = z.object({
  Url: key(refersTo(url(), 'SPSite')).describe('The URL of the site collection.'),
  Key: key(z.string()).describe("A key in the root web's property bag."),
  Value: withRoles(optionalText('Its value.'), { omittedIfSecret: true }),
});

interface Item {
  web: Web;
  key: string;
}

const OWNED_ELSEWHERE = new Set(
  [STAMP_PROPERTY, ...Object.values(DOCUMENT_ID_PROPERTIES)].map((one) => one.toLowerCase()),
);
const isOwnedElsewhere = (name: string): boolean => OWNED_ELSEWHERE.has(name.toLowerCase());

/** SharePoint's own bookkeeping, which differs on every farm. */
const BUILT_IN_KEY = /^(vti_|taxonomyhiddenlist$|profileschemaversion$)/i;

export const sitePropertyBagResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPSitePropertyBag',
  module: FARM_MODULE,
  description: "An entry in the property bag of a site collection's root web.",
  schema,
  ...farmPart('SPSitePropertyBag', 'Url', {
    level: 'web',
    field: 'properties',
    only: ({ url: webUrl, parent }) => sameUrl(webUrl!, parent!.url!),
  }),
  *items(context) {
    for (const { site } of allSites(farmOf(context))) {
      const web = rootWebOf(site);
      for (const name of Object.keys(web?.properties ?? {}))
        if (!isOwnedElsewhere(name)) yield { web: web!, key: name };
    }
  },
  source: ({ web }) => web.properties!,
  key: ({ web, key: Key }) => ({ Url: web.url, Key }),
  read({ web, key: Key }) {
    const value = own(web.properties!, Key)!;
    const further = web.propertyDsc && own(web.propertyDsc, Key);
    return { ...further, Url: web.url, Key, Value: value, $builtIn: BUILT_IN_KEY.test(Key) };
  },
  create({ Url, Key, Value }, context) {
    if (isOwnedElsewhere(Key))
      throw new RevdscError(`${Key} belongs to SPDocumentIdSettings or the hub's subscriber job; set it through those`);
    const { web } = ensureWeb(ensureSite(Url, context).site.url, context);
    // An earlier release's export has no value where it withheld one.
    setOwn((web.properties ??= {}), Key, Value ?? WITHHELD);
    return { web, key: Key };
  },
  update({ web, key: Key }, desired, context) {
    if (desired.Value !== undefined) setOwn(web.properties!, Key, desired.Value ?? WITHHELD);
    const holder = { dsc: web.propertyDsc && own(web.propertyDsc, Key) };
    writeFurther(holder, desired, schema, context);
    if (holder.dsc) setOwn((web.propertyDsc ??= {}), Key, holder.dsc);
  },
  remove({ web, key: Key }) {
    delete web.properties![Key];
    delete web.propertyDsc?.[Key];
  },
});
