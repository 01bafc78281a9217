import {
  RevdscError,
  caseless,
  createOnly,
  defineCollection,
  key,
  refersTo,
  removeItem,
  url,
  z,
} from '../../../../src/kit.js';
import { addWebApplication } from '../../model/holders.js';
import { FARM_MODULE, farmIndex, farmOf, type WebApplication } from '../../model/index.js';
import { mapping, optionalFlag, writeFurther } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';

const schema = z.object({
  Name: key(z.string()).describe('The name in Central Administration.'),
  WebAppUrl: createOnly(url()).describe('The URL of the default zone.'),
  ApplicationPool: caseless().describe('The IIS application pool.'),
  ApplicationPoolAccount: refersTo(caseless(), 'SPManagedAccount').describe("The pool's managed account."),
  Port: createOnly(z.string()).optional().describe('The port of the IIS site.'),
  HostHeader: createOnly(caseless()).optional().describe('The host name that the IIS site answers to.'),
  Path: createOnly(caseless()).optional().describe("The IIS site's folder."),
  DatabaseName: caseless().optional().describe('The content database that it is created with.'),
  DatabaseServer: caseless().optional().describe("That database's server."),
  AllowAnonymous: optionalFlag('Whether the default zone lets anonymous users in.'),
  UseClassic: createOnly(optionalFlag('Classic authentication instead of claims.')),
});

const plain = mapping<WebApplication>({
  Name: 'name',
  ApplicationPool: 'applicationPool',
  ApplicationPoolAccount: 'applicationPoolAccount',
  Port: 'port',
  HostHeader: 'hostHeader',
  Path: 'path',
  DatabaseName: 'databaseName',
  DatabaseServer: 'databaseServer',
  AllowAnonymous: 'allowAnonymous',
  UseClassic: 'useClassic',
});

export const webApplicationResource = defineCollection<z.infer<typeof schema>, WebApplication>({
  name: 'SPWebApplication',
  module: FARM_MODULE,
  description: 'A web application.',
  schema,
  ...farmPart('SPWebApplication', 'WebAppUrl', { level: 'farm', field: 'webApplications' }),
  items: (context) => farmOf(context)?.webApplications?.filter(({ urlOnly }) => !urlOnly) ?? [],
  read: (application) => ({ ...application.dsc, ...plain.read(application), WebAppUrl: application.url }),
  create({ WebAppUrl }, context) {
    const existing = farmIndex(context).webApplications.get(WebAppUrl);
    if (!existing) return addWebApplication({ url: WebAppUrl }, context);
    if (!existing.urlOnly) throw new RevdscError(`web application ${existing.name} already has the URL ${WebAppUrl}`);
    delete existing.urlOnly;
    return existing;
  },
  update(application, desired, context) {
    plain.write(application, desired);
    writeFurther(application, desired, schema, context);
  },
  remove(application, context) {
    removeItem(farmOf(context)!.webApplications, application);
    context.forget();
  },
});
