// The jobs as a program calls them. Each is imported when it is first used, as every plugin loads this file too.
import type { CompareOptions } from './engine/compare/compare.js';
import type { ConformanceOptions, ConformanceResult } from './engine/conformance/conformance.js';
import type { Registry } from './engine/registry.js';
import type { ApplyOptions, ApplyResult } from './jobs/apply.js';
import type { CheckFilter, Checked } from './jobs/check.js';
import type { DiffOptions, DiffResult } from './jobs/diff.js';
import type { ExportOptions, ExportResult } from './jobs/export.js';
import type { InstanceJson } from './jobs/get.js';
import type { Outline, OutlineOptions } from './jobs/tree.js';
import type { Mention } from './reports/mentions.js';
import type { ImportOptions, Imported } from './jobs/import.js';
import type { AcceptOptions, Accepted } from './jobs/onboarded/accept.js';
import type { RebuildOptions } from './jobs/onboarded/rebuild.js';
import type { OnboardOptions, Onboarded } from './jobs/onboard.js';
import type { ReportOptions } from './jobs/report.js';
import type { TestOptions, TestResult } from './jobs/test.js';
import type { Comparison } from './model/comparison.js';
import type { Configuration, Selection } from './model/configuration.js';
import type { DriftHistory } from './model/drift-history.js';
import type { Finding } from './model/findings.js';
import type { RenderOptions, ReportFormat } from './reports/formats.js';
import { createRegistry } from './sources/create-registry.js';
import type { Loaded, LoadOptions } from './sources/load.js';
import type { Source } from './sources/read-source.js';

/** Without a registry, the built-in resources and the catalog are known. */
export type Options<Job> = Omit<Job, 'registry'> & { registry?: Registry };

/** One source, or several that are taken as one. */
export type Sources = Source | readonly Source[];

export interface GetOptions extends LoadOptions, Omit<Partial<Selection>, 'mode'> {
  /** Each as `Property=Value`, or the key or its last part, with `*` and `?` as wildcards. */
  where?: readonly string[];
}

async function withRegistry<Given extends { registry?: Registry }>(
  given: Given,
): Promise<Given & { registry: Registry }> {
  return { ...given, registry: given.registry ?? (await createRegistry()) };
}

const joined = (pieces: Iterable<string>): string => [...pieces].join('');

/** Reads sources of any formats as one. */
export async function load(sources: Sources, options: Options<LoadOptions> = {}): Promise<Loaded> {
  return (await import('./sources/load.js')).load(sources, await withRegistry(options));
}

/** All the instances of the sources. */
export async function loadConfiguration(sources: Sources, options: Options<LoadOptions> = {}): Promise<Configuration> {
  return (await load(sources, options)).configuration;
}

/** The instances of a type, as `revdsc get --format json` prints them. */
export async function getInstances(
  sources: Sources,
  type: string,
  given: Options<GetOptions> = {},
): Promise<InstanceJson[]> {
  const { answerOf, instancesJson } = await import('./jobs/get.js');
  const options = await withRegistry(given);
  const loaded = await load(sources, options);
  const { instances } = answerOf(loaded, { ...options, type, conditions: options.where });
  return instancesJson(loaded.configuration, instances);
}

/** The servers, places and types that sources hold, as `revdsc tree --format json` prints them. */
export async function outline(sources: Sources, options: Options<OutlineOptions> = {}): Promise<Outline> {
  return (await import('./jobs/tree.js')).outlineOf(sources, await withRegistry(options));
}

/** Every property that mentions a text, as `revdsc find --format json` prints them. */
export async function findText(sources: Sources, text: string, options: Options<LoadOptions> = {}): Promise<Mention[]> {
  return (await import('./jobs/find.js')).findText(sources, text, await withRegistry(options));
}

/** Writes a script, a snapshot or other formats to a folder: all the files or none. */
export async function exportSources(sources: Sources, options: Options<ExportOptions>): Promise<ExportResult> {
  return (await import('./jobs/export.js')).exportSources(sources, await withRegistry(options));
}

