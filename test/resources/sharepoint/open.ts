import { applyConfiguration } from '../../../src/engine/apply/apply.js';
import { captureState } from '../../../src/engine/capture.js';
import { compare } from '../../../src/engine/compare/compare.js';
import { openEnvironment } from '../../../src/engine/open-environment.js';
import { Session } from '../../../src/engine/session.js';
import { Diagnostics, formatProblem, type Configuration } from '../../../src/index.js';
import { listChecks, runChecks } from '../../../src/jobs/check.js';
import { loadContent, registry } from '../../support/load.js';

/** Opens a dump in place, so that a test sees in its own objects what was changed. */
export function open(dump: any) {
  const diagnostics = new Diagnostics();
  const environment = openEnvironment([{ file: 'farm.json', data: dump }], registry, diagnostics);
  diagnostics.throwIfFailed();
  const session = new Session(environment, registry, diagnostics);
  const context = (type = 'SPFeature') => {
    const made = session.writingContext({ schema: registry.require(type), node: undefined });
    made.forget();
    return made;
  };
  const state = () => {
    const configuration = captureState(session, diagnostics);
    diagnostics.throwIfFailed();
    return configuration;
  };
  const apply = (desired: Configuration, rules = {}) => {
    const applied = applyConfiguration(session, desired, rules);
    diagnostics.throwIfFailed();
    return applied;
  };
  return {
    context,
    state,
    apply,
    set: (type: string, desired: object) => registry.resource(type)!.set(desired as any, context(type)),
    get: (type: string, key: object): any => registry.resource(type)!.get(key as any, context(type)),
    keys: (type: string) => state().instances.flatMap(({ schema, key }) => (schema.name === type ? key : [])),
    applyRows: async (resources: object) => apply((await loadContent({ resources })).configuration),
    findings: (id = '*') =>
      runChecks(session, listChecks(registry, { only: [id] })).findings.map((one) => `${one.subject} ${one.message}`),
    warnings: () => diagnostics.warnings.map(formatProblem),
  };
}

/** A line for each difference between two dumps. */
export function differences(from: object, to: object, options = {}) {
  return compare(open(from).state(), open(to).state(), options).changes.map(({ change, type, key, properties }) =>
    [change, type, key, ...properties.map(({ path }) => path)].join(' '),
  );
}
