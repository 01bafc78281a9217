import { join } from 'node:path';
import { Diagnostics, Input, formatProblem } from '../../../../src/index.js';
import { fitConfiguration } from '../../../../src/engine/safety/fit-configuration.js';
import { diff } from '../../../../src/jobs/diff.js';
import { exportFiles } from '../../../../src/jobs/export-files.js';
import { remediate } from '../../../../src/jobs/remediate.js';
import { scratch } from '../../../support/cli.js';
import { loadContent, registry } from '../../../support/load.js';

const inputOf = (dump: object) => Input.ofBytes('dump.json', JSON.stringify(dump));

function written(name: string, files, instances, diagnostics: Diagnostics) {
  return {
    blocks: instances.map(({ schema, properties }) => ({ type: schema.name, ...properties })),
    warnings: diagnostics.warnings.map(formatProblem),
    /** Writes the script into a new folder. */
    path() {
      const texts = files.map(({ path, content }) => [
        path,
        ArrayBuffer.isView(content) ? content : [...content].join(''),
      ]);
      return join(scratch(Object.fromEntries(texts)), `${name}.ps1`);
    },
  };
}

/** The script that exports or onboards a dump, for its types of SharePointDsc. */
export async function declared(dump: object, purpose: 'export' | 'onboard' = 'export') {
  const diagnostics = new Diagnostics();
  const { configuration: all } = await loadContent(dump);
  const configuration = {
    ...all,
    instances: all.instances.filter(({ schema }) => schema.module.name === 'SharePointDsc'),
  };
  const { files } = await exportFiles(configuration, { name: 'Farm', formats: ['ps1'], purpose, diagnostics });
  const { instances } = fitConfiguration(configuration, purpose, new Diagnostics()).configuration;
  return written('Farm', files, instances, diagnostics);
}

/** The script that takes one dump to another. */
export async function remedied(from: object, to: object, allowDestroy: string[] = []) {
  const diagnostics = new Diagnostics();
  const compared = await diff(inputOf(from), inputOf(to), { registry, inFirstNames: true, ignoreFile: false });
  const { files, configuration, steps } = await remediate(compared, { diagnostics, allowDestroy });
  return {
    ...written('Remediate', files, configuration.instances, diagnostics),
    steps: steps
      .map(({ action, type, key, property }) => [action, type, key, property].filter(Boolean).join(' '))
      .sort(),
  };
}
