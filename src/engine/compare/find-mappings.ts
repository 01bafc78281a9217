// `--map auto`. Only domains, hosts and servers are renamed, so that two people, groups or sites are never taken for one.
import type { Mapping } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import { environmentNamesOf, sampleOf, type EnvironmentNames } from './environment-names.js';
import { textMapper } from './mapping.js';
import { pairingText } from './suggest.js';

/** Of each kind of name, so many of the most frequent are tried against each other. */
const MOST_TRIED = { domains: 5, hosts: 30, servers: 100 };
const MOST_ROUNDS = 40;

type Sides = [from: EnvironmentNames, to: EnvironmentNames];

const onlyIn = (these: Set<string>, those: Set<string>): string[] => [...these].filter((name) => !those.has(name));
const wordsOf = (name: string): string[] => name.split(/[-_.]/);

/** Every pair of names of one kind that only one side has. */
function pairsOf([a, b]: Sides, kind: keyof EnvironmentNames, most: number): Mapping[] {
  const targets = onlyIn(b[kind], a[kind]).slice(0, most);
  return onlyIn(a[kind], b[kind])
    .slice(0, most)
    .flatMap((from) => targets.map((to) => ({ from, to })));
}

/** What is left of two names without the start and the end that they share. */
function differingPart<Unit>(from: readonly Unit[], to: readonly Unit[]): [Unit[], Unit[]] {
  const most = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < most && from[head] === to[head]) head++;
  while (head + tail < most && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  return [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];
}

/** `intranet` and `intranet-test` are one host in two environments, whereas `hr` and `sales` are two sites. */
function isTagged({ from, to }: Mapping): boolean {
  const [a, b] = differingPart(wordsOf(from), wordsOf(to));
  const isTag = (word: string): boolean =>
    /^(pro?d|production|live|te?st|dev|uat|qa|acc|sta?g(e|ing)|pre(prod)?|lab)\d*$/.test(word);
  return a.length < wordsOf(from).length && [...a, ...b].every(isTag);
}

/** Whether a word stands in keys only as a part of the names of servers and hosts. `hr` may also name a group. */
function isOnlyInHostNames(
  word: string,
  { servers, hosts }: EnvironmentNames,
  instances: readonly Instance[],
): boolean {
  const hasWord = (text: string): boolean => textMapper([{ from: word, to: '' }])(text) !== text;
  const names = [...hosts, ...servers].filter((name) => wordsOf(name).includes(word));
  const withoutNames = textMapper(names.map((from) => ({ from, to: '' })));
  return !instances.some(({ key }) => key.toLowerCase().includes(word) && hasWord(withoutNames(key)));
}

/** Servers whose names differ in the same way, as `prd-web01` and `PRDSQL01` do from `tst-web01` and `TSTSQL01`. */
function serverRenamings(sides: Sides, instances: readonly Instance[]): Mapping[][] {
  const [a, b] = sides;
  const pairs = pairsOf(sides, 'servers', MOST_TRIED.servers);
  if (a.servers.size === 1 && b.servers.size === 1) return pairs.map((pair) => [pair]);
  const patternOf = ({ from, to }: Mapping): string => {
    const words = differingPart(wordsOf(from), wordsOf(to));
    const isOneWord = words.every(({ length }) => length === 1) && wordsOf(from).length > 1;
    return (isOneWord ? words : differingPart([...from], [...to])).map((part) => part.join('')).join('\0');
  };
  const alike = [...groupBy(pairs, patternOf)].filter(
    // Servers that differ in their numbers are other servers.
    ([pattern, group]) => !/^[\d\0]*$/.test(pattern) && (group.length > 1 || isTagged(group[0]!)),
  );
  return alike
    .sort(([, these], [, those]) => those.length - these.length)
    .slice(0, MOST_TRIED.domains)
    .map(([pattern, group]) => {
      const [from, to] = pattern.split('\0') as [string, string];
      const isWord = group.every((pair) => wordsOf(pair.from).includes(from) && wordsOf(pair.to).includes(to));
      return isWord && isOnlyInHostNames(from, a, instances) ? [{ from, to }] : group;
    });
}

/** The renamings that take the first environment's names to the second's. Each pairs instances that were not paired. */
export function findMappings(first: Configuration, second: Configuration): Mapping[] {
  const sides = [first, second].map(environmentNamesOf) as Sides;
  const idOf = (instance: Instance, text: string): string => `${instance.schema.name}\n${text}`.toLowerCase();
  const wanted = new Set(second.instances.map((instance) => idOf(instance, pairingText(instance))));
  const sample = sampleOf(first).map((instance) => ({ instance, text: pairingText(instance) }));
  const paired = (mappings: readonly Mapping[]): number => {
    const map = textMapper(mappings);
    const ids = sample.map(({ instance, text }) => idOf(instance, map(text)));
    // Two instances that get one key cannot be told apart any more.
    return new Set(ids).size < new Set(sample.map(({ instance, text }) => idOf(instance, text))).size
      ? -1
      : ids.filter((id) => wanted.has(id)).length;
  };

  const accountDomains = pairsOf(sides, 'accountDomains', 3).map(({ from, to }) => ({
    from: from.toUpperCase(),
    to: to.toUpperCase(),
  }));
  const domains = pairsOf(sides, 'domains', MOST_TRIED.domains);
  const hosts = pairsOf(sides, 'hosts', MOST_TRIED.hosts).filter(
    (pair) => isTagged(pair) && !sides[0].servers.has(pair.from.split('.')[0]!),
  );
  const servers = serverRenamings(sides, first.instances);
  let candidates = [
    ...[...domains, ...hosts, ...accountDomains].map((mapping) => [mapping]),
    ...servers,
    // What lies on a server and names a domain pairs only when both are renamed.
    ...servers.slice(0, 1).flatMap((renaming) => domains.map((domain) => [domain, ...renaming])),
  ];

  const found: Mapping[] = [];
  const isFree = ({ from, to }: Mapping): boolean => found.every((other) => other.from !== from && other.to !== to);
  let pairs = paired(found);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    candidates = candidates.map((mappings) => mappings.filter(isFree)).filter(({ length }) => length > 0);
    const trials = candidates
      .filter((mappings) => new Set(mappings.map(({ from }) => from)).size === mappings.length)
      .map((mappings) => ({ mappings, pairs: paired([...found, ...mappings]) }));
    const [best] = trials.sort((a, b) => b.pairs - a.pairs || a.mappings.length - b.mappings.length);
    if (!best || best.pairs <= pairs) break;
    found.push(...best.mappings);
    ({ pairs } = best);
  }
  // A domain's short name may stand in values alone, where it pairs nothing.
  const [shortName] = accountDomains;
  const isOtherDomain = found.some((mapping) => domains.includes(mapping));
  if (isOtherDomain && shortName && isFree(shortName) && paired([...found, shortName]) >= pairs) found.push(shortName);
  return found;
}
