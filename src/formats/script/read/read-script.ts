import type { Input } from '../../../io/input.js';
import { sameName } from '../../../model/canonical.js';
import type { ConfigurationDocument, DocumentRow } from '../../../model/configuration.js';
import { groupBy, memoised } from '../../../model/groups.js';
import { isAnotherModules } from '../../../model/other-modules.js';
import type { TypeSchema } from '../../../model/schema.js';
import { ownInAnyCase, setOwn } from '../../../model/values.js';
import type { ReadContext } from '../../format.js';
import { WINDOWS_MODULE } from '../../module/versions.js';
import { moduleOfWindowsType, windowsModuleOf, withWindowsModule } from '../../module/windows-resources.js';
import { LCM_TYPE } from '../../mof/settings.js';
import { recordedAssets, withProvenance } from '../../provenance.js';
import { Composites } from './composites.js';
import { dataEntriesOf } from './data-entries.js';
import { DataFiles } from './data-files.js';
import { DotSources } from './dot-sources.js';
import { defineParameters } from './evaluate/calls.js';
import { expandComposites, readConfiguration } from './evaluate/configurations.js';
import type { Table } from './evaluate/data.js';
import { commandName, effectsOf } from './evaluate/effects.js';
import { JumpTaken, Run, type Surroundings } from './evaluate/run.js';
import { INTERPRETER, executeAll } from './evaluate/statements.js';
import { gapsOf, warnOfUnresolvedFlows } from './report-unresolved.js';
import { rowsWithSettings } from './settings.js';
import { Source } from './syntax/source.js';
import { parseScript, type ParsedScript } from './syntax/statements.js';
import { walk, type ConfigurationSyntax } from './syntax/tree.js';
import { OrganizationFacts } from './organization.js';

function untilLeft(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof JumpTaken)) throw error;
  }
}

/** The configurations that no other one holds or uses as a resource. */
function outermost(configurations: ConfigurationSyntax[]): ConfigurationSyntax[] {
  if (configurations.length < 2) return configurations;
  const used = new Set<string>();
  for (const { script, name } of configurations) {
    walk(script, (part) => {
      const inner = part.kind === 'block' ? part.type : part.kind === 'configuration' ? part.name : undefined;
      const called = part.kind === 'command' && part.name.kind === 'constant' ? String(part.name.value) : undefined;
      const other = (inner ?? called)?.toLowerCase();
      if (other !== undefined && other !== name.toLowerCase()) used.add(other);
      return part.kind !== 'configuration';
    });
  }
  const unused = configurations.filter(({ name }) => !used.has(name.toLowerCase()));
  return unused.length > 0 ? unused : configurations;
}

/**
 * Follows the script from the top, then reads the configurations that it did not reach. Where it compiles one, another
 * that it never names is no part of what it applies.
 */
function evaluateScript(run: Run, parsed: ParsedScript, dotSources: DotSources): ConfigurationSyntax[] {
  const { script } = parsed;
  untilLeft(() => {
    defineParameters(run, script.parameters, undefined);
    executeAll(run, script.body, []);
  });
  run.possibleJumps = [];
  const files = [parsed, ...dotSources.parsed.values()];
  const configurations = files.flatMap((file) => file.configurations);
  for (const configuration of configurations) run.scope.functions.set(configuration.name.toLowerCase(), configuration);
  const compiled = [...run.configurationsRead].filter(({ isMeta }) => !isMeta);
  let named: Set<string | undefined> | undefined;
  const isPassedOver = ({ name }: ConfigurationSyntax): boolean => {
    if (compiled.length === 0) return false;
    named ??= new Set(files.flatMap((file) => effectsOf(file.script).commands.map(commandName)));
    return !named.has(name.toLowerCase()) || compiled.some((other) => sameName(other.name, name));
  };
  const mains = outermost(configurations);
  for (const configuration of mains) {
    if (run.configurationsRead.has(configuration)) continue;
    if (!isPassedOver(configuration)) untilLeft(() => readConfiguration(run, configuration));
    else
      run.warn(
        'not compiled',
        'the script compiles another configuration, so this one is not read',
        configuration.start,
      );
  }
  expandComposites(run, run.rows);
  return [...mains.filter((configuration) => run.configurationsRead.has(configuration)), ...compiled];
}

function hasBlock({ script }: ParsedScript, isOfType: (type: string) => boolean): boolean {
  let found = false;
  walk(script, (part) => {
    if (part.kind !== 'block') return !found;
    found ||= part.name !== undefined && isOfType(part.type);
    return false;
  });
  return found;
}

/** The compiler gives the blocks outside any Node to localhost. If no Node has a name, they stay fit for any server. */
function placeLooseRows({ rows, nodes, unresolvedFlows }: Run): void {
  if (nodes.size === 0) {
    if (rows.length > 0) nodes.add('localhost');
    return;
  }
  const onOpenNodes = new Set(
    [...unresolvedFlows.values()].flatMap((flow) => (flow.kind === 'node' ? [...flow.rows.keys()] : [])),
  );
  for (const row of rows) if (row.node === null && !onOpenNodes.has(row)) nodes.add((row.node = 'localhost'));
}

