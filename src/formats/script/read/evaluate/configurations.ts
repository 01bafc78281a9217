import { sameName } from '../../../../model/canonical.js';
import type { DocumentRow } from '../../../../model/configuration.js';
import { checksumOf } from '../../../conditions.js';
import { LCM_TYPE } from '../../../mof/settings.js';
import { allEntries } from '../syntax/plain.js';
import type { Block, Command, ConfigurationSyntax, NodeSyntax, ScriptBlock } from '../syntax/tree.js';
import { bind, defineParameters, runBody, signatureOf, type Bound } from './calls.js';
import { scalarText } from './convert.js';
import { Code, Nested, Table, Unknown, attempt, collapsed, isNull, itemsOf, type Datum } from './data.js';
import { settle, tableOf } from './expressions.js';
import { literal } from './kept-expressions.js';
import { Scope, type Run } from './run.js';
import { dependencyNames, instanceName, propertyValue, rowOf } from './rows.js';

/** The parameters that PowerShell gives every configuration, before its own. */
const COMMON_PARAMETERS = ['instancename', 'dependson', 'psdscrunascredential', 'outputpath', 'configurationdata'];

function addRow(run: Run, row: DocumentRow): void {
  run.rows.push(row);
  if (isSetting(run, row.type)) run.settings.add(row);
  run.spend(15 + run.enclosingFlows.length + run.possibleJumps.length);
  for (const flow of run.enclosingFlows) flow.rows.set(row, flow.condition);
  for (const { flow, condition } of run.possibleJumps) flow.rows.set(row, `not ${condition}`);
}

/** A resource without an instance name parses as a command, and so shows up in the output of its node or configuration. */
function readBody(run: Run, { parameters, body }: ScriptBlock, bound: Bound | undefined): void {
  const output: Datum[] = [];
  defineParameters(run, parameters, bound);
  runBody(run, body, output);
  for (const item of output) {
    if (item instanceof Code) run.fail('this block has no resource type and name before it', item.script.start);
    // A command without a hyphen may be a composite resource of some module.
    if (item instanceof Unknown && item.at !== undefined && /^\(\w+[\s)]/.test(item.text))
      run.noteUnresolvedFlow('code', item.at);
    if (item instanceof Nested) run.fail(`this ${item.type} has no name`, item.at);
  }
}

/** Gives each node what the entry named `*` has, as the compiler does. */
function defineData(run: Run, data: Table | undefined): void {
  if (!data) return run.scope.define('ConfigurationData', new Unknown('$ConfigurationData'));
  const written = data.get('AllNodes');
  const isDefault = (node: Datum): node is Table => node instanceof Table && node.get('NodeName') === '*';
  const defaults = itemsOf(written).find(isDefault);
  const nodes = itemsOf(written ?? undefined).filter((node) => !isDefault(node));
  run.spend(nodes.length);
  for (const node of nodes) {
    if (!defaults || !(node instanceof Table)) continue;
    for (const { name, value } of run.entriesOf(defaults))
      if (node.get(name) === undefined) node.cell(name).value = value;
  }
  data.cell('AllNodes').value = nodes;
  run.scope.define('ConfigurationData', data);
  run.scope.define('AllNodes', nodes);
}

/** Reads a configuration. `bound` is missing if the script never calls it, and its parameters are then unknown. */
export function readConfiguration(
  run: Run,
  configuration: ConfigurationSyntax,
  bound?: Bound,
  at = configuration.start,
): void {
  run.configurationsRead.add(configuration);
  const { catching, possibleJumps, isMeta } = run;
  const isOutermost = run.configurationDepth === 0;
  run.inScope(new Scope(run.scope, configuration.script), () => {
    if (isOutermost) {
      defineData(run, run.surroundings.configurationData(bound?.named.get('configurationdata'), at));
      // Where something is thrown no MOF is made, whatever catches it.
      Object.assign(run, {
        catching: 0,
        possibleJumps: possibleJumps.filter(({ jumpTaken }) => jumpTaken.word !== 'throw'),
      });
    }
    run.isMeta ||= configuration.isMeta;
    run.configurationDepth++;
    try {
      readBody(run, configuration.script, bound);
    } finally {
      run.configurationDepth--;
      run.isMeta = isMeta;
      if (isOutermost) Object.assign(run, { catching, possibleJumps });
    }
  });
}

/** A configuration that is used as a resource gives its own resources, named as the compiler names them. */
function readComposite(run: Run, configuration: ConfigurationSyntax, bound: Bound, name: string, at: number): void {
  const first = run.rows.length;
  readConfiguration(run, configuration, bound, at);
  const parts = run.rows.slice(first);
  const id = `[${configuration.name}]${name}`;
  const needs = dependencyNames(run, bound.named.get('dependson'), at);
  const runAs = bound.named.get('psdscrunascredential');
  run.spend(parts.length * (1 + needs.length));
  expandComposites(run, parts);
  for (const row of parts) {
    row.name = `${row.name}::${id}`;
    row.dependsOn = [...(row.dependsOn ?? []).map((need) => `${need}::${id}`), ...needs];
    if (!isNull(runAs) && !Object.keys(row.properties).some((key) => key.toLowerCase() === 'psdscrunascredential'))
      row.properties = {
        ...row.properties,
        PsDscRunAsCredential: propertyValue(run, runAs, { type: row.type, name, at }, 'PsDscRunAsCredential'),
      };
  }
  run.composites.set(`${run.node}\0${id}`.toLowerCase(), parts);
}

