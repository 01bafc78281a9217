import type { Diagnostics } from '../../../model/problems.js';
import { quote } from '../quote.js';
import { thumbprintOf } from './certificate.js';
import type { Assignment } from './values.js';

export interface LcmSettings {
  mode: 'ApplyOnly' | 'ApplyAndMonitor' | 'ApplyAndAutoCorrect';
  frequencyMinutes: number;
}

export interface NodeOptions {
  /** The public certificate that passwords are encrypted with. `{node}` stands for each node's name. */
  certificate?: string;
  lcm?: LcmSettings;
  diagnostics: Diagnostics;
}

/** A node's entry in the data file, and its Local Configuration Manager block. */
export function nodeSettings(
  node: string,
  hasCredentials: boolean,
  { certificate, lcm: wanted, diagnostics }: NodeOptions,
): { data: Assignment[]; lcm: Assignment[] } {
  const data: Assignment[] = [['NodeName', quote(node, true)]];
  const lcm: Assignment[] = [];
  if (wanted)
    lcm.push(
      ['ConfigurationMode', quote(wanted.mode)],
      ['ConfigurationModeFrequencyMins', String(Number(wanted.frequencyMinutes))],
    );
  if (certificate !== undefined) {
    const file = certificate.replaceAll('{node}', () => node);
    const thumbprint = thumbprintOf(file, diagnostics);
    data.push(['CertificateFile', quote(file, true)]);
    if (thumbprint) {
      data.push(['Thumbprint', quote(thumbprint)]);
      lcm.push(['CertificateID', quote(thumbprint)]);
    }
  } else if (hasCredentials) data.push(['PSDscAllowPlainTextPassword', '$true']);
  if (hasCredentials) data.push(['PSDscAllowDomainUser', '$true']);
  return { data, lcm };
}
