// Prepares the remediation of exactly what a test reported.
import { withoutUnmodelled } from '../engine/capture-unmodelled.js';
import { sparingIgnoredParts } from '../engine/remediation/ignored-parts.js';
import type { ComparedSources } from '../engine/remediation/plan-remediation.js';
import { RevdscError } from '../model/problems.js';
import { isOnboarded, SETTINGS_FILE } from './onboarded/settings.js';
import { driftOf, type Examination } from './test.js';

export function refuseOnboardedFolder(folder: string): void {
  const message = "is an onboarded folder, and the remediation would replace its script's data; choose another folder";
  if (isOnboarded(folder)) throw new RevdscError(message, { file: folder });
}

export function driftToRevert({
  comparison,
  current,
  desired,
  options,
  isUnderNewNames,
}: Examination): ComparedSources {
  if (isUnderNewNames)
    throw new RevdscError(
      `a script would write the new names into the old environment; test the second one, or remove map from ${SETTINGS_FILE}`,
    );
  const { registry, strict } = options;
  const clear = Boolean(strict && desired.whole);
  const { ignore } = desired.rules;
  return {
    comparison: sparingIgnoredParts(comparison, ignore),
    from: withoutUnmodelled(current.configuration),
    to: withoutUnmodelled(desired.configuration),
    basis: {
      goal: desired.configuration,
      compareWith: (configuration) =>
        sparingIgnoredParts(driftOf(current, { ...desired, configuration }, { registry, strict, clear }), ignore),
      // Only a strict test reports a property that a whole export lacks, and it then means that it is not to be set.
      omitsOnlyUnset: ({ schema }) => clear && desired.complete && registry.resource(schema.name) !== undefined,
    },
  };
}
