import type { Check, Context } from '../../../../src/kit.js';
import { farmIndex } from '../../model/index.js';
import { copyDifferences, copyOf, type Subscription } from './copies.js';
import { hasSyndicationFeature, hubServices, hubsOf, subscribersOf, type Hub } from './hubs.js';
import type { SharedPackage } from './model.js';
import { companionsOf, hubType, isOrphan, isPublished, liveEntriesOf } from './packages.js';
import { stampTime, timeText } from './stamps.js';
import { pendingEntries, subscriptionOf } from './sync.js';

const MOST_NAMED = 5;

function some(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return `${names.slice(0, MOST_NAMED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

function* publications(context: Context): Iterable<{ hub: Hub; entry: SharedPackage }> {
  for (const hub of hubsOf(context)) for (const entry of liveEntriesOf(hub, context)) yield { hub, entry };
}

function* subscriptions(context: Context): Iterable<{ hub: Hub; subscription: Subscription }> {
  for (const hub of hubsOf(context)) {
    for (const place of hub.site.sharedPackages?.length ? subscribersOf(hub, context) : []) {
      const subscription = subscriptionOf(hub, place);
      if (subscription) yield { hub, subscription };
    }
  }
}

function isTaken(
  { packageId, unpublished }: SharedPackage,
  hub: Hub,
  subscription: Subscription,
  context: Context,
): boolean {
  const type = hubType(hub, packageId, context);
  const copy = copyOf({ id: packageId }, subscription, context);
  if (unpublished) return !copy?.readOnly;
  return !type || (copy?.readOnly === true && copyDifferences(type, copy, subscription, context).length === 0);
}

export const hubChecks: readonly Check[] = [
  {
    id: 'hub-not-ready',
    severity: 'error',
    title: 'A service application names a hub that cannot publish',
    advice: 'Correct ContentTypeHubUrl, or activate the site collection feature ContentTypeHub there.',
    *run(context) {
      const { sites, webApplications } = farmIndex(context);
      for (const { name, hubUrl, row } of hubServices(context)) {
        const site = sites.get(hubUrl)?.site;
        // A hub on another farm is not at fault for being absent from this one.
        if (site ? hasSyndicationFeature(site) !== false : !webApplications.nearest(hubUrl)?.sites) continue;
        const fault = site ? 'its syndication feature is not active' : 'there is no such site collection';
        yield { subject: hubUrl, message: `${name} names it as its hub, but ${fault}`, source: site ?? row };
      }
    },
  },
  {
    id: 'hub-orphan',
    severity: 'warning',
    title: 'A published content type no longer exists on the hub',
    advice: 'Subscribers keep their read-only copies. Run `revdsc sharepoint unpublish` with the ID.',
    *run(context) {
      for (const { hub, entry } of publications(context)) {
        if (!isOrphan(hub, entry.packageId, context)) continue;
        const subject = `${hub.site.url} ${entry.packageId}`;
        yield { subject, message: 'it was deleted without being unpublished', source: entry };
      }
    },
  },
  {
    id: 'hub-allowed-type-unpublished',
    severity: 'error',
    title: 'A published document set allows types that are not published',
    advice: 'Run `revdsc sharepoint republish` on the set, which publishes them too.',
    *run(context) {
      for (const { hub, entry } of publications(context)) {
        const lacking = companionsOf(hub, entry.packageId, context).filter(({ id }) => !isPublished(hub, id, context));
        if (lacking.length === 0) continue;
        const subject = `${hub.site.url} ${hubType(hub, entry.packageId, context)!.name}`;
        yield { subject, message: `subscribers do not get ${some(lacking.map(({ name }) => name))}`, source: entry };
      }
    },
  },
  {
    id: 'hub-subscriber-stale',
    severity: 'warning',
    title: 'A subscriber has not taken what the hub published',
    advice: 'Run the Content Type Subscriber timer job, or `revdsc sharepoint sync` on the dump.',
    *run(context) {
      for (const { hub, subscription } of subscriptions(context)) {
        const { web } = subscription.to;
        const stamp = stampTime(web, hub, context);
        // Without a stamp, as in a dump made from a snapshot, only the copies can tell.
        const waiting = pendingEntries(hub, subscription.to, context).filter(
          (entry) => stamp !== undefined || !isTaken(entry, hub, subscription, context),
        );
        if (waiting.length === 0) continue;
        const names = waiting.map(({ packageId }) => hubType(hub, packageId, context)?.name ?? packageId);
        const since = stamp === undefined ? 'it has no stamp' : `its stamp is ${timeText(stamp)}`;
        yield { subject: web.url, message: `${since}, and it has yet to take ${some(names)}`, source: web };
      }
    },
  },
  {
    id: 'hub-copy-differs',
    severity: 'warning',
    title: "A subscriber's copy differs from the hub's content type",
    advice: 'Run `revdsc sharepoint republish` if the hub has changed, or else `refresh-all`; then `sync`.',
    *run(context) {
      for (const { hub, subscription } of subscriptions(context)) {
        const { web } = subscription.to;
        const pending = new Set(pendingEntries(hub, subscription.to, context));
        for (const entry of liveEntriesOf(hub, context)) {
          const type = hubType(hub, entry.packageId, context);
          if (!type || pending.has(entry)) continue;
          const copy = copyOf(type, subscription, context);
          const parts = copy ? copyDifferences(type, copy, subscription, context) : [];
          if (copy && !copy.readOnly) parts.push('being editable');
          if (copy && parts.length === 0) continue;
          const message = copy ? `it differs in ${some(parts)}` : 'it is missing, though the site is past its entry';
          yield { subject: `${web.url} ${type.name}`, message, source: copy ?? web };
        }
      }
    },
  },
];
