// The names by which an environment differs from a copy of it: its domains, hosts and servers.
import type { Configuration, Instance } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';

/** So many instances of each type show the names, and judge a renaming. */
const SAMPLE = 200;

const HOST = '[a-z0-9][a-z0-9-]*(?:\\.[a-z0-9][a-z0-9-]*)';
const URL_HOST = new RegExp(`://(${HOST}*)`, 'g');
const MAIL_DOMAIN = new RegExp(`[\\w.]@(${HOST}+)`, 'g');
const DN_DOMAIN = /\bdc=[^,|]+(?:, *dc=[^,|]+)+/g;
const WHOLE_HOST = new RegExp(`^${HOST}+$`);
const ACCOUNT = /(?:^|\|)([a-z][a-z0-9-]{0,14})\\[^\\]+$/;
const HOST_PROPERTY = /(domain|forest|host|server)(name|header)?$/i;

export interface EnvironmentNames {
  /** Each set is in lower case, with the most frequent first. */
  domains: Set<string>;
  hosts: Set<string>;
  /** The short names of domains, as in `CONTOSO\ana`. */
  accountDomains: Set<string>;
  servers: Set<string>;
}

export function sampleOf({ instances }: Configuration): Instance[] {
  return [...groupBy(instances, ({ schema }) => schema.name).values()].flatMap((group) => {
    const step = Math.ceil(group.length / SAMPLE);
    return group.filter((_, at) => at % step === 0);
  });
}

function* textsOf(value: unknown, name: string): Iterable<[name: string, text: string]> {
  if (typeof value === 'string') yield [name, value.slice(0, 1000).toLowerCase()];
  else if (Array.isArray(value)) for (const item of value.slice(0, SAMPLE)) yield* textsOf(item, name);
  else if (typeof value === 'object' && value !== null)
    for (const [member, part] of Object.entries(value)) yield* textsOf(part, member);
}

const byFrequency = (names: readonly string[]): Set<string> =>
  new Set([...groupBy(names, (name) => name)].sort(([, a], [, b]) => b.length - a.length).map(([name]) => name));

/** The domains above hosts. One of three labels or more may be a single site's own, so it needs two hosts. */
function parentDomains(hosts: readonly string[]): string[] {
  const parents = [...new Set(hosts)].flatMap((host) =>
    [...host.matchAll(/\.(?=.*\.)/g)].map(({ index }) => host.slice(index + 1)),
  );
  return [...groupBy(parents, (parent) => parent)].flatMap(([parent, below]) =>
    below.length > 1 || parent.split('.').length === 2 ? below : [],
  );
}

export function environmentNamesOf(configuration: Configuration): EnvironmentNames {
  const servers = configuration.nodes.map(({ name }) => name.toLowerCase());
  const [domains, hosts, accountDomains] = [[], [...servers], []] as [string[], string[], string[]];
  for (const { properties } of sampleOf(configuration)) {
    for (const [name, text] of textsOf(properties, '')) {
      for (const [, host] of text.matchAll(URL_HOST)) hosts.push(host!);
      for (const [, domain] of text.matchAll(MAIL_DOMAIN)) domains.push(domain!);
      for (const [dn] of text.matchAll(DN_DOMAIN)) domains.push(dn.slice(3).replace(/, *dc=/g, '.'));
      if (HOST_PROPERTY.test(name) && WHOLE_HOST.test(text)) (/domain|forest/i.test(name) ? domains : hosts).push(text);
      accountDomains.push(...(ACCOUNT.exec(text)?.slice(1) ?? []));
    }
  }
  return {
    domains: byFrequency([...domains, ...parentDomains(hosts)]),
    hosts: byFrequency(hosts),
    accountDomains: byFrequency(accountDomains),
    servers: new Set(servers.map((server) => server.split('.')[0]!)),
  };
}