/** Builds one dump, without secrets, in memory. */
export async function importSources(sources: Sources, options: Options<ImportOptions> = {}): Promise<Imported> {
  return (await import('./jobs/import.js')).importSources([sources].flat(), await withRegistry(options));
}

/** Compares two sources. Mappings rename what is in the first. */
export async function diff(
  first: Source,
  second: Source,
  options: Options<Omit<DiffOptions, 'inFirstNames'>> = {},
): Promise<DiffResult> {
  return (await import('./jobs/diff.js')).diff(first, second, await withRegistry(options));
}

/** Compares the whole of two configurations that are loaded already. */
export async function compare(
  from: Configuration,
  to: Configuration,
  options: Pick<CompareOptions, 'ignore' | 'signIn'> = {},
): Promise<Comparison> {
  return (await import('./engine/compare/compare.js')).compare(from, to, options);
}

/** Checks current state against what a desired state names. */
export async function testState(
  sources: Sources,
  desired: Source,
  options: Options<TestOptions> = {},
): Promise<TestResult> {
  return (await import('./jobs/test.js')).testState(sources, desired, await withRegistry(options));
}

/** Brings a dump's file to a desired state, wholly or not at all. No server is changed. */
export async function applyToDump(
  dump: string,
  desired: Source,
  options: Options<ApplyOptions> = {},
): Promise<ApplyResult> {
  return (await import('./jobs/apply.js')).applyToDump(dump, desired, await withRegistry(options));
}

/** Makes current state the desired state, in a folder that is fit to commit. */
export async function onboard(sources: Sources, options: Options<OnboardOptions>): Promise<Onboarded> {
  return (await import('./jobs/onboard.js')).onboard(sources, await withRegistry(options));
}

/** Takes the drift that the rules choose into an onboarded folder's desired state and script. */
export async function acceptDrift(
  folder: string,
  rules: readonly string[],
  options: Options<Omit<AcceptOptions, 'review'>> = {},
): Promise<Accepted> {
  return (await import('./jobs/onboarded/accept.js')).acceptDrift(folder, rules, await withRegistry(options));
}

/** Writes an onboarded folder's script again from its desired state. Returns the files that changed. */
export async function rebuildScript(folder: string, options: Options<RebuildOptions> = {}): Promise<string[]> {
  return (await import('./jobs/onboarded/rebuild.js')).rebuildScript(folder, await withRegistry(options));
}

/** Since when and how often each thing has drifted, by the logs of `monitor`. */
export async function driftHistory(logs: readonly string[]): Promise<DriftHistory> {
  return (await import('./jobs/drift-history.js')).driftHistory(logs);
}

/** Runs every resource's checks. */
export async function checkSources(
  sources: Sources,
  options: Options<Omit<LoadOptions, 'keepGoing'> & CheckFilter> = {},
): Promise<Checked> {
  return (await import('./jobs/check.js')).checkSources(sources, await withRegistry(options));
}

/** The documentation of one environment, as Markdown or HTML. */
export async function report(sources: Sources, options: Options<ReportOptions> = {}): Promise<string> {
  return joined(await (await import('./jobs/report.js')).report(sources, await withRegistry(options)));
}

export async function renderComparison(
  comparison: Comparison,
  format?: ReportFormat,
  options?: RenderOptions,
): Promise<string> {
  return joined(await (await import('./reports/render.js')).renderComparison(comparison, format, options));
}

export async function renderFindings(
  findings: readonly Finding[],
  format?: ReportFormat,
  options?: RenderOptions,
): Promise<string> {
  return joined(await (await import('./reports/render.js')).renderFindings(findings, format, options));
}

/** Tries the rules that every resource keeps on a copy of a dump, and lists those that are broken. */
export async function checkConformance(
  dump: Record<string, unknown>,
  options: Options<ConformanceOptions> = {},
): Promise<ConformanceResult> {
  const { registry, ...which } = await withRegistry(options);
  return (await import('./engine/conformance/conformance.js')).checkConformance(registry, dump, which);
}
