import { isIPv4 } from 'node:net';
import { where, type Element } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import { attributeOf, remaining, required } from './elements.js';
import type { Row } from './tables.js';

/** The module joins address, port and host again and compares the text, so it must spell the address as the file does. */
function isRejoined(address: string): boolean {
  if (address === '*' || isIPv4(address)) return true;
  return address.startsWith('[') && URL.canParse(`http://${address}`) && new URL(`http://${address}`).host === address;
}

function bindingOf(binding: Element): Row {
  const Protocol = required(binding, 'protocol').toLowerCase();
  const BindingInformation = required(binding, 'bindingInformation');
  const flags = attributeOf(binding, 'sslFlags', 'number') ?? 0;
  const ssl = Protocol === 'https' || flags !== 0 ? { SslFlags: String(flags) } : {};
  if (Protocol !== 'http' && Protocol !== 'https') return { Protocol, BindingInformation, ...ssl };
  const [, address = '', port, HostName] = /^(\[[^\]]*\]|[^:]*):(\d{1,5}):([^:]*)$/.exec(BindingInformation) ?? [];
  if (!port || Number(port) > 65535) {
    const message = `bindingInformation is ${JSON.stringify(BindingInformation)}; expected address:port:host, such as *:80:`;
    throw new RevdscError(message, where(binding));
  }
  if (!isRejoined(address) || port.startsWith('0')) return { Protocol, BindingInformation, ...ssl };
  return { Protocol, IPAddress: address.replace(/^\[|\]$/g, ''), Port: Number(port), HostName, ...ssl };
}

export function bindingsOf(entries: readonly Element[]): Row[] {
  const keyOf = (entry: Element): string => `${required(entry, 'protocol')} ${required(entry, 'bindingInformation')}`;
  return remaining(entries, keyOf).map(bindingOf);
}
