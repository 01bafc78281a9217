import { RevdscError, type Context } from '../../../../src/kit.js';
import { setWebProperty, webProperty } from '../document-ids/settings.js';
import { isWithin, type WebPlace } from '../../model/index.js';
import { hubAt, hubsOf, subscribersOf, type Hub } from './hubs.js';
import { STAMP_PROPERTY } from './model.js';
import { companionsOf, hubType, isPublished, recordEntry, requireSyndication } from './packages.js';

export interface HubOptions {
  /** The hub's URL. It is needed only where the farm has several. */
  hub?: string;
}

export interface SubscriberOptions extends HubOptions {
  /** Only the site collections at or below this URL. */
  url?: string;
}

function chosenHubs(context: Context, url: string | undefined): Hub[] {
  const hubs = url === undefined ? hubsOf(context) : [hubAt(url, context) ?? []].flat();
  if (hubs.length > 0) return hubs;
  throw new RevdscError(
    `the dump has no content type hub${url ? ` at ${url}` : ''}; a Managed Metadata service application names one as its ContentTypeHubUrl`,
  );
}

function chosenHub(context: Context, url: string | undefined): Hub {
  const hubs = chosenHubs(context, url);
  if (hubs.length > 1)
    throw new RevdscError(`name one of the hubs with --hub: ${hubs.map(({ site }) => site.url).join(', ')}`);
  const hub = hubs[0]!;
  if (!hub.site.sharedPackages) throw new RevdscError(`the shared packages of ${hub.site.url} were not collected`);
  requireSyndication(hub);
  return hub;
}

export function chosenSubscribers(context: Context, { hub, url }: SubscriberOptions): { hub: Hub; place: WebPlace }[] {
  const chosen = chosenHubs(context, hub).flatMap((one) =>
    subscribersOf(one, context)
      .filter(({ site }) => url === undefined || isWithin(site.url, url))
      .map((place) => ({ hub: one, place })),
  );
  if (chosen.length === 0 && url !== undefined)
    throw new RevdscError(`no site collection at or below ${url} subscribes to the hub`);
  return chosen;
}

function publishAll(context: Context, types: readonly string[], again: boolean, options: HubOptions): string[] {
  const hub = chosenHub(context, options.hub);
  const named = types.map((idOrName) => {
    const type = hubType(hub, idOrName, context);
    if (!type) throw new RevdscError(`${hub.site.url} has no content type ${idOrName}`);
    if (isPublished(hub, type.id, context) === again) return type;
    throw new RevdscError(
      again ? `${type.name} is not published; use publish` : `${type.name} is already published; use republish`,
    );
  });
  const all = new Set(named.flatMap((type) => [type, ...companionsOf(hub, type.id, context)]));
  return [...all].map(({ id, name }) => {
    const verb = isPublished(hub, id, context) ? 'republish' : 'publish';
    recordEntry(hub, id, true, context);
    return `${hub.site.url}: ${verb} ${name}`;
  });
}

/** Publishes types that have no live entry, each named by its name or ID. A document set takes its allowed types along. */
export function publish(context: Context, types: readonly string[], options: HubOptions = {}): string[] {
  return publishAll(context, types, false, options);
}

export function republish(context: Context, types: readonly string[], options: HubOptions = {}): string[] {
  return publishAll(context, types, true, options);
}

/** An orphan has only its ID to be named by. */
export function unpublish(context: Context, types: readonly string[], options: HubOptions = {}): string[] {
  const hub = chosenHub(context, options.hub);
  return types.map((idOrName) => {
    const { id, name } = hubType(hub, idOrName, context) ?? { id: idOrName, name: idOrName };
    if (!isPublished(hub, id, context)) throw new RevdscError(`${name} is not published on ${hub.site.url}`);
    recordEntry(hub, id, false, context);
    return `${hub.site.url}: unpublish ${name}`;
  });
}

/** Empties the subscribers' stamps, so that the next sync takes every entry. */
export function refreshAll(context: Context, options: SubscriberOptions = {}): string[] {
  return chosenSubscribers(context, options).flatMap(({ place: { web } }) => {
    if (!webProperty(web, STAMP_PROPERTY)) return [];
    setWebProperty(web, STAMP_PROPERTY, '');
    return `${web.url}: take every published type at the next sync`;
  });
}
