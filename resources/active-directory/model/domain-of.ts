import { dnsNameOf } from './entries.js';

/** The domain that an instance names, by its name or by where it lies. */
export function domainOf({ DomainName, SourceDomainName, Path }: Record<string, unknown>): string | undefined {
  const named = DomainName ?? SourceDomainName;
  if (typeof named === 'string') return named;
  return (typeof Path === 'string' && dnsNameOf(Path)) || undefined;
}
