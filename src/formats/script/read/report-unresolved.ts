import type { DocumentRow, Gap } from '../../../model/configuration.js';
import { addTo } from '../../../model/groups.js';
import { conditionalGaps } from '../../conditions.js';
import type { UnresolvedFlow, Run } from './evaluate/run.js';

const BLOCKS_SHOWN = 12;

const CONSEQUENCES: Record<UnresolvedFlow['kind'], string> = {
  condition:
    'this condition cannot be resolved without running the script. These blocks may not apply, but are read, and an export writes them without it',
  repetition:
    'how often this runs cannot be told without running the script. These blocks are read once, but may stand for any number of instances',
  node: 'the name of this node cannot be resolved without running the script. These blocks are read once, on no node',
  code: 'this runs code that is not in the script, so any blocks that it makes are missing, and what it does to variables is not seen',
};

export function warnOfUnresolvedFlows({ unresolvedFlows, source, surroundings }: Run): void {
  for (const { at, kind, rows } of [...unresolvedFlows.values()].sort((a, b) => a.at - b.at)) {
    if (rows.size === 0 && kind !== 'code') continue;
    const names = [...new Set([...rows.keys()].map(({ type, name }) => `[${type}]${name}`))];
    const more = names.length > BLOCKS_SHOWN ? ` and ${names.length - BLOCKS_SHOWN} more` : '';
    const list = kind === 'code' ? '' : `: ${names.slice(0, BLOCKS_SHOWN).join(', ')}${more}`;
    surroundings.context.diagnostics.warn(CONSEQUENCES[kind] + list, source.place(at));
  }
}

function conditionsByRow(unresolvedFlows: UnresolvedFlow[]): Map<DocumentRow, string[]> {
  // If the whole script has one Node whose name is unknown, it does not matter which server that is.
  const openNodes = new Set(unresolvedFlows.flatMap(({ kind, rows }) => (kind === 'node' ? [...rows.values()] : [])));
  const conditions = new Map<DocumentRow, string[]>();
  for (const { kind, rows } of unresolvedFlows)
    if (kind !== 'node' || openNodes.size > 1) for (const [row, condition] of rows) addTo(conditions, row, condition);
  return conditions;
}

/** Gaps for the resources under unresolved conditions and loops, so that a diff takes them neither for certain nor for absent. */
export function gapsOf(run: Run, rows: DocumentRow[]): Gap[] {
  const open = new Map<string, string>();
  for (const flow of run.unresolvedFlows.values()) {
    if (flow.kind === 'code') for (const { type } of rows) open.set(type, 'the script runs code from elsewhere');
    if (flow.kind !== 'repetition') continue;
    for (const { type } of flow.rows.keys()) open.set(type, 'the script makes them in a loop that cannot be resolved');
  }
  const { context } = run.surroundings;
  const nameOf = (type: string): string => context.types.find(type)?.name ?? type;
  const conditional = conditionalGaps(rows, conditionsByRow([...run.unresolvedFlows.values()]), context);
  return [...[...open].map(([type, reason]) => ({ type: nameOf(type), reason })), ...conditional];
}
