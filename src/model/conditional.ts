import type { Gap } from './configuration.js';

const PREFIX = 'the script has them only under control flow that cannot be resolved';

/** The reason given in a gap for resources under a condition that cannot be resolved. Equal checksums mean equal conditions. */
export function conditionalReason(checksum: string): string {
  return `${PREFIX} (checksum ${checksum})`;
}

export function isConditional(gap: Gap): boolean {
  return gap.reason.startsWith(PREFIX);
}
