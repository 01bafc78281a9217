import { canonicalText, isoDate, type Context } from '../../../../src/kit.js';
import { setWebProperty, webProperty } from '../document-ids/settings.js';
import { allSites, derivedGuid, farmOf, rootWebOf, type Web } from '../../model/index.js';
import { hubsOf, type Hub } from './hubs.js';
import { STAMP_PROPERTY } from './model.js';

/** The first time of a dump that has none yet. */
const EPOCH = Date.UTC(2000, 0, 1);
const INVARIANT_DATE = /^(\d\d)\/(\d\d)\/(\d{4}) /;

/** In milliseconds. Undefined for text that is neither ISO 8601 nor in .NET's invariant form, month first. */
export function timeOf(text: string): number | undefined {
  const iso = isoDate(text.trim().replace(INVARIANT_DATE, '$3-$1-$2 '));
  return iso === undefined ? undefined : Date.parse(iso);
}

export const timeText = (time: number): string => new Date(time).toISOString().replace('.000Z', 'Z');

export interface Stamp {
  store: string;
  time: number | undefined;
}

function stampsOf(web: Web): Stamp[] {
  const parts = (webProperty(web, STAMP_PROPERTY) ?? '').split(';').filter((part) => part.trim() !== '');
  return parts.map((part) => {
    const [store = '', time = ''] = part.split('|');
    return { store: store.trim().toLowerCase(), time: timeOf(time) };
  });
}

export function termStoreIdOf({ site, service }: Hub): string {
  return (
    site.sharedPackages?.find(({ termStoreId }) => termStoreId)?.termStoreId ??
    derivedGuid('term store', service?.name ?? site.url)
  );
}

const storeOf = (hub: Hub): string => canonicalText(termStoreIdOf(hub), 'guid').replaceAll('-', '');

function ownStamp(stamps: Stamp[], hub: Hub, context: Context): Stamp | undefined {
  // What the hex digits name is not documented, so with one hub they are not relied on.
  if (hubsOf(context).length === 1 && stamps.length === 1) return stamps[0];
  const wanted = storeOf(hub);
  return stamps.find(({ store }) => store === wanted);
}

/** When a subscriber last took from this hub. Undefined for an empty or unreadable stamp, which takes everything. */
export function stampTime(web: Web, hub: Hub, context: Context): number | undefined {
  return ownStamp(stampsOf(web), hub, context)?.time;
}

export function advanceStamp(web: Web, hub: Hub, time: number, context: Context): void {
  const stamps = stampsOf(web).filter((stamp) => stamp.time !== undefined);
  const stamp = ownStamp(stamps, hub, context);
  if (stamp) stamp.time = time;
  else stamps.push({ store: storeOf(hub), time });
  setWebProperty(web, STAMP_PROPERTY, stamps.map((one) => `${one.store}|${timeText(one.time!)}`).join(';'));
}

function latestTime(context: Context): { time: number } {
  let time = EPOCH;
  for (const { site } of allSites(farmOf(context))) {
    const web = rootWebOf(site);
    for (const stamp of web ? stampsOf(web) : []) time = Math.max(time, stamp.time ?? time);
    for (const { modified } of site.sharedPackages ?? []) time = Math.max(time, timeOf(modified) ?? time);
  }
  return { time };
}

/** A second after the latest time in the dump. The real clock would make the same run give other bytes. */
export function nextTime(context: Context): string {
  const clock = context.cached(latestTime);
  return timeText((clock.time += 1000));
}
