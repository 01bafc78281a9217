// BindingInfo replaces all of a site's bindings, so one that the module cannot write makes all of them a step by hand.
import { textOf } from '../../../src/kit-internal.js';
import { isExpression, type Rule } from '../../../src/kit.js';

type Binding = Readonly<Record<string, unknown>>;

const PROTOCOLS = ['http', 'https', 'msmq.formatname', 'net.msmq', 'net.pipe', 'net.tcp'];
const protocolOf = ({ Protocol }: Binding): string => textOf(Protocol).toLowerCase();

const CAUSES: Readonly<Record<string, (binding: Binding) => boolean>> = {
  'throws on https without a certificate': (binding) =>
    protocolOf(binding) === 'https' && !binding.CertificateThumbprint && !binding.CertificateSubject,
  'does not know the protocol of a binding': (binding) =>
    protocolOf(binding) !== '' && !PROTOCOLS.includes(protocolOf(binding)),
  'does not know the sslFlags of a binding': (binding) =>
    !(protocolOf(binding) === 'https' ? /^[0-3]?$/ : /^0?$/).test(textOf(binding.SslFlags)) &&
    !isExpression(binding.Protocol),
};

export function causesByHand(bindings: unknown): string[] {
  const all = Array.isArray(bindings) ? (bindings as Binding[]) : [];
  return Object.keys(CAUSES).filter((cause) => all.some(CAUSES[cause]!));
}

export const reasonOf = (causes: readonly string[]): string =>
  `the module replaces all of a site's bindings at once, and ${causes.join(', and ')}`;

/** A rule for each combination of causes, as a rule has one reason. */
export const bindingsByHand: Rule[] = Object.keys(CAUSES)
  .reduce<string[][]>((sets, cause) => sets.flatMap((set) => [set, [...set, cause]]), [[]])
  .slice(1)
  .map((causes) => ({
    properties: ['BindingInfo'],
    when: ({ state }) => String(causesByHand(state.BindingInfo)) === String(causes),
    reason: reasonOf(causes),
  }));
