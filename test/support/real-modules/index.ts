import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseMof, type MofInstance, type MofValue } from '../../../src/formats/mof/parse.js';
import { scratch } from '../cli.js';
import { REAL_MODULES } from '../needs.js';
import { READING_MOF, compileScripts, pwsh } from '../powershell.js';

/** What `describeWith` is given for a suite that runs the real modules. */
export const NEEDS_REAL_MODULES = ['pwsh', REAL_MODULES];

/** A resource block as the compiled MOF has it. A nested instance or credential has its class under `$class`. */
export type Block = { $class: string; ResourceID: string; DependsOn?: string[]; [property: string]: any };

/** The blocks of each node, in the order in which a node runs them. */
export type Compiled = Record<string, Block[]>;

export type Run = {
  /** The nodes are applied in the order of their keys. */
  nodes: Compiled;
  /** What `Reset-StandIn` builds the environment from. Usually a dump. */
  state: unknown;
  /** `apply` runs Set where Test is false, as a node does. `test` never runs Set, and `set` always does. */
  mode?: 'apply' | 'test' | 'set';
};

export type BlockResult = {
  node: string;
  id: string;
  /** What Test returned at first. */
  before?: boolean;
  /** What Test returned after Set, if Set ran. */
  after?: boolean;
  /** Which function threw and why, such as `Set: The account was not found`. */
  error?: string;
};

/** `initial` and `final` are what `Get-StandInState` returned before the first block and after the last. */
export type RunResult = { blocks: BlockResult[]; initial: any; final: any };

function inDependencyOrder(blocks: Block[]) {
  const byId = new Map(blocks.map((block) => [block.ResourceID.toLowerCase(), block]));
  const ordered = new Set<Block>();
  const visit = (block: Block) => {
    if (ordered.has(block)) return;
    for (const id of block.DependsOn ?? []) visit(byId.get(id.toLowerCase())!);
    ordered.add(block);
  };
  blocks.forEach(visit);
  return [...ordered];
}

/** PowerShell's own MOF reader would lose credentials and empty lists here, as it has no schemas for them. */
function blocksOf(mof: string): Block[] {
  const { instances } = parseMof(mof, 'node.mof');
  const byAlias = new Map(instances.map((instance) => [instance.alias, instance]));
  const plain = (value: MofValue): unknown => {
    if (Array.isArray(value)) return value.map(plain);
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    return objectOf(value.kind === 'alias' ? byAlias.get(value.name)! : value);
  };
  const objectOf = ({ className, properties }: MofInstance) => ({
    $class: className,
    ...Object.fromEntries(properties.flatMap(({ name, value }) => (value === null ? [] : [[name, plain(value)]]))),
  });
  return instances.map(objectOf).filter((block): block is Block => 'ResourceID' in block);
}

/** Compiles scripts in one PowerShell process. */
export function compileBlocks(scripts: string[]): Compiled[] {
  return compileScripts(scripts).map(({ files }) =>
    Object.fromEntries(
      Object.entries(files)
        .filter(([name]) => !name.endsWith('.meta.mof'))
        .map(([name, mof]) => [name.replace(/\.mof$/, ''), inDependencyOrder(blocksOf(mof))]),
    ),
  );
}

/**
 * Runs blocks through the real modules' Test and Set, all in one PowerShell process.
 * `standIns` is the path of a script that plays the environment. `Apply.ps1` says what it must define.
 */
export function runRealModules(standIns: string, runs: Run[]): RunResult[] {
  const folder = scratch({ 'runs.json': runs });
  const { status, stdout, stderr } = pwsh(
    ['-File', join(import.meta.dirname, 'Apply.ps1'), resolve(standIns), folder],
    READING_MOF,
  );
  if (status !== 0 || stderr) throw new Error(`PowerShell ended with ${status}:\n${stderr}${stdout}`);
  return JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
}

/** The blocks that threw, or whose first Test was not `expected`, or that still test false after Set. */
export function faults({ blocks }: RunResult, expected?: boolean) {
  return blocks.flatMap(({ id, before, after, error }) => {
    if (error) return [`${id} threw in ${error}`];
    if (expected !== undefined && before !== expected) return [`${id} tests ${before} at first`];
    return after === false ? [`${id} tests false after Set`] : [];
  });
}
