import type { Mapping } from '../../model/comparison.js';
import { RevdscError } from '../../model/problems.js';

const DISTINGUISHED_NAME = /^\w+=[^=]+(,\s*\w+=[^=]+)*$/;
const DOMAIN_NAME = /^[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u;
const WORD_CHARACTER = '[\\p{L}\\p{M}\\p{N}]';

/** `--map auto` has the mappings found. */
export const isAuto = (mapping: string | Mapping): boolean => typeof mapping === 'string' && /^auto$/i.test(mapping);

/** Reads `OLD=NEW`. Both may be distinguished names; `OLD=>NEW` is for any other text with an equals sign. */
export function parseMapping(text: string): Mapping {
  if (isAuto(text))
    throw new RevdscError('--map auto needs two sources; revdsc diff <a> <b> --map auto prints the flags to use here');
  const cuts = [...text.matchAll(text.includes('=>') ? /=>/g : /=/g)].map(({ 0: sign, index }) => ({
    from: text.slice(0, index),
    to: text.slice(index + sign.length),
  }));
  const [mapping, other] =
    cuts.length > 1
      ? cuts.filter(({ from, to }) => DISTINGUISHED_NAME.test(from) && DISTINGUISHED_NAME.test(to))
      : cuts;
  if (mapping?.from && !other) return mapping;
  const advice =
    cuts.length > 1
      ? 'cannot tell where OLD ends; write it as "OLD=>NEW"'
      : 'expected OLD=NEW, such as contoso.com=contoso.test';
  throw new RevdscError(`--map ${text}: ${advice}`);
}

export function mappingsOf(map: readonly (string | Mapping)[] = []): Mapping[] {
  return map.map((mapping) => (typeof mapping === 'string' ? parseMapping(mapping) : mapping));
}

interface Replacement extends Mapping {
  /** The mapping that was asked for. */
  origin: Mapping;
}

function replacementsOf(origin: Mapping): Replacement[] {
  const asDn = (domain: string): string => `DC=${domain.replaceAll('.', ',DC=')}`;
  const domains = DOMAIN_NAME.test(origin.from) && DOMAIN_NAME.test(origin.to);
  return [{ ...origin, origin }, ...(domains ? [{ from: asDn(origin.from), to: asDn(origin.to), origin }] : [])];
}

function patternOf(text: string): string {
  let literal = text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  if (DISTINGUISHED_NAME.test(text)) literal = literal.replace(/ *([,=]) */g, ' *$1 *');
  const isWord = (edge: string): boolean => new RegExp(edge, 'u').test(text);
  // An escape such as %20 ends a word too.
  const before = isWord(`^${WORD_CHARACTER}`) ? `(?:(?<!${WORD_CHARACTER})|(?<=%[0-9a-f]{2}))` : '';
  return `${before}${literal}${isWord(`${WORD_CHARACTER}$`) ? `(?!${WORD_CHARACTER})` : ''}`;
}

/** `contoso=fabrikam` makes `CONTOSO\ana` into `FABRIKAM\ana`. */
function inCaseOf(found: string, { from, to }: Mapping): string {
  if (found === from) return to;
  if (found === found.toLowerCase()) return to.toLowerCase();
  if (found === found.toUpperCase()) return to.toUpperCase();
  const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
  return found === capitalised(found) ? capitalised(to) : to;
}

/**
 * Replaces whole words in any case, all in one pass and the longest first.
 * A domain's name is also replaced where it is written as `DC=contoso,DC=com`.
 */
export function textMapper(mappings: readonly Mapping[], used?: Set<Mapping>): (text: string) => string {
  const replacements = mappings.flatMap(replacementsOf).sort((a, b) => b.from.length - a.from.length);
  for (const { from, to } of mappings) {
    if (from === '') throw new RevdscError(`--map cannot replace nothing with ${to}; give both names in full`);
    const rival = mappings.find((other) => other.from === from && other.to !== to);
    if (rival) throw new RevdscError(`--map gives ${from} two new names: ${to} and ${rival.to}`);
  }
  if (replacements.length === 0) return (text) => text;
  const pattern = new RegExp(replacements.map(({ from }) => `(${patternOf(from)})`).join('|'), 'giu');
  return (text) =>
    text.replace(pattern, (found, ...groups: unknown[]) => {
      const replacement =
        replacements.find(({ from }) => from === found) ??
        replacements[groups.findIndex((group) => group !== undefined)]!;
      used?.add(replacement.origin);
      return inCaseOf(found, replacement);
    });
}
