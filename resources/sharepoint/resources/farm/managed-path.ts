import { canonicalUrl, defineCollection, key, removeItem, withRoles, z, type Context } from '../../../../src/kit.js';
import { ensureWebApplication } from '../../model/holders.js';
import { FARM_MODULE, farmOf, farmSection, joinUrl, type ManagedPath } from '../../model/index.js';
import { writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { webApplicationUrl } from './references.js';

const canonicalPath = (path: string): string => canonicalUrl(path).replace(/^\//, '');

const schema = z.object({
  WebAppUrl: key(webApplicationUrl()),
  RelativeUrl: key(withRoles(z.string(), { text: canonicalPath })).describe('The path, such as sites.'),
  Explicit: z.boolean().describe('True: one site collection at the path. False: any number below it.'),
  HostHeader: z.boolean().describe('Whether it is for host-named site collections, and so for the whole farm.'),
});

interface Item {
  path: ManagedPath;
  webAppUrl: string;
  hostHeader: boolean;
  siblings: ManagedPath[];
}

/** What SharePointDsc's own export writes as the web application of a host header path. */
const ANY_WEB_APPLICATION = '*';

function add(path: ManagedPath, webAppUrl: string, hostHeader: boolean, context: Context): Item {
  if (!hostHeader) {
    const application = ensureWebApplication(webAppUrl, context);
    (application.managedPaths ??= []).push(path);
    return { path, webAppUrl: application.url, hostHeader, siblings: application.managedPaths };
  }
  const siblings = (context.ensure(farmSection).hostHeaderManagedPaths ??= []);
  siblings.push(webAppUrl === ANY_WEB_APPLICATION ? path : Object.assign(path, { webAppUrl }));
  return { path, webAppUrl, hostHeader, siblings };
}

const part = farmPart('SPManagedPath', 'WebAppUrl', { level: 'webApplication', field: 'managedPaths' });

export const managedPathResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPManagedPath',
  module: FARM_MODULE,
  description: 'A path at or below which site collections can be made.',
  schema,
  aliases: { Url: ({ WebAppUrl, RelativeUrl }) => WebAppUrl && joinUrl(WebAppUrl, RelativeUrl ?? '') },
  ...part,
  collected: (context) => part.collected(context) || farmOf(context)?.hostHeaderManagedPaths !== undefined,
  *items(context) {
    const { webApplications = [], hostHeaderManagedPaths = [] } = farmOf(context) ?? {};
    for (const { url, managedPaths = [] } of webApplications) {
      for (const path of managedPaths) yield { path, webAppUrl: url, hostHeader: false, siblings: managedPaths };
    }
    for (const path of hostHeaderManagedPaths)
      yield {
        path,
        webAppUrl: path.webAppUrl ?? ANY_WEB_APPLICATION,
        hostHeader: true,
        siblings: hostHeaderManagedPaths,
      };
  },
  source: ({ path }) => path,
  read: ({ path, webAppUrl, hostHeader }) => ({
    ...path.dsc,
    WebAppUrl: webAppUrl,
    // The root's name is empty, which a mandatory parameter does not take.
    RelativeUrl: path.name || '/',
    Explicit: path.explicit,
    HostHeader: hostHeader,
  }),
  create: ({ WebAppUrl, RelativeUrl, Explicit, HostHeader }, context) =>
    add({ name: RelativeUrl, explicit: Explicit }, WebAppUrl, HostHeader, context),
  update(item, desired, context) {
    if ((desired.HostHeader ?? item.hostHeader) !== item.hostHeader) {
      const { name, explicit, dsc } = item.path;
      const moved = add({ name, explicit, ...(dsc && { dsc }) }, item.webAppUrl, desired.HostHeader, context);
      removeItem(item.siblings, item.path);
      Object.assign(item, moved);
    }
    item.path.explicit = desired.Explicit ?? item.path.explicit;
    writeFurther(item.path, desired, schema, context);
  },
  remove: ({ siblings, path }) => removeItem(siblings, path),
});
