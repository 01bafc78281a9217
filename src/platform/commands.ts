import type { PlatformCheck } from './checks.js';
import type { Platform } from './platform.js';

export interface CommandParts {
  /** `revdsc check` runs these beside the checks of resources. */
  checks?: readonly PlatformCheck[];
  /** For built-in platforms, whose index.ts loads on every start: imports the parts that `--help` does not need. */
  load?: () => Promise<{ default: Partial<Platform> }>;
}
