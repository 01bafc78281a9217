import type { Context } from '../../../src/kit.js';
import type { Entry } from './section.js';

const CONFLICT = /(\\0A|\n)CNF:/i;

/** Where two domain controllers made the same name at once, the directory renames the loser. */
export function warnOfConflict(entry: Entry, context: Context): void {
  const { dn, sAMAccountName } = entry;
  const renamed = CONFLICT.test(dn) ? dn : sAMAccountName?.startsWith('$DUPLICATE-') && sAMAccountName;
  if (!renamed) return;
  const advice =
    'a script would ask for that name. Rename or delete it in the directory, or leave it out with --exclude';
  context.warn(
    `has a name that a replication conflict gave its loser (${renamed.replace('\n', '\\0A')}); ${advice}`,
    entry,
  );
}
