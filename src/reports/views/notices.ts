import {
  countUnreported,
  type Comparison,
  type Hidden,
  type MappingSuggestion,
  type Matrix,
  type PassedOver,
  type Uncompared,
} from '../../model/comparison.js';
import { groupBy } from '../../model/groups.js';
import { counted, figure, visible } from '../show.js';
import type { Notice } from '../view.js';

export const describePart = ({ type, node }: Pick<Uncompared, 'type' | 'node'>): string =>
  node === null ? type : `${type} on ${node}`;

export function uncomparedNotice(
  { type, node, cause, reason, instances }: Omit<Uncompared, 'side'>,
  lacking: string,
): Notice {
  const why = cause === 'left-out' ? `was left out of the export ${lacking}` : `was not collected in ${lacking}`;
  const text = `${describePart({ type, node })} ${why}${reason ? ` (${reason})` : ''}: ${counted(instances.length, 'instance')} not compared`;
  return { type: visible(type), fails: cause === 'not-collected', text: visible(text) };
}

const MOST_LEFT_OUT_LINES = 10;

/** An export of one server or site leaves out most types on most servers, which one line for each source can say. */
export function withLeftOutSummed(
  sections: readonly Uncompared[],
  names: Record<Uncompared['side'], string>,
): { sections: readonly Uncompared[]; summed: Notice[] } {
  const leftOut = sections.filter(({ cause }) => cause === 'left-out');
  if (leftOut.length <= MOST_LEFT_OUT_LINES) return { sections, summed: [] };
  const summed = [...groupBy(leftOut, ({ side }) => side)].map(([side, some]) => {
    const types = [...groupBy(some, ({ type }) => type)].map(
      ([type, parts]) => `${figure(parts.reduce((sum, { instances }) => sum + instances.length, 0))} ${type}`,
    );
    return { text: visible(`Not compared, as they were left out of the export ${names[side]}: ${types.join(', ')}`) };
  });
  return { sections: sections.filter(({ cause }) => cause !== 'left-out'), summed };
}

export function hiddenNotices({ ignored, unselected }: Hidden): Notice[] {
  const rules = ignored.filter(({ count }) => count > 0).map(({ rule, count }) => `${rule} (${figure(count)})`);
  const types = unselected.map(({ type, count }) => `${figure(count)} ${type}`);
  const texts = [
    rules.length > 0 && `Ignored: ${rules.join(', ')}`,
    types.length > 0 && `Different, but selected only by --mode full: ${types.join(', ')}`,
  ];
  return texts.flatMap((text) => (text ? { text: visible(text) } : []));
}

const MOST_FIELDS_NAMED = 6;

export function whyPassedOver(
  { cause, source }: PassedOver,
  names: readonly string[],
  plural = 'organizations',
): string {
  return {
    'not-held': `${names[source!]} cannot hold them`,
    'built-in': 'they are built in, and the desired state does not name them',
    secret: 'only one source holds the secret in them',
    identifier: 'each environment has its own',
    'object-id': `the sources are of different ${plural}`,
    'sign-in': 'they only say how to sign in (--sign-in compares them)',
    'no-setting': 'they are no settings',
  }[cause];
}

/** One line for each reason. `names` are those of the sources. */
export function passedOverNotices({ passedOver = [], organizations }: Hidden, names: readonly string[]): Notice[] {
  const describe = ({ type, fields }: PassedOver): string => {
    const more = fields.length > MOST_FIELDS_NAMED ? ` and ${figure(fields.length - MOST_FIELDS_NAMED)} more` : '';
    return fields.length === 0
      ? `${type} objects`
      : `${fields.slice(0, MOST_FIELDS_NAMED).join(', ')}${more} of ${type}`;
  };
  const describeAll = (parts: PassedOver[]): string => {
    if (parts[0]!.cause === 'object-id') return "the objects' own Ids";
    // An organization has hundreds of types, which all sign in alike.
    if (organizations && parts[0]!.cause === 'sign-in')
      return [...new Set(parts.flatMap(({ fields }) => fields))].join(', ');
    return parts.map(describe).join('; ');
  };
  return [...groupBy(passedOver, (part) => whyPassedOver(part, names, organizations?.plural))].map(([why, parts]) => ({
    text: visible(`Not compared, as ${why}: ${describeAll(parts)}`),
  }));
}

/** Says which names `--map` replaced. Otherwise a reader would think that the source has the new names. */
export function mappingNotices({ mappings = [] }: Comparison | Matrix): Notice[] {
  const renamed = mappings.map(({ from, to }) => `${from} to ${to || 'nothing'}`).join(', ');
  return renamed ? [{ text: visible(`Renamed before comparing: ${renamed}`), hint: true }] : [];
}

const asWord = (text: string): string => (/^[\w.=-]+$/.test(text) ? text : `"${text}"`);

export function autoNotices({ auto }: Comparison): Notice[] {
  if (!auto) return [];
  const flags = auto.mappings.map(({ from, to }) => `--map ${asWord(`${from}=${to}`)}`).join(' ');
  const text = !auto.applied
    ? `These look like two environments. Try --map auto, which gives ${flags}`
    : `--map auto found ${flags || 'nothing to rename'}`;
  return [{ text: visible(text), hint: true }];
}

export function suggestionNotice({ from, to, pairs }: MappingSuggestion): Notice {
  return { text: `Try --map ${from}=${to}, which pairs ${counted(pairs, 'more instance')}`, hint: true };
}

/** The end of a verdict: what the counts before it do not cover. */
export function caveats(result: Comparison | Matrix): string {
  const { notCollected, leftOut, ignored, unselected } = countUnreported(result);
  const counts = { 'not compared': notCollected, 'left out': leftOut, ignored, 'not selected': unselected };
  const parts = Object.entries(counts).flatMap(([words, count]) => (count > 0 ? `${figure(count)} ${words}` : []));
  return parts.length > 0 ? `; ${parts.join(', ')}` : '';
}
