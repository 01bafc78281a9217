import { globIndex, globMatcher, isLiteral } from '../../model/globs.js';
import { memoised } from '../../model/groups.js';
import { enclosingPaths } from '../../model/list-items.js';
import { RevdscError, type Place } from '../../model/problems.js';

// A member's name in brackets may hold slashes, and so may the key.
const RULE = /^(!?)([^./[\]\s]+)(?:\.((?:[^/[]|\[[^\]]*\])+))?(?:\/(.*))?$/s;

const ON_NODE = /^(.+) on ([^\s/[\]]+)$/is;

export const RULE_FORMS = 'Type, Type/key, Type.Property or Type.Property/key';

/** One parsed ignore rule. Its type, key, path and node may have wildcards. */
export interface Rule {
  text: string;
  negated: boolean;
  type: string;
  key: string;
  path: string | undefined;
  node?: string;
}

/** `Group/Staff on Leave` may name a group, or a group and a server. The reading with a server comes last. */
export function readingsOf(text: string, place?: Place): Rule[] {
  const read = (rest = '', node?: string): Rule[] => {
    const [, negated, type, path, key = '*'] = RULE.exec(rest) ?? [];
    return type === undefined ? [] : [{ text, negated: negated === '!', type, key, path, node }];
  };
  const [, rest, node] = ON_NODE.exec(text) ?? [];
  const readings = [...read(text), ...read(rest, node)];
  if (readings.length === 0) throw new RevdscError(`"${text}" is not an ignore rule; expected ${RULE_FORMS}`, place);
  return readings;
}

export function parseIgnoreRule(text: string, place?: Place): Rule {
  return readingsOf(text, place).at(-1)!;
}

/** Whether any of the rules names an item of a list. Only then need lists be taken apart. */
export function namesItems(texts: readonly string[]): boolean {
  return texts.some((text) => parseIgnoreRule(text).path?.includes('['));
}

/** The rules of an ignore file: one a line, with `#` before a comment line. */
export function parseIgnoreFile(text: string, file: string): string[] {
  return text.split(/\r\n|\r|\n/).flatMap((written, index) => {
    const line = written.trim();
    return line === '' || line.startsWith('#') ? [] : parseIgnoreRule(line, { file, line: index + 1 }).text;
  });
}

/** Returns the rule that hides a property's difference or, without a path, an added or removed instance. */
export type IgnoreMatcher = (type: string, key: string, path?: string, node?: string | null) => string | undefined;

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

/** Rules are `Type[.Property[[item]]][/key][ on node]`. The last that matches decides, and one that starts with `!` shows again. */
export function ignoreMatcher(texts: readonly string[]): IgnoreMatcher {
  if (texts.length === 0) return () => undefined;
  const rules = texts.flatMap((text) => readingsOf(text));
  const matcherOf = memoised(globMatcher);
  const positions = new Map(rules.map((rule, position) => [rule, position]));
  const byType = globIndex(rules, ({ type }) => type);
  const finderFor = memoised((type: string) => finderOf(byType(type)));
  return (type, key, path, node) => {
    const last = finderFor(type)(key, path)
      .filter((rule) => !rule.node || (node && matcherOf(rule.node)(node)))
      .reduce((most, rule) => Math.max(most, positions.get(rule)!), -1);
    return rules[last]?.negated ? undefined : rules[last]?.text;
  };
}