/** To depend on a configuration that is used as a resource is to depend on all of its resources. */
export function expandComposites(run: Run, rows: DocumentRow[]): void {
  if (run.composites.size === 0) return;
  for (const row of rows) {
    row.dependsOn &&= row.dependsOn.flatMap((need) => {
      const parts = run.composites.get(`${row.node}\0${need}`.toLowerCase());
      run.spend(parts?.length ?? 1);
      return parts?.map(({ type, name }) => `[${type}]${name}`) ?? need;
    });
  }
}

export function callConfiguration(run: Run, configuration: ConfigurationSyntax, command: Command): void {
  const { names, ...rest } = signatureOf(configuration.script.parameters);
  const bound = attempt(() =>
    bind(run, command.arguments, { names: [...COMMON_PARAMETERS, ...names], ...rest, positions: undefined }),
  );
  if (run.configurationDepth === 0 || !bound) return readConfiguration(run, configuration, bound, command.start);
  readComposite(run, configuration, bound, instanceName(run, bound.named.get('instancename')), command.start);
}

/** A configuration is often named after the one resource that it holds, so a block of that name need not be a use of it. */
function compositeFor(run: Run, block: Block): ConfigurationSyntax | undefined {
  const { type, start } = block;
  const defined = run.scope.findFunction(type.toLowerCase()) ?? run.surroundings.composite(type);
  if (defined?.kind !== 'configuration' || (defined.start < start && start < defined.end)) return undefined;
  const names = new Set([...COMMON_PARAMETERS, ...defined.script.parameters.map(({ variable }) => variable.name)]);
  return allEntries(block).every(({ key }) => typeof key !== 'string' || names.has(key.toLowerCase()))
    ? defined
    : undefined;
}

/** Whether a block of this type, which may do without a name, is for the Local Configuration Manager. */
export function isSetting(run: Run, type: string): boolean {
  return run.isMeta || (type.length === LCM_TYPE.length && sameName(type, LCM_TYPE));
}

export function readBlock(run: Run, block: Block): void {
  run.readAt.set(block, run.steps);
  const name = block.name ? instanceName(run, settle(run, block.name)) : '';
  const composite = compositeFor(run, block);
  if (!composite) return addRow(run, rowOf(run, block, name));
  const entries = tableOf(run, allEntries(block)).entries();
  const named = new Map(entries.map((cell) => [cell.name.toLowerCase(), cell.value]));
  readComposite(run, composite, { named, rest: [] }, name, block.start);
}

const dataByNode = new WeakMap<Datum[], Map<string, Table>>();

function dataOfNode(run: Run, name: string): Datum {
  const nodes = run.scope.find({ name: 'allnodes', scope: '' })?.value;
  const bare = Table.of([{ name: 'NodeName', value: name }]);
  if (!Array.isArray(nodes)) return Object.assign(bare, { isPartial: true });
  if (!dataByNode.has(nodes)) {
    const tables = nodes.filter((node) => node instanceof Table);
    dataByNode.set(
      nodes,
      new Map(tables.map((node) => [attempt(() => scalarText(node.get('NodeName')))?.toLowerCase() ?? '', node])),
    );
  }
  return dataByNode.get(nodes)!.get(name.toLowerCase()) ?? bare;
}

export function readNode(run: Run, syntax: NodeSyntax): void {
  run.readAt.set(syntax, run.steps);
  const outer = run.node;
  const names = itemsOf(settle(run, syntax.names))
    .flatMap(itemsOf)
    .filter((name) => !isNull(name) && name !== '');
  if (names.length === 0) run.warn('no node', 'this Node names no server, so none of its blocks is read', syntax.start);
  const selected = attempt(() => names.map((name) => dataOfNode(run, scalarText(name))));
  for (const written of names) {
    const name = attempt(() => scalarText(written));
    // A node within a node counts only if it is the same one.
    if (outer !== null && name !== undefined && name.toLowerCase() !== outer.toLowerCase()) continue;
    run.countPass(syntax);
    const scope = new Scope(run.scope, syntax.script);
    scope.define('Node', name === undefined ? new Unknown('$Node') : dataOfNode(run, name));
    scope.define('NodeName', written);
    if (selected) scope.define('SelectedNodes', collapsed(selected));
    const read = (): void => run.inScope(scope, () => readBody(run, syntax.script, { named: new Map(), rest: [] }));
    run.node = name ?? outer;
    try {
      if (name === undefined)
        run.underFlow(run.noteUnresolvedFlow('node', syntax.start, checksumOf(literal(run, written))), read);
      else {
        run.nodes.add(name);
        read();
      }
    } finally {
      run.node = outer;
    }
  }
}
