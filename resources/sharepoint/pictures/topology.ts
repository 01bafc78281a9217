// The pictures of what an environment is made of: servers, a farm's applications and databases, a directory's units.
import {
  condensed,
  counted,
  isAbsent,
  keyText,
  type Box,
  type Configuration,
  type Diagram,
  type Instance,
} from '../../../src/kit-internal.js';
import { canonicalDn, canonicalUrl, escapeDnValue, groupBy, own, parentDn } from '../../../src/kit.js';

const MOST_OF_A_KIND = 12;
const MOST_UNITS = 30;

const text = (instance: Instance | undefined, name: string): string =>
  keyText(instance && own(instance.properties, name));

class Sketch implements Diagram {
  readonly arrows: [Box, Box][] = [];
  readonly #boxes = new Map<string, Box>();

  get boxes(): Box[] {
    return [...this.#boxes.values()];
  }

  /** Adds a box, unless there is one of that kind and `id`. */
  box(box: Box, id = box.name): Box {
    const key = `${box.kind}\0${id.toLowerCase()}`;
    if (!this.#boxes.has(key)) this.#boxes.set(key, box);
    return this.#boxes.get(key)!;
  }

  link(from: Box | undefined, to: Box | undefined): void {
    if (from && to) this.arrows.push([from, to]);
  }
}

type OfType = (type: string | RegExp) => Instance[];

function finder(instances: readonly Instance[]): OfType {
  const byType = groupBy(
    instances.filter((instance) => !isAbsent(instance)),
    ({ schema }) => schema.name,
  );
  return (type) =>
    typeof type === 'string'
      ? (byType.get(type) ?? [])
      : [...byType].flatMap(([name, group]) => (type.test(name) ? group : []));
}

function drawFarm(
  sketch: Sketch,
  ofType: OfType,
  servers: Map<string, Box>,
  dependencies: Map<Instance, Instance[]>,
): void {
  const farms = ofType('SPFarm');
  const webApplications = ofType('SPWebApplication');
  const services = ofType(/^SP(\w+ServiceApp|UsageApplication|AccessServices2010)$/);
  const databases = ofType('SPContentDatabase');
  if (farms.length + webApplications.length + services.length + databases.length === 0) return;

  const sql = (instance: Instance | undefined): Box | undefined => {
    const name = text(instance, 'DatabaseServer');
    const look = { kind: 'Database server', tone: 'removed' } as const;
    // The name may have a domain, an instance or a port after the host's.
    const server = [name, name.split(/[.\\,]/)[0]!].map((host) => servers.get(host.toLowerCase())).find(Boolean);
    if (server) return Object.assign(server, look);
    return name ? sketch.box({ ...look, name }) : undefined;
  };
  const farm = sketch.box({
    kind: 'SharePoint farm',
    name: text(farms[0], 'FarmConfigDatabaseName') || 'Farm',
    tone: 'plain',
  });
  for (const { node } of [...farms, ...ofType('SPServiceInstance')])
    sketch.link(servers.get(node?.toLowerCase() ?? ''), farm);
  sketch.link(farm, sql(farms[0]));

  const sites = ofType('SPSite');
  const sitesOf = groupBy(sites, (site) =>
    dependencies.get(site)?.find(({ schema }) => schema.name === 'SPWebApplication'),
  );
  const sitesIn = groupBy(sites, (site) => text(site, 'ContentDatabase').toLowerCase());
  const siteCount = (some: Instance[] | undefined): string | undefined =>
    some && counted(some.length, 'site collection');
  const database = (name: string): Box =>
    sketch.box({ kind: 'Content database', name, detail: siteCount(sitesIn.get(name.toLowerCase())), tone: 'changed' });

  const byUrl = new Map<string, Box>();
  for (const application of webApplications) {
    const url = text(application, 'WebAppUrl');
    const kind = 'Web application';
    const box = sketch.box(
      { kind, name: url || application.key, detail: siteCount(sitesOf.get(application)), tone: 'added' },
      application.key,
    );
    byUrl.set(canonicalUrl(url), box);
    sketch.link(farm, box);
    const first = text(application, 'DatabaseName');
    if (first) sketch.link(box, database(first));
    if (first) sketch.link(database(first), sql(application));
  }
  for (const instance of databases) {
    const box = database(text(instance, 'Name'));
    sketch.link(byUrl.get(canonicalUrl(text(instance, 'WebAppUrl'))) ?? farm, box);
    sketch.link(box, sql(instance));
  }
  for (const service of services) {
    const box = sketch.box({ kind: 'Service application', name: text(service, 'Name') || service.key });
    sketch.link(farm, box);
    sketch.link(box, sql(service));
  }
}

export function directoryOf(instances: readonly Instance[]): Diagram {
  const ofType = finder(instances);
  const sketch = new Sketch();
  const members = { user: 'ADUser', group: 'ADGroup', computer: 'ADComputer' };
  const byPath = Object.entries(members).map(([noun, type]) => ({
    noun,
    within: groupBy(ofType(type), (instance) => canonicalDn(text(instance, 'Path'))),
  }));
  const contents = (dn: string): string =>
    byPath.flatMap(({ noun, within }) => (within.has(dn) ? counted(within.get(dn)!.length, noun) : [])).join(', ');

  const units = ofType('ADOrganizationalUnit')
    .map((unit) => ({
      name: text(unit, 'Name'),
      dn: canonicalDn(`OU=${escapeDnValue(text(unit, 'Name'))},${text(unit, 'Path')}`),
    }))
    // The upper units first, as only so many are drawn.
    .sort((a, b) => a.dn.split(',').length - b.dn.split(',').length);
  const boxes = new Map(
    units.map(({ name, dn }) => [dn, sketch.box({ kind: 'Organizational unit', name, detail: contents(dn) }, dn)]),
  );
  for (const [dn, box] of boxes) {
    const domain = [...dn.matchAll(/,dc=([^,]+)/g)].map(([, label]) => label).join('.');
    sketch.link(
      boxes.get(parentDn(dn)) ?? (domain ? sketch.box({ kind: 'Domain', name: domain, tone: 'plain' }) : undefined),
      box,
    );
  }
  return condensed(sketch, MOST_UNITS);
}

export function topologyOf({ nodes, instances }: Configuration, dependencies: Map<Instance, Instance[]>): Diagram {
  const ofType = finder(instances);
  const farmRoles = new Map(ofType('SPFarm').map((farm) => [farm.node, text(farm, 'ServerRole')]));

  const sketch = new Sketch();
  const servers = new Map(
    nodes.map(({ name, roles }) => [
      name.toLowerCase(),
      sketch.box({ kind: 'Server', name, detail: farmRoles.get(name) || roles?.join(', '), tone: 'plain' }),
    ]),
  );
  drawFarm(sketch, ofType, servers, dependencies);
  return condensed(sketch, MOST_OF_A_KIND);
}
