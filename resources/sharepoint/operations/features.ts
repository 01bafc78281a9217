import { installFeature } from '../resources/features/operations.js';
import { UNNAMED_SITE } from '../readers/placement.js';
import { RevdscError } from '../../../src/kit.js';
import { openFarm, operateOnDump, type DumpOptions, type Operated } from './operate.js';

/** Installs every feature of feature folders, Visual Studio projects or .wsp files: all of them or none. */
export async function installFeatures(
  dump: string,
  packages: readonly string[],
  options: DumpOptions & { force?: boolean },
): Promise<Operated> {
  const { featureDefinitions = [] } = (await openFarm(packages, options, UNNAMED_SITE)).farm;
  const file = packages.join(', ');
  if (featureDefinitions.length === 0) throw new RevdscError('holds no feature', { file });
  if (featureDefinitions.some(({ standIn }) => standIn))
    throw new RevdscError("has an element manifest without its feature.xml; name the feature's folder", { file });
  return operateOnDump(dump, options, (context) =>
    featureDefinitions.flatMap((definition) => installFeature(context, definition, { force: options.force })),
  );
}
