import {
  compareText,
  createOnly,
  defineCollection,
  ensure,
  key,
  nested,
  refersTo,
  removeItem,
  url,
  z,
} from '../../../../src/kit.js';
import type { Context } from '../../../../src/kit.js';
import { ensureList, ensureWeb } from '../../model/holders.js';
import { CONTENT_MODULE, allWebs, farmOf, listsOf, receiverType, type Receiver } from '../../model/index.js';
import { builtInMark } from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { registrations } from './body-properties.js';
import { registrationShape } from './body-schema.js';
import { receiverChecks } from './receiver-checks.js';
import { groupReceivers, receiverPrint } from './receiver-list.js';

const schema = z.object({
  Url: key(refersTo(url(), 'SPList', 'SPWeb', 'SPSite')).describe('The URL of the web or list.'),
  Type: key(receiverType).describe('The event.'),
  ClassName: key(z.string()).describe('The class that handles it.'),
  Host: createOnly(z.enum(['Web', 'List'])).describe('What Url names.'),
  ...registrationShape,
  Duplicates: z
    .array(nested('SPContentRegistration', registrationShape))
    .optional()
    .describe('Further registrations of the same class for the same event. An empty list removes them.'),
  Ensure: ensure(),
});

interface Item {
  url: string;
  host: 'Web' | 'List';
  holder: { receivers?: Receiver[] };
  /** More than one where it is registered twice. */
  all: Receiver[];
}

const bySequence = (a: Receiver, b: Receiver): number =>
  (a.sequence ?? 0) - (b.sequence ?? 0) || compareText(receiverPrint(a), receiverPrint(b));

function* items(context: Context): Iterable<Item> {
  for (const place of allWebs(farmOf(context))) {
    const { web } = place;
    for (const all of groupReceivers(web.receivers))
      yield { url: web.url, host: 'Web', holder: web, all: all.sort(bySequence) };
    for (const { list, url: listUrl } of listsOf(place)) {
      for (const all of groupReceivers(list.receivers))
        yield { url: listUrl, host: 'List', holder: list, all: all.sort(bySequence) };
    }
  }
}

export const eventReceiverResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPEventReceiver',
  module: CONTENT_MODULE,
  description: "An event receiver on a web or list. A content type's are among its properties.",
  mode: 'default',
  schema,
  checks: receiverChecks,
  ...farmPart('SPEventReceiver', 'Url', { level: 'web', field: 'receivers' }, { level: 'list', field: 'receivers' }),
  items,
  source: ({ all }) => all[0]!,
  read: ({ url: Url, host, all: [first, ...others] }) => ({
    Url,
    Type: first!.type,
    ClassName: first!.class,
    Host: host,
    ...registrations.read(first!),
    Duplicates: others.map(registrations.read),
    $builtIn: first!.builtIn,
  }),
  create(desired, context) {
    const { Url, Type, ClassName, Host } = desired;
    const holder = Host === 'List' ? ensureList(Url, context).list : ensureWeb(Url, context).web;
    const receiver = { type: Type, class: ClassName, ...builtInMark(desired) };
    (holder.receivers ??= []).push(receiver);
    return { url: Url, host: Host, holder, all: [receiver] };
  },
  update(item, desired) {
    const [first, ...others] = item.all as [Receiver, ...Receiver[]];
    registrations.write(first, desired);
    if (desired.Duplicates === undefined) return;
    const wanted = (desired.Duplicates ?? []).map((one) =>
      Object.assign({ type: first.type, class: first.class }, registrations.make(one)),
    );
    if (wanted.map(receiverPrint).sort().join() === others.map(receiverPrint).sort().join()) return;
    for (const other of others) removeItem(item.holder.receivers, other);
    item.holder.receivers!.push(...wanted);
    item.all = [first, ...wanted];
  },
  remove: ({ holder, all }) => all.forEach((receiver) => removeItem(holder.receivers, receiver)),
});