/** Windows' own types need no import. Any other that the catalog lacks is from the one imported module that no known type accounts for. */
function attributeModules({ imports, surroundings, versions }: Run, rows: DocumentRow[]): void {
  const types: ReadContext['types'] & {
    declaredIn?(modules: readonly string[], type: string, versions: Run['versions']): TypeSchema | undefined;
  } = surroundings.context.types;
  const modules = [...new Set(imports.map(({ name }) => name))];
  const schemas = new Map(
    [...groupBy(rows, ({ type }) => type)].map(([type, ofType]) => {
      const schema = types.declaredIn?.(modules, type, versions) ?? types.find(type, versions);
      return [type, schema && !isAnotherModules(schema, modules, ofType) ? schema : undefined];
    }),
  );
  const accounted = new Set([...schemas.values()].map((schema) => schema?.module.name.toLowerCase()));
  const others = modules.filter((name) => !sameName(name, WINDOWS_MODULE));
  const candidates = others.length > 1 ? others.filter((name) => !accounted.has(name.toLowerCase())) : others;
  const windows = windowsModuleOf(types.platforms);
  const moduleOf = memoised((type: string) => {
    const known = schemas.get(type)?.module.name;
    if (known !== undefined && modules.some((name) => sameName(name, known))) return known;
    return (
      moduleOfWindowsType(type, modules, windows) ?? known ?? (candidates.length === 1 ? candidates[0] : undefined)
    );
  });
  for (const row of rows) row.module = moduleOf(row.type);
}

export interface ScriptReading {
  /** Undefined if the script defines no configuration. */
  document?: ConfigurationDocument;
  /** The real paths of the scripts that were read as a part of it. */
  included: string[];
}

/** Reads a DSC script without running any of it. */
export function readScript(input: Input, context: ReadContext): ScriptReading {
  const file = input.name;
  const text = input.text();
  const source = new Source(file, text);
  const parsed = parseScript(source);

  const blank = { file, rows: [] };
  const recorded = withProvenance(blank, text);
  const dataFiles = new DataFiles(input, source, context, recorded !== blank);
  const dotSources = new DotSources(input, source, context.diagnostics);
  const organization = new OrganizationFacts(context);
  const composites = new Composites(input, source, context);
  const isUnknown = (type: string): boolean => !sameName(type, LCM_TYPE) && !context.types.find(type, run.versions);
  let data: Table | undefined;
  const surroundings: Surroundings = {
    context,
    assets: recordedAssets(text, file),
    isWrittenByRevdsc: recorded !== blank,
    configurationData: (passed, at) =>
      (data = organization.noteData(dataFiles.configurationData(passed, at, () => hasBlock(parsed, isUnknown)))),
    composite: (type) => (isUnknown(type) ? composites.find(type, run.imports) : undefined),
    assigned: (variable, value) => organization.assigned(variable, value),
    dataFile: (path) => dataFiles.dataFile(path),
    script: (path, at) => dotSources.follow(path, at, run.configurationDepth > 0)?.script,
  };
  const run: Run = new Run(source, surroundings, INTERPRETER);
  const schemaVersions: Record<string, string> = {};
  for (const platform of context.types.platforms ?? []) Object.assign(schemaVersions, platform.exportedWith?.(text));
  Object.assign(run.versions, schemaVersions, recorded.schemaVersions);
  const mains = evaluateScript(run, parsed, dotSources);
  const unseen = [...run.unresolvedFlows.values()].find(({ kind }) => kind === 'code');
  if (unseen && run.rows.length === 0)
    source.fail(
      'this runs code that cannot be found beside the script, and the script has no blocks of its own',
      unseen.at,
    );
  if (mains.length === 0) return { included: [] };
  placeLooseRows(run);
  const rows = rowsWithSettings(run);
  attributeModules(run, rows);
  warnOfUnresolvedFlows(run);
  const moduleVersions: Record<string, string> = {};
  for (const { name, version } of run.imports) if (version) setOwn(moduleVersions, name, version);
  for (const name in schemaVersions) if (ownInAnyCase(moduleVersions, name)) delete schemaVersions[name];
  const document: ConfigurationDocument = {
    file,
    name: (mains.find(({ isMeta }) => !isMeta) ?? mains[0])?.name || undefined,
    rows,
    nodes: [...run.nodes].map((name) => ({ name })),
    gaps: gapsOf(run, rows),
    keys: { [LCM_TYPE]: [] },
    ...(data && rows.some(({ type }) => isUnknown(type)) && { dataEntries: dataEntriesOf(data) }),
    organization: organization.organizationOf(rows),
    ...(Object.keys(moduleVersions).length > 0 && { moduleVersions }),
    ...(Object.keys(schemaVersions).length > 0 && { schemaVersions }),
    relaxed: true,
  };
  const windows = windowsModuleOf(context.types.platforms);
  return {
    document: withProvenance(withWindowsModule(document, windows), text),
    included: [...dotSources.parsed.keys()],
  };
}
