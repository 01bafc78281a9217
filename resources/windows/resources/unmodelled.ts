// What the rows of a server's sections hold that no property shows.
import { readingOfSchema, unreadOf } from '../../../src/kit-internal.js';
import type { Section, z } from '../../../src/kit.js';

export const CHANGES_BY_ITSELF =
  /^(lastLogon|lastLogoff|logonCount|badPasswordAttempts|passwordLastSet|passwordExpires|passwordChangeableDate|processId|checkPoint|waitHint|(serviceSpecific)?exitCode|lastWriteTime|runspaceId|can(Stop|Shutdown|PauseAndContinue)|accept(Stop|Pause)|started|dependentServices|serviceHandle)$/i;

/** Whether a property hides a field that the section's schema names, or hides this value of it. */
export type Hides = (row: Record<string, unknown>, field: string) => boolean;

/** Every server has the same SIDs for its built-in groups, so those do not tell one server from another. */
const isOwnSid: Hides = ({ sid }, field) => field === 'sid' && String(sid).startsWith('S-1-5-21-');

export function unmodelledRows(
  item: z.ZodType,
  hides?: Hides,
  incidental?: string[],
): Section<unknown[]>['unmodelled'] {
  const reading = readingOfSchema(
    item,
    (row, field) => isOwnSid(row, field) || (hides?.(row, field) ?? false),
    CHANGES_BY_ITSELF,
  );
  return (rows, isInstance) => ({
    identifiers: ['sid'],
    isIncidental: (field) => incidental?.includes(field) ?? false,
    // A feature that is not installed is no instance, and is the same as one that is not listed.
    found: unreadOf((rows as object[]).filter(isInstance), reading, isInstance),
  });
}
