// The public API, which docs/api.md describes. What is exported here must keep working in later releases.
export * from './api.js';
export * from './kit.js';
export { Registry } from './engine/registry.js';
export { Input } from './io/input.js';
export { hasDifferences } from './model/comparison.js';
export { Diagnostics, formatProblem } from './model/problems.js';
export { createRegistry, type RegistryOptions } from './sources/create-registry.js';

export type { ConformanceOptions, ConformanceResult } from './engine/conformance/conformance.js';
export type { ApplyOptions, ApplyResult } from './jobs/apply.js';
export type { CheckFilter, Checked } from './jobs/check.js';
export type { DiffOptions, DiffResult } from './jobs/diff.js';
export type { ExportFormat, ExportOptions, ExportResult } from './jobs/export.js';
export type { InstanceJson } from './jobs/get.js';
export type { ImportOptions, Imported } from './jobs/import.js';
export type { OnboardOptions, Onboarded } from './jobs/onboard.js';
export type { ReportOptions } from './jobs/report.js';
export type { TestOptions, TestResult } from './jobs/test.js';
export type { Outline, OutlineOptions } from './jobs/tree.js';
export type { Change, Comparison, Mapping } from './model/comparison.js';
export type { Configuration, Instance, NodeFacts, Selection } from './model/configuration.js';
export type { Environment } from './model/environment.js';
export type { RenderOptions, ReportFormat } from './reports/formats.js';
export type { Mention } from './reports/mentions.js';
export type { Loaded, LoadOptions } from './sources/load.js';
export type { Source } from './sources/read-source.js';
