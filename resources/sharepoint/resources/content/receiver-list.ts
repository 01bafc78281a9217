import { RECEIVER_TYPES, type Receiver } from '../../model/index.js';

/** Two registrations with one identity run the same code on the same event. */
export const receiverIdentity = ({ type, class: name }: Receiver): string => `${type} ${name.toLowerCase()}`;

/** Adds receivers to those there are, never twice: one that is there already is brought up to date. */
export function mergeReceivers(existing: readonly Receiver[] | undefined, added: readonly Receiver[]): Receiver[] {
  const merged = [...(existing ?? [])];
  for (const receiver of added) {
    const at = merged.findIndex((other) => receiverIdentity(other) === receiverIdentity(receiver));
    merged[at < 0 ? merged.length : at] = { ...merged[at], ...receiver };
  }
  return merged;
}

const DEFAULT_SEQUENCE = 10000;
const FIRST_AFTER_EVENT = 10000;

/** Equal for two receivers that behave alike. */
export function receiverPrint(receiver: Receiver): string {
  const { type, assembly = '', name = '', sequence = DEFAULT_SEQUENCE, synchronization = 'Default' } = receiver;
  const usual = RECEIVER_TYPES[type] > FIRST_AFTER_EVENT ? 'Asynchronous' : 'Synchronous';
  const timing = synchronization === 'Default' ? usual : synchronization;
  return JSON.stringify([receiverIdentity(receiver), canonicalAssembly(assembly), name, sequence, timing]);
}

export const canonicalAssembly = (name: string): string => name.toLowerCase().replace(/\s*([,=])\s*/g, '$1');

/** The registrations of each class and event. */
export function groupReceivers(receivers: readonly Receiver[] | undefined): Receiver[][] {
  if (!receivers?.length) return [];
  const groups = new Map<string, Receiver[]>();
  for (const receiver of receivers) {
    const identity = receiverIdentity(receiver);
    if (!groups.get(identity)?.push(receiver)) groups.set(identity, [receiver]);
  }
  return [...groups.values()];
}
