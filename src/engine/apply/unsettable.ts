import { describeInstance, type Configuration } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { Diagnostics } from '../../model/problems.js';
import { holdsAnything } from '../../model/unmodelled.js';
import { ConfigurationBuilder } from '../builder.js';
import { NODE_TYPE, Sources, withUnmodelled } from '../capture-unmodelled.js';
import { capture } from '../capture.js';
import { compare, type CompareOptions } from '../compare/compare.js';
import { Session } from '../session.js';

/** Warns of desired settings that no resource models. `apply` cannot set them, so `test` will go on reporting them. */
export function warnOfUnsettable(
  { environment, registry, diagnostics }: Session,
  desired: Configuration,
  rules: CompareOptions,
): void {
  const asked = { ...desired, instances: desired.instances.filter(holdsAnything) };
  if (asked.instances.length === 0) return;
  const quiet = new Diagnostics();
  const [session, builder, sources] = [
    new Session(environment, registry, quiet),
    new ConfigurationBuilder(quiet),
    new Sources(),
  ];
  const types = new Set(asked.instances.map(({ schema }) => schema));
  const hasOnlyServers = [...types].every(({ name }) => name === NODE_TYPE);
  capture(session, builder, { sources, stores: hasOnlyServers ? [] : undefined });
  const current = withUnmodelled(builder.build(), hasOnlyServers ? undefined : { session, sources, dumps: [] });
  const { changes } = compare(current, asked, { ...rules, partial: true, differencesOf: () => [] });
  for (const { type, to, properties } of changes.filter(({ unmodelled }) => unmodelled)) {
    const fields = [...new Set(properties.map(({ path }) => rootOf(path)))].join(', ');
    const message = `${describeInstance(to!)} ${fields ? `differs in ${fields}` : 'is missing'}, which no resource can set; do that by hand`;
    diagnostics.warnOnce(`unsettable ${type}`, message);
  }
}
