import { RevdscError, compareText, type Context } from '../../../../src/kit.js';
import { canonicalContentTypeId, type WebPlace } from '../../model/index.js';
import { listCopiesOf } from '../templates/copies.js';
import { conflictOf, copyOf, lineageOf, takeType, type Subscription } from './copies.js';
import { rootOf, type Hub } from './hubs.js';
import type { SharedPackage } from './model.js';
import type { Outcome } from './outcome.js';
import { entriesOf, hubType, isOrphan } from './packages.js';
import { chosenSubscribers, type SubscriberOptions } from './publishing.js';
import { advanceStamp, stampTime, timeOf } from './stamps.js';

export function subscriptionOf(hub: Hub, to: WebPlace): Subscription | undefined {
  const from = rootOf(hub);
  return from?.web.contentTypes && { from, to, pushesDown: hub.service?.pushesDown ?? true };
}

/** The entries that the subscriber job would take: those modified after the stamp. Parents come first. */
export function pendingEntries(hub: Hub, { web }: WebPlace, context: Context): SharedPackage[] {
  const stamp = stampTime(web, hub, context) ?? -Infinity;
  return [...entriesOf(hub, context)]
    .filter(([, { modified }]) => (timeOf(modified) ?? Infinity) > stamp)
    .sort(([a], [b]) => compareText(a, b))
    .map(([, entry]) => entry);
}

function release({ packageId }: SharedPackage, subscription: Subscription, context: Context): string[] {
  const type = copyOf({ id: packageId }, subscription, context);
  if (!type?.readOnly) return [];
  type.readOnly = false;
  for (const { copy } of listCopiesOf({ place: subscription.to, type }, context)) copy.readOnly &&= false;
  return [`${subscription.to.web.url}: make ${type.name} local`];
}

function syncSite(hub: Hub, subscription: Subscription, outcome: Outcome, context: Context): void {
  const { web } = subscription.to;
  const pending = pendingEntries(hub, subscription.to, context);
  const failures = outcome.failed.length;
  for (const entry of pending) {
    const type = hubType(hub, entry.packageId, context);
    if (entry.unpublished) outcome.done.push(...release(entry, subscription, context));
    else if (isOrphan(hub, entry.packageId, context))
      context.warn(
        `${canonicalContentTypeId(entry.packageId)} is published, but the hub no longer has it to copy`,
        entry,
      );
    if (entry.unpublished || !type) continue;

    // An ancestor that is there is left as it is: it has its own entry, or is the subscriber's own.
    const needed = lineageOf(type, subscription, context).filter(
      (one) => one === type || !copyOf(one, subscription, context),
    );
    const [conflict] = needed.flatMap((one) => conflictOf(one, subscription, context) ?? []);
    if (conflict) outcome.failed.push(`${web.url}: cannot take ${type.name}: ${conflict}`);
    else for (const one of needed) outcome.done.push(...takeType(one, subscription, context));
  }
  const times = pending.flatMap(({ modified }) => timeOf(modified) ?? []);
  // After a failure the stamp stays, so that the next sync tries again.
  if (times.length > 0 && outcome.failed.length === failures)
    advanceStamp(
      web,
      hub,
      times.reduce((a, b) => Math.max(a, b)),
      context,
    );
}

/** Does what the Content Type Subscriber timer job does. */
export function sync(context: Context, options: SubscriberOptions = {}): Outcome {
  const outcome: Outcome = { done: [], failed: [] };
  for (const { hub, place } of chosenSubscribers(context, options)) {
    const subscription = subscriptionOf(hub, place);
    if (!subscription || !hub.site.sharedPackages)
      throw new RevdscError(`the content types and shared packages of ${hub.site.url} were not both collected`);
    const steps = outcome.done.length + outcome.failed.length;
    const stamp = stampTime(place.web, hub, context);
    syncSite(hub, subscription, outcome, context);
    if (steps === outcome.done.length + outcome.failed.length && stamp !== stampTime(place.web, hub, context))
      outcome.done.push(`${place.web.url}: advance the stamp`);
  }
  return outcome;
}
