import {
  RevdscError,
  caseless,
  createOnly,
  defineCollection,
  key,
  removeItem,
  sameName,
  uint16,
  z,
} from '../../../../src/kit.js';
import { ensureWebApplication } from '../../model/holders.js';
import { FARM_MODULE, farmOf, sameUrl, type ContentDatabase, type WebApplication } from '../../model/index.js';
import { mapping, optionalFlag, writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { webApplicationUrl } from './references.js';

const schema = z.object({
  Name: key(z.string()).describe("The database's name."),
  WebAppUrl: webApplicationUrl(),
  DatabaseServer: createOnly(caseless()).optional().describe('The SQL Server instance or alias.'),
  Enabled: optionalFlag('Whether it takes new site collections.'),
  WarningSiteCount: uint16().optional().describe('The number of site collections at which a warning is logged.'),
  MaximumSiteCount: uint16().optional().describe('The most site collections that it takes.'),
});

interface Item {
  application: WebApplication;
  database: ContentDatabase;
}

const plain = mapping<ContentDatabase>({
  DatabaseServer: 'server',
  Enabled: 'enabled',
  WarningSiteCount: 'warningSiteCount',
  MaximumSiteCount: 'maximumSiteCount',
});

function detach({ application, database }: Item): void {
  const held = application.sites?.find(({ contentDatabase = '' }) => sameName(contentDatabase, database.name));
  if (held)
    throw new RevdscError(`${database.name} still holds the site collection ${held.url}; move or remove it first`);
  removeItem(application.contentDatabases, database);
}

export const contentDatabaseResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPContentDatabase',
  module: FARM_MODULE,
  description: 'A content database of a web application.',
  schema,
  ...farmPart('SPContentDatabase', 'WebAppUrl', { level: 'webApplication', field: 'contentDatabases' }),
  items: (context) =>
    (farmOf(context)?.webApplications ?? []).flatMap((application) =>
      (application.contentDatabases ?? []).map((database) => ({ application, database })),
    ),
  source: ({ database }) => database,
  read: ({ application, database }) => ({
    ...database.dsc,
    ...plain.read(database),
    Name: database.name,
    WebAppUrl: application.url,
  }),
  create({ Name, WebAppUrl }, context) {
    const item = { application: ensureWebApplication(WebAppUrl, context), database: { name: Name } };
    (item.application.contentDatabases ??= []).push(item.database);
    return item;
  },
  update(item, desired, context) {
    if (desired.WebAppUrl && !sameUrl(desired.WebAppUrl, item.application.url)) {
      const application = ensureWebApplication(desired.WebAppUrl, context);
      detach(item);
      (application.contentDatabases ??= []).push(item.database);
      item.application = application;
    }
    plain.write(item.database, desired);
    writeFurther(item.database, desired, schema, context);
  },
  remove: detach,
});
