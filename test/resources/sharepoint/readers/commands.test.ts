import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../../../support/cli.js';
import { makeCab } from '../../../formats/archive/make-cab.js';
import { SITE, dealsFeature, inFolder, solutionXml } from './samples.js';

const packageOf = (files: Record<string, string>) =>
  makeCab({ 'manifest.xml': solutionXml('Deals'), ...inFolder('Deals', files) });
const web = {
  url: SITE,
  features: [],
  fields: [],
  contentTypes: [],
  lists: [],
  receivers: [],
  files: [],
  webParts: [],
};
const site = { url: SITE, urlOnly: false, owner: 'CONTOSO\\admin', features: [], webs: [web] };
const cwd = scratch({
  'farm.json': { sharepoint: { featureDefinitions: [], sites: [site] } },
  'v1.wsp': packageOf(dealsFeature),
  'v2.wsp': packageOf({
    ...dealsFeature,
    'Types/Elements.xml': dealsFeature['Types/Elements.xml'].replace('<Default>B', '<Default>A'),
  }),
});
const run = (...args: string[]) => revdsc(args, { cwd });

describe('a package on the command line', { timeout: 120_000 }, () => {
  it('is diffed against another version', () => {
    const { status, stdout } = run('diff', 'v1.wsp', 'v2.wsp', '--url', SITE, '--format', 'json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).changes).toMatchObject([
      { type: 'SPFeatureDefinition', key: 'Deals' },
      { type: 'SPSiteColumn', key: `${SITE}|Client`, properties: [{ path: 'DefaultValue', from: 'B', to: 'A' }] },
    ]);
  });

  it('tests clean against a farm once it is active there, and that site exports as a feature that diffs clean', () => {
    const test = (desired: string) => run('test', 'farm.json', '--desired', desired, '--url', SITE);
    expect(test('v1.wsp').status).toBe(1);
    expect(run('sharepoint', 'install', 'farm.json', 'v1.wsp')).toMatchObject({ status: 0 });
    expect(run('sharepoint', 'activate', 'farm.json', 'Deals', '--url', SITE)).toMatchObject({ status: 0 });
    expect(test('v1.wsp')).toMatchObject({ status: 0 });
    expect(test('v2.wsp').status).toBe(1);

    expect(run('export', 'farm.json', '-o', 'out', '--name', 'Site', '--format', 'feature')).toMatchObject({
      status: 0,
    });
    const types = ['SPSiteColumn', 'SPContentType', 'SPList*', 'SPEventReceiver'].flatMap((type) => [
      '--include',
      type,
    ]);
    expect(run('diff', 'farm.json', 'out/Site', '--url', SITE, ...types)).toMatchObject({ status: 0 });
  });
});
