// What a desired state says besides its instances: its servers, and what it has and has not looked at.
import { isAbsent, type Configuration } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import { RevdscError } from '../../model/problems.js';
import type { JsonObject } from '../../model/values.js';
import type { Session } from '../session.js';
import { ensureRows } from '../tables.js';
import { gapId } from './round-trip.js';
import type { Placer } from './placer.js';
import { runSet, wholeRequest } from '../call-resource.js';

/** An export may list what is not there, such as features that are not installed. No change stands for that. */
function recordAbsences(session: Session, placer: Placer, { instances }: Configuration): void {
  const unknown = instances.filter((one) => isAbsent(one) && !one.schema.inferred && !placer.wasCollected(one));
  for (const [home, absent] of groupBy(unknown, (instance) => placer.place(instance))) {
    if (!home.resource) {
      const rows = ensureRows(session.writingContext(home));
      if (rows.some((row) => (row as JsonObject).Ensure === 'Absent')) continue;
      for (const instance of absent) rows.push(wholeRequest(instance));
      session.context(home).forget();
      continue;
    }
    try {
      for (const instance of absent) runSet(session, home, wholeRequest(instance));
    } catch (error) {
      // The section is then found not to hold the state exactly.
      if (!(error instanceof RevdscError)) throw error;
    }
  }
}

/** Adds the desired state's nodes, and marks as collected what it says there are none of. It can be run again. */
export function adoptFrame(session: Session, placer: Placer, desired: Configuration, complete: boolean): void {
  for (const { name } of desired.nodes) placer.node(name);
  for (const { type, node } of desired.collected ?? []) {
    const schema = session.registry.find(type);
    if (schema) placer.place({ schema, node });
  }
  if (complete) recordAbsences(session, placer, desired);
}

/** What the desired state does not know of a type stays unknown in a dump that had nothing of that type. */
export function recordGaps(session: Session, placer: Placer, desired: Configuration, reached: Configuration): void {
  const known = new Set(reached.gaps.map(gapId));
  const collected = new Set(reached.collected?.map(({ type }) => type));
  for (const gap of desired.gaps) {
    const schema = session.registry.find(gap.type);
    if (!schema || !collected.has(schema.name) || known.has(gapId(gap))) continue;
    if (!placer.wasCollected({ schema, node: gap.node ?? null }))
      (session.environment.dump.gaps ??= []).push(structuredClone(gap));
  }
}
