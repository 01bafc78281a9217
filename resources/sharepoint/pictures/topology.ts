import { counted, labelOf, type Box, type Instance, type Pictured, type Sketch } from '../../../src/kit-internal.js';
import { canonicalUrl, groupBy } from '../../../src/kit.js';

/** Adds a farm's applications and databases to the picture of the servers. */
export function drawFarm(sketch: Sketch, servers: Map<string, Box>, { ofType, dependencies }: Pictured): void {
  const farms = ofType('SPFarm');
  const webApplications = ofType('SPWebApplication');
  const services = ofType(/^SP(\w+ServiceApp|UsageApplication|AccessServices2010)$/);
  const databases = ofType('SPContentDatabase');
  if (farms.length + webApplications.length + services.length + databases.length === 0) return;

  const roles = new Map(farms.map((farm) => [farm.node, labelOf(farm, 'ServerRole')]));
  for (const server of servers.values()) server.detail = roles.get(server.name) || server.detail;

  const sql = (instance: Instance | undefined): Box | undefined => {
    const name = labelOf(instance, 'DatabaseServer');
    const look = { kind: 'Database server', tone: 'removed' } as const;
    // The name may have a domain, an instance or a port after the host's.
    const server = [name, name.split(/[.\\,]/)[0]!].map((host) => servers.get(host.toLowerCase())).find(Boolean);
    if (server) return Object.assign(server, look);
    return name ? sketch.box({ ...look, name }) : undefined;
  };
  const farm = sketch.box({
    kind: 'SharePoint farm',
    name: labelOf(farms[0], 'FarmConfigDatabaseName') || 'Farm',
    tone: 'plain',
  });
  for (const { node } of [...farms, ...ofType('SPServiceInstance')])
    sketch.link(servers.get(node?.toLowerCase() ?? ''), farm);
  sketch.link(farm, sql(farms[0]));

  const sites = ofType('SPSite');
  const sitesOf = groupBy(sites, (site) =>
    dependencies.get(site)?.find(({ schema }) => schema.name === 'SPWebApplication'),
  );
  const sitesIn = groupBy(sites, (site) => labelOf(site, 'ContentDatabase').toLowerCase());
  const siteCount = (some: Instance[] | undefined): string | undefined =>
    some && counted(some.length, 'site collection');
  const database = (name: string): Box =>
    sketch.box({ kind: 'Content database', name, detail: siteCount(sitesIn.get(name.toLowerCase())), tone: 'changed' });

  const byUrl = new Map<string, Box>();
  for (const application of webApplications) {
    const url = labelOf(application, 'WebAppUrl');
    const kind = 'Web application';
    const box = sketch.box(
      { kind, name: url || application.key, detail: siteCount(sitesOf.get(application)), tone: 'added' },
      application.key,
    );
    byUrl.set(canonicalUrl(url), box);
    sketch.link(farm, box);
    const first = labelOf(application, 'DatabaseName');
    if (first) sketch.link(box, database(first));
    if (first) sketch.link(database(first), sql(application));
  }
  for (const instance of databases) {
    const box = database(labelOf(instance, 'Name'));
    sketch.link(byUrl.get(canonicalUrl(labelOf(instance, 'WebAppUrl'))) ?? farm, box);
    sketch.link(box, sql(instance));
  }
  for (const service of services) {
    const box = sketch.box({ kind: 'Service application', name: labelOf(service, 'Name') || service.key });
    sketch.link(farm, box);
    sketch.link(box, sql(service));
  }
}
