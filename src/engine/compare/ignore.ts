import type { Configuration, Instance } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { globIndex, globMatcher, isLiteral } from '../../model/globs.js';
import { groupBy, memoised } from '../../model/groups.js';
import { RevdscError, type Diagnostics, type Place } from '../../model/problems.js';

// A member's name in brackets may hold slashes, and so may the key.
const RULE = /^(!?)([^./[\]\s]+)(?:\.((?:[^/[]|\[[^\]]*\])+))?(?:\/(.*))?$/s;

const FORMS = 'Type, Type/key, Type.Property or Type.Property/key';

/** One parsed ignore rule. Its type, key and path may have wildcards. */
interface Rule {
  text: string;
  negated: boolean;
  type: string;
  key: string;
  path: string | undefined;
}

/** A path and all that it is nested in, as a rule for a property holds for what is inside it too. */
function enclosingPaths(path: string): string[] {
  return [path, ...[...path.matchAll(/\[[^\]]*\]|\./g)].map(({ index }) => path.slice(0, index))];
}

export function parseIgnoreRule(text: string, place?: Place): Rule {
  const [, negated, type, path, key = '*'] = RULE.exec(text) ?? [];
  if (type === undefined) throw new RevdscError(`"${text}" is not an ignore rule; expected ${FORMS}`, place);
  return { text, negated: negated === '!', type, key, path };
}

/** The rules of an ignore file: one a line, with `#` before a comment line. */
export function parseIgnoreFile(text: string, file: string): string[] {
  return text.split(/\r\n|\r|\n/).flatMap((written, index) => {
    const line = written.trim();
    return line === '' || line.startsWith('#') ? [] : parseIgnoreRule(line, { file, line: index + 1 }).text;
  });
}

/** Returns the rule that hides a property's difference or, without a path, an added or removed instance. */
export type IgnoreMatcher = (type: string, key: string, path?: string) => string | undefined;

/**
 * Finds the rules that match among those for one type. Each is looked up by its key or, if that has wildcards,
 * by its path.
 */
function finderOf(rules: readonly Rule[]): (key: string, path: string | undefined) => Rule[] {
  const goesByPath = ({ key, path }: Rule): boolean => path !== undefined && !isLiteral(key);
  const matcherOf = memoised(globMatcher);
  const byKey = globIndex(
    rules.filter((rule) => !goesByPath(rule)),
    ({ key }) => key,
  );
  const byPath = globIndex(rules.filter(goesByPath), ({ path }) => path!);
  const pathsOf = memoised(enclosingPaths);
  const ofPath = memoised((path: string) => pathsOf(path).flatMap(byPath));
  return (key, path) => [
    ...byKey(key).filter((rule) => !rule.path || (path !== undefined && pathsOf(path).some(matcherOf(rule.path)))),
    ...(path === undefined ? [] : ofPath(path).filter((rule) => matcherOf(rule.key)(key))),
  ];
}

/** Rules are `Type[.Property][/key]`. The last that matches decides, and one that starts with `!` shows again. */
export function ignoreMatcher(texts: readonly string[]): IgnoreMatcher {
  if (texts.length === 0) return () => undefined;
  const rules = texts.map((text) => parseIgnoreRule(text));
  const positions = new Map(rules.map((rule, position) => [rule, position]));
  const byType = globIndex(rules, ({ type }) => type);
  const finderFor = memoised((type: string) => finderOf(byType(type)));
  return (type, key, path) => {
    const last = finderFor(type)(key, path).reduce((most, rule) => Math.max(most, positions.get(rule)!), -1);
    return rules[last]?.negated ? undefined : rules[last]?.text;
  };
}

/** Warns of an ignore rule that matches nothing in any source, as it is probably misspelt. */
export function warnOfIdleRules(
  texts: readonly string[],
  sources: readonly Configuration[],
  diagnostics: Diagnostics,
): void {
  if (texts.length === 0) return;
  const idle = new Set(texts.map((text) => parseIgnoreRule(text)));
  const matcherOf = memoised(globMatcher);
  const names = ({ schema, properties, unmodelled = [] }: Instance): string[] => [
    ...schema.properties.map(({ name }) => name),
    ...Object.keys(properties),
    ...unmodelled.flatMap((part) => part.names().map(rootOf)),
  ];
  const everything = sources.flatMap(({ instances }) => instances);
  for (const [type, instances] of groupBy(everything, ({ schema }) => schema.name)) {
    const ofType = [...idle].filter((rule) => matcherOf(rule.type)(type));
    const waiting = groupBy(ofType, ({ key }) => key);
    const keysFor = globIndex([...waiting.keys()], (key) => key);
    for (const instance of instances) {
      for (const key of keysFor(instance.key)) {
        const rules = waiting.get(key)!;
        for (const rule of rules)
          if (!rule.path || names(instance).some(matcherOf(rootOf(rule.path)))) idle.delete(rule);
        waiting.set(
          key,
          rules.filter((rule) => idle.has(rule)),
        );
      }
    }
  }
  for (const { text } of idle) diagnostics.warn(`--ignore ${text} matches nothing; a rule is ${FORMS}`);
}
