// Puts what was read into a dump's tables.
import type { Session } from '../../engine/session.js';
import { ensureRows, removeRows, rowIdentity } from '../../engine/tables.js';
import { keyText, sameName } from '../../model/canonical.js';
import type { Gap } from '../../model/configuration.js';
import type { Dump, DumpNode } from '../../model/environment.js';
import { groupBy } from '../../model/groups.js';
import { own } from '../../model/values.js';
import type { Outcome } from './read.js';

export function ensureNode(dump: Dump, name: string): DumpNode {
  const nodes = (dump.nodes ??= []);
  return nodes.find((node) => sameName(node.name, name)) ?? nodes[nodes.push({ name }) - 1]!;
}

function recordTable(session: Session, outcomes: readonly Outcome[]): void {
  const { dump } = session.environment;
  const { schema, node: nodeName } = outcomes[0]!;
  const existing = session.stores().find((store) => store.schema === schema && !store.resource);
  const node = nodeName === null ? existing?.node : ensureNode(dump, nodeName);
  const place = { type: schema.name, ...(nodeName !== null && { node: node!.name }) };
  const gaps: Gap[] = dump.gaps ?? [];
  if (!own((node ?? dump).resources ?? {}, schema.name)) gaps.push({ ...place, reason: 'only some were asked for' });

  const context = session.writingContext({ schema, node });
  const rows = ensureRows(context);
  // What could not be read now must not pass for current with an older row.
  const named = outcomes.flatMap(({ given, state }) => (state ? [given, state] : [given]));
  removeRows(context, new Set(named.map((values) => rowIdentity(schema, values))));
  const states = new Map(
    outcomes.flatMap(({ state }) => (state ? [[rowIdentity(schema, state), state] as const] : [])),
  );
  for (const state of states.values()) rows.push(state);

  const property = schema.keys[0]!.name;
  const gapOf = ({ given, failure }: Outcome): Gap => ({
    ...place,
    where: { property, value: keyText(given[property]) },
    reason: failure ?? '',
  });
  const subjectOf = ({ type, node, where }: Gap): string => JSON.stringify([type, node, where]).toLowerCase();
  const renewed = new Set(outcomes.map((outcome) => subjectOf(gapOf(outcome))));
  // With more keys, an older gap may be that of another instance.
  const kept = gaps.filter((gap) => schema.keys.length > 1 || !renewed.has(subjectOf(gap)));
  const all = [...kept, ...outcomes.filter(({ state }) => !state).map(gapOf)];
  if (all.length > 0) dump.gaps = [...new Map(all.map((gap) => [subjectOf(gap) + gap.reason, gap])).values()];
  else delete dump.gaps;
}

/** A row replaces the one with its key. An instance that is absent keeps a row that says so, as the table is partial. */
export function record(session: Session, outcomes: readonly Outcome[]): void {
  const known = outcomes.filter(({ schema }) => !schema.inferred);
  for (const table of groupBy(known, ({ schema, node }) => `${schema.name}\0${node}`).values())
    recordTable(session, table);
}
