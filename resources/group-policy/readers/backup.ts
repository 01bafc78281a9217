// Backup.xml, which says what a GPO backup holds and how the GPO applies.
import {
  attribute,
  childElement,
  expectRoot,
  readXml,
  where,
  type FileTree,
  type Input,
} from '../../../src/kit-internal.js';
import type { Policy } from './policy.js';

/** The bit of `Options` that disables each half. */
const HALVES = { User: 1, Machine: 2 };

/** Returns the name of the GPO. `hasSettings` tells whether a half of it has any. */
export function readBackup(
  file: Input,
  tree: FileTree,
  policy: Policy,
  hasSettings: (half: string) => boolean,
): string | undefined {
  const root = expectRoot(readXml(file), 'GroupPolicyBackupScheme');
  for (const listed of Array.from(root.getElementsByTagName('FSObjectFile'))) {
    const location = attribute(listed, 'bkp:Location') ?? attribute(listed, 'Location');
    if (location && !/\.(cmtx|adm)$/i.test(location) && !tree.find(location))
      policy.context.warn(`lists ${location}, which the backup lacks`, where(listed));
  }

  const settings = childElement(childElement(root, 'GroupPolicyObject'), 'GroupPolicyCoreSettings');
  const text = (name: string): string | undefined => childElement(settings, name)?.textContent?.trim() || undefined;
  const place = { file: file.name };
  for (const [half, bit] of Object.entries(HALVES)) {
    if (Number(text('Options')) & bit && hasSettings(half))
      policy.byHand(
        `GPO status (${half})`,
        'disabled',
        'this half is disabled, but the script has its settings',
        place,
      );
  }
  const filter = text('WMIFilterName') ?? text('WMIFilter');
  if (filter) policy.byHand('WMI filter', filter, 'the GPO applies only where its filter matches', place);
  return text('DisplayName');
}
