import { join } from 'node:path';
import { Diagnostics, formatProblem, load } from '../../../../src/index.js';
import { scratch } from '../../../support/cli.js';
import { registry } from '../../../support/load.js';
import { SITE } from './samples.js';

/** Loads one of some files as a source. Messages have paths from their folder. */
export async function readFiles(files: Record<string, unknown>, source: string, url: string | null = SITE) {
  const folder = scratch(files);
  const short = (text: string) => text.replaceAll(`${folder}/`, '');
  const diagnostics = new Diagnostics();
  const { environment, configuration } = await load(join(folder, source), {
    registry,
    diagnostics,
    url: url ?? undefined,
  }).catch((error) => {
    throw Object.assign(error, { message: short(error.message) });
  });
  const farm = environment!.dump.sharepoint as any;
  return {
    farm,
    configuration,
    web: farm.sites?.[0].webs[0],
    feature: farm.featureDefinitions?.[0],
    warnings: diagnostics.warnings.map((warning) => short(formatProblem(warning))),
    placeOf: (item: object) => short(formatProblem({ message: '', place: environment!.locate(item) })),
  };
}
