// Holds every server to one baseline, by giving each its own copy of it.
import type { Comparison } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import type { Fleet, Outcome } from '../../model/fleet.js';
import { RevdscError } from '../../model/problems.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { makeInstance } from '../builder.js';
import { NODE_TYPE } from '../capture-unmodelled.js';
import { Scope, type ScopeOptions } from '../compare/scope.js';

/** A baseline for all servers, in which `copies` has, for each instance that is tested on every one, its copies. */
export interface SpreadBaseline {
  configuration: Configuration;
  copies: Instance[][];
}

/** Whether each server has instances of a type. Where its schema does not say, the sources show where they keep them. */
function perServerTest(current: Configuration, baseline: Configuration): (type: string) => boolean {
  const places = current.collected ?? current.instances.map(({ schema, node }) => ({ type: schema.name, node }));
  const onServers = new Set(places.flatMap(({ type, node }) => (node === null ? [] : type)));
  const anywhere = new Set(places.map(({ type }) => type));
  const scopes = new Map<string, string | undefined>();
  for (const { instances } of [baseline, current])
    for (const { schema } of instances) scopes.set(schema.name, schema.traits.scope);
  return (type) => (scopes.get(type) ? scopes.get(type) === 'node' : onServers.has(type) || !anywhere.has(type));
}

/** Puts what belongs to a server, and names none, on this one. */
export function withLooseRowsOn(node: string, current: Configuration, baseline: Configuration): Configuration {
  const isPerServer = perServerTest(current, baseline);
  const isLoose = (type: string, on: string | null): boolean => on === null && isPerServer(type);
  return {
    ...current,
    nodes: current.nodes.some(({ name }) => name === node) ? current.nodes : [...current.nodes, { name: node }],
    collected: current.collected?.map((part) => (isLoose(part.type, part.node) ? { ...part, node } : part)),
    instances: current.instances.map((one) => (isLoose(one.schema.name, one.node) ? { ...one, node } : one)),
  };
}

export function spreadBaseline(baseline: Configuration, current: Configuration): SpreadBaseline {
  if (baseline.nodes.length > 1) {
    const names = baseline.nodes.map(({ name }) => name).join(', ');
    throw new RevdscError(`--each-node takes a baseline with one node or none, but this one has ${names}`);
  }
  const servers = current.nodes.map(({ name }) => name);
  const isPerServer = perServerTest(current, baseline);
  const spread = <Part extends { type: string; node: string | null }>(part: Part): Part[] =>
    isPerServer(part.type) ? servers.map((node) => ({ ...part, node })) : [{ ...part, node: null }];

  const copies: Instance[][] = [];
  const instances = baseline.instances.flatMap((instance) => {
    const { schema, node, unmodelled } = instance;
    if (isUnmodelled(instance) && schema.name === NODE_TYPE)
      return servers.map((Name) => makeInstance(schema, null, { Name }, { unmodelled }));
    if (isUnmodelled(instance) ? node === null : !isPerServer(schema.name)) return { ...instance, node: null };
    const each = servers.map((server) => ({ ...instance, node: server }));
    if (!isUnmodelled(instance)) copies.push(each);
    return each;
  });
  const configuration = {
    ...baseline,
    nodes: current.nodes,
    collected: baseline.collected?.flatMap(spread),
    searched: baseline.searched?.flatMap((part) => (part.node === null ? part : spread(part))),
    gaps: baseline.gaps.map(({ node: _, ...gap }) => gap),
    instances,
  };
  return { configuration, copies };
}

export function fleetOf(comparison: Comparison, { configuration, copies }: SpreadBaseline, rules: ScopeOptions): Fleet {
  const slotOf = ({ schema, identity, node }: Instance): string => `${schema.name}\0${identity}\0${node}`;
  const gaps = comparison.uncompared.filter(({ cause }) => cause === 'not-collected');
  const faults = new Map<string, Outcome>([
    ...gaps.flatMap(({ instances }) => instances.map((one) => [slotOf(one), 'uncompared'] as const)),
    ...comparison.changes.flatMap(({ to, change }) => (to ? [[slotOf(to), change] as const] : [])),
  ]);
  const scope = new Scope(rules);
  const settings = copies.map((each) => ({
    type: each[0]!.schema.name,
    key: each[0]!.key,
    outcomes: each.map((one) => faults.get(slotOf(one)) ?? (scope.hides([undefined, one]) ? 'skipped' : 'pass')),
  }));

  const drifting = new Set(comparison.changes.map(({ type, key, node }) => (type === NODE_TYPE ? key : node)));
  const lacking = new Set(gaps.map(({ node }) => node));
  const nodes = configuration.nodes.map(({ name }, at) => {
    const [drifts, incomplete] = [drifting.has(name), lacking.has(name)];
    const isTested = settings.some(({ outcomes }) => outcomes[at] !== 'skipped');
    return { name, passes: isTested && !drifts && !incomplete, drifts, incomplete };
  });
  return { nodes, settings };
}
