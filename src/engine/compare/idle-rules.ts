// A rule that matches nothing is probably misspelt.
import { distance } from 'fastest-levenshtein';
import type { Change } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { globIndex, globMatcher } from '../../model/globs.js';
import { groupBy, memoised } from '../../model/groups.js';
import { itemPaths, partsOf } from '../../model/list-items.js';
import type { Diagnostics } from '../../model/problems.js';
import { RULE_FORMS, readingsOf, type Rule } from './ignore.js';

const LONGEST_COMPARED = 200;

/** How far a part of a rule is from the nearest of some texts: 0 if it matches one, and 1 if they have nothing in common. */
function gapFinder(glob = '*'): (texts: string[]) => number {
  const matches = globMatcher(glob);
  const wanted = glob.replaceAll('*', '').toLowerCase().slice(0, LONGEST_COMPARED);
  const gapTo = (text: string): number =>
    distance(wanted, text.toLowerCase().slice(0, LONGEST_COMPARED)) / Math.max(wanted.length, text.length, 1);
  return (texts) => (texts.some(matches) ? 0 : Math.min(...texts.map(gapTo)));
}

/** The rule for the difference that is nearest to what a rule names, in as much detail as that has. */
export function nearestRule(text: string, changes: readonly Change[]): string | undefined {
  const rule = readingsOf(text).at(-1)!;
  const [toType, toKey, toNode, toPath] = [rule.type, rule.key, rule.node, rule.path].map(gapFinder);
  let nearest: string | undefined;
  let least = Infinity;
  for (const { type, key, node, from, to, properties } of changes) {
    const gap = toType!([type]) + toKey!([key, ...key.split('|')]) + toNode!([node ?? '']);
    if (gap >= least) continue;
    const parts = rule.path?.includes('[')
      ? properties.flatMap((one) => partsOf((from ?? to)!.schema, one))
      : properties;
    for (const path of rule.path && parts.length > 0 ? parts.map((part) => part.path) : ['']) {
      const whole = gap + toPath!([path]);
      if (whole >= least) continue;
      least = whole;
      nearest = `${type}${path && `.${path}`}/${key}${rule.node && node ? ` on ${node}` : ''}`;
    }
  }
  return nearest;
}

const matcherOf = memoised(globMatcher);

function hasPath({ schema, properties, unmodelled = [] }: Instance, path: string): boolean {
  const names = [
    ...schema.properties.map(({ name }) => name),
    ...Object.keys(properties),
    ...unmodelled.flatMap((part) => part.names().map(rootOf)),
  ].filter(matcherOf(rootOf(path)));
  const [itemPath] = /^[^.[]*\[[^\]]*\]/.exec(path) ?? [];
  return names.some((name) => {
    if (!itemPath) return true;
    const items = properties[name];
    if (!Array.isArray(items)) return !schema.find(name);
    return items.map(itemPaths(schema.property(name), name, items)).some(matcherOf(itemPath));
  });
}

const fitsInstance = ({ node, path }: Rule, instance: Instance): boolean =>
  (!node || (instance.node !== null && matcherOf(node)(instance.node))) && (!path || hasPath(instance, path));

/** Warns of each ignore rule that matches nothing in any source. `changes` are the differences that are left. */
export function warnOfIdleRules(
  texts: readonly string[],
  sources: readonly Configuration[],
  diagnostics: Diagnostics,
  changes: readonly Change[] = [],
): void {
  if (texts.length === 0) return;
  const idle = new Set(texts);
  const rules = [...idle].flatMap((text) => readingsOf(text));
  const everything = sources.flatMap(({ instances }) => instances);
  for (const [type, instances] of groupBy(everything, ({ schema }) => schema.name)) {
    const ofType = rules.filter((rule) => idle.has(rule.text) && matcherOf(rule.type)(type));
    const waiting = groupBy(ofType, ({ key }) => key);
    const keysFor = globIndex([...waiting.keys()], (key) => key);
    for (const instance of instances) {
      for (const key of keysFor(instance.key)) {
        const candidates = waiting.get(key)!;
        for (const rule of candidates) if (fitsInstance(rule, instance)) idle.delete(rule.text);
        waiting.set(
          key,
          candidates.filter(({ text }) => idle.has(text)),
        );
      }
    }
  }
  for (const text of idle) {
    const nearest = nearestRule(text, changes);
    const advice = nearest ? `the nearest difference is ${nearest}` : `a rule is ${RULE_FORMS}`;
    diagnostics.warn(`--ignore ${text} matches nothing; ${advice}`);
  }
}
