import { RevdscError, assign, defineCollection, key, uint32, z, type ResourceFacts } from '../../../src/kit.js';
import { POLICY_COUNTS, POLICY_INTERVALS } from '../model/attributes.js';
import { connection, directoryFacts, dnOfDomain } from './define.js';
import { dnsNameOf, kindOf } from '../model/entries.js';
import { bitFields, flag, plainFields, shapeOf, type Fields, type Values } from './fields.js';
import type { Entry } from '../model/section.js';
import { treeOf, writableTreeOf } from '../model/tree.js';

const TICKS_A_MINUTE = 600_000_000;
/** The least 64-bit integer. The cmdlets show it as no time at all. */
const FOREVER = '-9223372036854775808';

function minutesOf(ticks: string, attribute: string): number {
  if (!/^(-\d+|0)$/.test(ticks)) throw new RevdscError(`${attribute} is not a negative count of 100 nanoseconds`);
  return ticks === FOREVER ? 0 : Math.round(Math.abs(Number(ticks)) / TICKS_A_MINUTE);
}

function ticksOf(minutes: number, attribute: string): string {
  const endless = minutes === 0 && (attribute === 'maxPwdAge' || attribute === 'lockoutDuration');
  return endless ? FOREVER : String(BigInt(-minutes) * BigInt(TICKS_A_MINUTE));
}

const intervals: Fields = {
  read(entry, state) {
    for (const [property, attribute] of Object.entries(POLICY_INTERVALS)) {
      if (entry[attribute] !== undefined) state[property] = minutesOf(entry[attribute] as string, attribute);
    }
  },
  write(entry, desired) {
    for (const [property, attribute] of Object.entries(POLICY_INTERVALS)) {
      const minutes = desired[property];
      assign(entry, attribute, typeof minutes === 'number' ? ticksOf(minutes, attribute) : minutes);
    }
  },
};

const FLAGS = { ComplexityEnabled: flag(0x1), ReversibleEncryptionEnabled: flag(0x10) };
const FIELDS = [bitFields('pwdProperties', 0, FLAGS), plainFields(POLICY_COUNTS), intervals];

const schema = z.object({
  DomainName: key(z.string()),
  ...shapeOf(FLAGS, z.boolean()),
  ...shapeOf(POLICY_COUNTS, uint32()),
  ...shapeOf(POLICY_INTERVALS, uint32().describe('In minutes.')),
  ...connection,
});
type Policy = z.infer<typeof schema>;

/** The partitions that hold DNS zones are of the same class, but are no domains. */
const isDomain = (entry: Entry): boolean =>
  kindOf(entry) === 'domainDNS' && !/^DC=(Domain|Forest)DnsZones,/i.test(entry.dn);

export const adDomainDefaultPasswordPolicy = defineCollection<Policy, Entry>({
  ...(directoryFacts('domainDNS') as ResourceFacts<Policy>),
  name: 'ADDomainDefaultPasswordPolicy',
  className: 'MSFT_ADDomainDefaultPasswordPolicy',
  description: "A domain's password and lockout policy.",
  formerNames: ['xADDomainDefaultPasswordPolicy'],
  schema,

  items: (context) => treeOf(context).entries.filter(isDomain),

  read(entry, context) {
    const state: Values = { DomainName: dnsNameOf(entry.dn) };
    for (const fields of FIELDS) fields.read(entry, state, context);
    for (const name of entry.unknown ?? []) delete state[name];
    return state;
  },

  create({ DomainName }, context) {
    const entry = { dn: dnOfDomain(DomainName), objectClass: ['top', 'domain', 'domainDNS'] };
    writableTreeOf(context).add(entry);
    return entry;
  },

  update(entry, desired) {
    for (const fields of FIELDS) fields.write(entry, desired);
  },

  remove(entry, context) {
    const { entries } = treeOf(context);
    entries.splice(entries.indexOf(entry), 1);
    context.forget();
  },
});
