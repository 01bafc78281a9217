import type { PlatformCheck } from './checks.js';

export interface CommandParts {
  /** `revdsc check` runs these beside the checks of resources. */
  checks?: readonly PlatformCheck[];
}
