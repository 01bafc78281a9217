import { applyConfiguration } from '../engine/apply/apply.js';
import { NODE_TYPE } from '../engine/capture-unmodelled.js';
import { openEnvironment } from '../engine/open-environment.js';
import type { Registry } from '../engine/registry.js';
import { Session } from '../engine/session.js';
import { compareText } from '../model/canonical.js';
import { describeInstance, isAbsent, type Configuration, type Gap } from '../model/configuration.js';
import type { Finding, Occurrence, Severity } from '../model/findings.js';
import { globMatcher } from '../model/globs.js';
import { groupBy } from '../model/groups.js';
import { Diagnostics, RevdscError, didYouMean } from '../model/problems.js';
import type { Check, Section } from '../model/resource.js';
import { withhold } from '../model/secrets/text.js';
import { isExpression, own } from '../model/values.js';
import type { CheckedInstances, PlatformCheck } from '../platform/checks.js';
import { load, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';

export interface CheckFilter {
  /** Run only the checks whose ID matches one of these globs. */
  only?: readonly string[];
  skip?: readonly string[];
  /** The least severity that counts. */
  severity?: Severity;
}

interface ResourceCheck extends Check {
  /** The resource that it belongs to. */
  type: string;
}

export type ListedCheck = ResourceCheck | PlatformCheck;

export interface Checked {
  findings: Finding[];
  /** The IDs of the checks that had something to look at. */
  ran: string[];
  /** What these checks could not see, as it was not collected. */
  gaps: Gap[];
  /** A source was not current state, or had tables in place of a section, so it was applied to a dump first. */
  converted: boolean;
}

const RANKS: Record<Severity, number> = { info: 0, warning: 1, error: 2 };

/** The checks of all resources and platforms, plugins' too, by ID. */
export function listChecks(
  registry: Registry,
  { only, skip = [], severity = 'info' }: CheckFilter = {},
): ListedCheck[] {
  const all = [
    ...registry.resources().flatMap(({ name, checks = [] }) => checks.map((check) => ({ ...check, type: name }))),
    ...registry.platforms.flatMap(({ checks = [] }) => checks),
  ];
  const ids = all.map(({ id }) => id);
  const matcherOf = (globs: readonly string[]): ((id: string) => boolean) => {
    const unmatched = globs.find((glob) => !ids.some(globMatcher(glob)));
    if (unmatched !== undefined) throw new RevdscError(`no check is called ${unmatched}${didYouMean(unmatched, ids)}`);
    const matchers = globs.map(globMatcher);
    return (id) => matchers.some((matches) => matches(id));
  };
  const [isWanted, isSkipped] = [only?.length ? matcherOf(only) : () => true, matcherOf(skip)];
  return all
    .filter((check) => isWanted(check.id) && !isSkipped(check.id) && RANKS[check.severity] >= RANKS[severity])
    .sort((a, b) => compareText(a.id, b.id));
}

const isOfPlatform = (check: ListedCheck): check is PlatformCheck => 'types' in check;
const isOfResource = (check: ListedCheck): check is ResourceCheck => !isOfPlatform(check);
const typesOf = (check: ListedCheck): readonly string[] => (isOfPlatform(check) ? check.types : [check.type]);

function findingsOf(
  session: Session,
  check: ListedCheck,
  run: () => Iterable<Occurrence & { type?: string }>,
): Finding[] {
  const { id, severity, advice } = check;
  const ownType = typesOf(check)[0]!;
  try {
    return Array.from(run(), ({ subject, message, source, type = ownType }) => {
      const place = source && session.environment.locate(source);
      return {
        id,
        severity,
        type,
        subject: withhold(subject),
        message: withhold(message),
        advice,
        ...(place && { place }),
      };
    });
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    session.diagnostics.error(`check ${id} of ${ownType} failed: ${cause}`);
    return [];
  }
}

/** Runs the checks of resources over an open dump. */
export function runChecks(session: Session, checks: readonly ListedCheck[]): Pick<Checked, 'findings' | 'ran'> {
  const ofResources = checks.filter(isOfResource);
  const ran = new Set<string>();
  const findings = [...session.stores()].flatMap((store) =>
    ofResources
      .filter(({ type }) => type === store.schema.name)
      .flatMap((check) => {
        ran.add(check.id);
        return findingsOf(session, check, () => check.run(session.context(store)));
      }),
  );
  return { findings, ran: [...ran].sort(compareText) };
}

function runPlatformChecks(
  session: Session,
  configuration: Configuration,
  checks: readonly PlatformCheck[],
): Pick<Checked, 'findings' | 'ran'> {
  if (checks.length === 0) return { findings: [], ran: [] };
  const { instances, nodes, collected, gaps, selection } = configuration;
  const nameOf = (type: string): string => (session.registry.find(type)?.name ?? type).toLowerCase();
  const byType = groupBy(instances, ({ schema }) => schema.name.toLowerCase());
  // A script does not say what was looked at, so only the types that it names count as read.
  const read = new Set([...byType.keys(), ...(collected ?? []).map(({ type }) => type.toLowerCase())]);
  if (nodes.some(({ patches, os }) => patches ?? os)) read.add(NODE_TYPE.toLowerCase());
  const partlyRead = new Set(gaps.map(({ type }) => type.toLowerCase()));
  const isCutByKey = (type: string): boolean =>
    [...(selection?.include ?? []), ...(selection?.exclude ?? [])].some(
      (glob) => glob.includes('/') && globMatcher(glob.split('/')[0]!)(type),
    );
  const checked: CheckedInstances = {
    nodes,
    section: <Data>({ name }: Section<Data>) => own(session.environment.dump, name) as Data | undefined,
    instancesOf: (type) => (byType.get(nameOf(type)) ?? []).filter((instance) => !isAbsent(instance)),
    isCollected: (type) => read.has(nameOf(type)) && !partlyRead.has(nameOf(type)) && !isCutByKey(nameOf(type)),
  };
  const applicable = checks.filter(({ types }) => types.some((type) => read.has(nameOf(type))));
  return {
    findings: applicable.flatMap((check) => findingsOf(session, check, () => check.run(checked))),
    ran: applicable.map(({ id }) => id),
  };
}

function hasExpression(value: unknown): boolean {
  return (
    typeof value === 'object' && value !== null && (isExpression(value) || Object.values(value).some(hasExpression))
  );
}

/** A dump holds values only. */
function withoutExpressions(configuration: Configuration, diagnostics: Diagnostics): Configuration {
  const instances = configuration.instances.filter((instance) => {
    if (!hasExpression(instance.properties)) return true;
    diagnostics.warnOnce('not checked', `${describeInstance(instance)} has an expression, so it is not checked`);
    return false;
  });
  return { ...configuration, instances };
}

/** Checks read a platform's section, so the tables that stand in for one are taken out, to be applied to it. */
function removeStandInTables({ environment: { dump }, registry }: Session, sections: ReadonlySet<unknown>): boolean {
  let hadRows = false;
  for (const { resources = {} } of [dump, ...(dump.nodes ?? [])]) {
    for (const [type, rows] of Object.entries(resources)) {
      if (!sections.has(registry.resource(type)?.section?.name)) continue;
      hadRows ||= rows.length > 0;
      delete resources[type];
    }
  }
  return hadRows;
}

/** Finds what is wrong in sources of any format. For the checks of resources, a snapshot, script or MOF is first applied to a dump in memory. */
export async function checkSources(
  sources: Source | readonly Source[],
  options: Omit<LoadOptions, 'keepGoing'> & CheckFilter,
): Promise<Checked> {
  const { registry, diagnostics = new Diagnostics() } = options;
  const checks = listChecks(registry, options);
  const sections = new Set(
    checks.filter(isOfResource).flatMap(({ type }) => registry.resource(type)!.section?.name ?? []),
  );
  const { configuration, environment, documents } = await load(sources, { ...options, diagnostics });
  const empty = { file: documents[0]?.file ?? '', data: {} };
  const session = new Session(environment ?? openEnvironment([empty], registry, diagnostics), registry, diagnostics);
  const needsDump = checks.length === 0 || checks.some(isOfResource);
  // The checks of platforms read instances as they are, so only a modelled type gains from a dump.
  const isModelled = documents.some(({ rows }) => rows.some(({ type }) => registry.resource(type)));
  const converted = needsDump && (removeStandInTables(session, sections) || isModelled);
  if (converted) {
    const { tabled } = applyConfiguration(session, withoutExpressions(configuration, diagnostics));
    for (const { cause } of tabled.filter(({ section }) => sections.has(section)))
      diagnostics.error(`cannot be checked, as it cannot be applied: ${cause}`, session.environment.locate(undefined));
  }
  diagnostics.throwIfFailed();

  const results = [runChecks(session, checks), runPlatformChecks(session, configuration, checks.filter(isOfPlatform))];
  const findings = results.flatMap((result) => result.findings);
  const ran = results.flatMap((result) => result.ran).sort(compareText);
  diagnostics.throwIfFailed();
  // A path into the dump that was made here would lead nowhere in the user's file.
  for (const finding of environment ? [] : findings) finding.place &&= { file: finding.place.file };
  const gaps = configuration.gaps.filter((gap) => checks.some((check) => typesOf(check).includes(gap.type)));
  return { findings, ran, gaps, converted };
}
