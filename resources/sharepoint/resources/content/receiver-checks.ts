import type { Check, Context } from '../../../../src/kit.js';
import { allWebs, farmOf, listsOf, type Receiver } from '../../model/index.js';
import { findContentType, nameOfCopy, parentIdOf } from './lookup.js';
import { groupReceivers, receiverIdentity } from './receiver-list.js';

interface Host {
  subject: string;
  receivers: Receiver[];
  /** Those that run for the same items, from elsewhere: a list's, for a content type in it. */
  beside?: Receiver[];
  /** Those of the site content type, where a fault that the copy only inherits is reported. */
  inherited?: Receiver[];
}

function* hosts(context: Context): Iterable<Host> {
  for (const place of allWebs(farmOf(context))) {
    const { web } = place;
    if (web.receivers?.length) yield { subject: web.url, receivers: web.receivers };
    for (const { name, receivers } of web.contentTypes ?? []) {
      if (receivers?.length) yield { subject: `${web.url} ${name}`, receivers };
    }
    for (const { list, url } of listsOf(place)) {
      if (list.receivers?.length) yield { subject: url, receivers: list.receivers };
      for (const copy of list.contentTypes ?? []) {
        if (!copy.receivers?.length) continue;
        const inherited = findContentType(place, parentIdOf(copy) ?? '', context)?.type.receivers;
        yield {
          subject: `${url} ${nameOfCopy(copy, place, context)}`,
          receivers: copy.receivers,
          beside: list.receivers,
          inherited,
        };
      }
    }
  }
}

const registeredTwice: Check = {
  id: 'receiver-registered-twice',
  severity: 'warning',
  title: 'An event receiver is registered twice',
  advice: 'It runs once for each registration. Remove all but one.',
  *run(context) {
    for (const { subject, receivers } of hosts(context)) {
      for (const [first, ...others] of groupReceivers(receivers)) {
        if (others.length === 0 || others.every(({ builtIn }) => builtIn)) continue;
        const message = `has ${first!.class} registered ${others.length + 1} times for ${first!.type}`;
        yield { subject, message, source: others[0] };
      }
    }
  },
};

function onlyOnUpdating(receivers: Receiver[], beside: Receiver[] = []): Receiver[] {
  const registered = new Set([...receivers, ...beside].map(receiverIdentity));
  return groupReceivers(receivers)
    .map(([first]) => first!)
    .filter((one) => one.type === 'ItemUpdating' && !one.builtIn)
    .filter((one) => !registered.has(receiverIdentity({ ...one, type: 'ItemAdding' })));
}

const notOnAdding: Check = {
  id: 'receiver-updating-without-adding',
  severity: 'warning',
  title: 'An event receiver handles ItemUpdating but not ItemAdding',
  advice: 'Bulk upload raises no ItemUpdating. If the class stamps metadata, register it for ItemAdding too.',
  *run(context) {
    for (const { subject, receivers, beside, inherited = [] } of hosts(context)) {
      const reported = new Set(onlyOnUpdating(inherited).map(receiverIdentity));
      for (const receiver of onlyOnUpdating(receivers, beside)) {
        if (reported.has(receiverIdentity(receiver))) continue;
        yield { subject, message: `has ${receiver.class} on ItemUpdating but not on ItemAdding`, source: receiver };
      }
    }
  },
};

export const receiverChecks = [registeredTwice, notOnAdding];
