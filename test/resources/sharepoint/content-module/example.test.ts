import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { revdsc, scratch } from '../../../support/cli.js';
import { describeWith } from '../../../support/needs.js';
import { compileScript, readMofWithPowerShell } from '../../../support/powershell.js';
import { EXAMPLE, MODULE, drift, runSteps, schemaOf, schemas } from './run.js';

const own = (type: string, properties: object) =>
  Object.fromEntries(
    Object.entries(properties).filter(([name]) => schemaOf(type).find(name) && name !== 'PsDscRunAsCredential'),
  );

describeWith(['pwsh'], 'SharePointContentDsc on the example farm', () => {
  let exported: { type: string; properties: any }[];
  let got: typeof exported;
  let results: any[];

  beforeAll(() => {
    const folder = scratch();
    expect(revdsc(['export', EXAMPLE, '-o', folder, '--name', 'Farm']).status).toBe(0);
    const compiled = compileScript(join(folder, 'Farm.ps1'));
    const mofs = Object.keys(compiled.files).filter((name) => !name.endsWith('.meta.mof'));
    exported = readMofWithPowerShell(mofs.map((name) => join(compiled.folder, name)))
      .flat()
      .filter(({ $class }) => schemas.some(({ name }) => name === $class))
      .map((instance) => ({ type: instance.$class, properties: own(instance.$class, instance) }));
    got = JSON.parse(revdsc(['get', EXAMPLE, '--format', 'json']).stdout)
      .filter(({ module }) => module === MODULE)
      .map(({ type, properties }) => ({ type, properties: own(type, properties) }));
    results = runSteps([
      ...exported.map((one) => ({ ...one, verbs: ['Test', 'Set'] })),
      ...got.map((one) => ({ ...one, verbs: ['Get'] })),
    ]);
  }, 300_000);

  it('finds every exported instance as desired, and sets nothing', () => {
    expect(exported.length).toBe(got.length);
    expect(exported.length).toBeGreaterThan(60);
    expect(exported.map((one, at) => ({ ...one, ...results[at] }))).toEqual(
      exported.map((one) => ({ ...one, outputs: [true, null], writes: [0, 0], open: 0 })),
    );
  });

  it('gets what revdsc gets', () => {
    const disagreements = got.flatMap(({ type, properties }, at) => {
      const { outputs, error } = results[exported.length + at];
      if (error) return error;
      const shown = schemaOf(type).properties.filter(({ readOnly, name }) => readOnly && name in properties);
      return [
        ...drift(type, outputs[0], properties),
        ...shown.filter(({ name }) => String(outputs[0][name]) !== String(properties[name])),
      ].map((difference) => ({ type, key: Object.values(properties).slice(0, 2), difference }));
    });
    expect(disagreements).toEqual([]);
  });

  it('builds the same content in empty sites, in one pass', () => {
    const udc = { id: '0x010100B4CBD48E029A4AD8B62CB0E41868F2B0', name: 'Universal Data Connection File' };
    const dump = JSON.parse(readFileSync(EXAMPLE, 'utf8'));
    for (const site of dump.sharepoint.webApplications.flatMap(({ sites }) => sites)) {
      delete site.sharedPackages;
      site.webs = site.webs.map(({ url }) => ({ url, contentTypes: url === site.url ? [udc] : [] }));
    }
    // A configuration holds neither the content of these files nor a provider's assembly.
    const wanted = exported.filter(
      ({ type, properties }) => !/Template|Form/.test(type) && !properties.ProviderAssembly,
    );
    const steps = ['Set', 'Test'].flatMap((verb) => wanted.map((one) => ({ ...one, verbs: [verb] })));
    const outcomes = runSteps(steps, join(scratch({ 'empty.json': dump }), 'empty.json'));
    expect(outcomes.flatMap(({ error }) => error ?? [])).toEqual([]);
    expect(steps.filter((_, at) => outcomes[at].outputs[0] === false)).toEqual([]);
    expect(outcomes.filter(({ writes }) => writes[0] > 0).length).toBeGreaterThan(30);
  }, 300_000);
});
