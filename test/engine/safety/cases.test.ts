import { expect, it } from 'vitest';
import { Diagnostics, formatProblem, loadConfiguration } from '../../../src/index.js';
import { diff } from '../../../src/jobs/diff.js';
import { exportFiles } from '../../../src/jobs/export-files.js';
import { remediate } from '../../../src/jobs/remediate.js';
import { registry } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';

describeWith(['../shared'], 'the shared cases', () => {
  const file = (name: string) => sharedFile('cases', 'apply', `${name}.json`);

  it.each([
    ['directory', [], ['akhan', 'Auditors.Description', 'Typists', 'forgetful.ChangePasswordAtLogon', 'intern']],
    ['directory', ['ADUser'], ['akhan', 'Auditors.Description', 'Typists', 'forgetful.ChangePasswordAtLogon']],
    ['server', [], ['SearchOrder.ValueData', 'Thumbnails', 'contractor']],
    ['server', ['*'], ['SearchOrder.ValueData']],
    ['farm', ['*'], ['Projects', 'Content_Old', 'news.Name', 'payroll.ContentDatabase', 'Hub.AllowAnonymous']],
  ])('%s with %j allowed leaves these by hand', async (name, allowDestroy, expected) => {
    const compared = await diff(file(`${name}-before`), file(`${name}-after`), { registry, inFirstNames: true });
    const { steps } = await remediate(compared, { allowDestroy });
    expect(steps.map(({ key, property }) => [/(\w+)\|?$/.exec(key)![1], property ?? []].flat().join('.'))).toEqual(
      expected,
    );
  });

  it('onboards without asking for a password that nobody knows', async () => {
    const diagnostics = new Diagnostics();
    const source = await loadConfiguration(file('onboard'), { registry });
    const { accounts } = await exportFiles(source, { purpose: 'onboard', diagnostics });
    expect(accounts.map(({ account }) => account)).toEqual(['FERNHILL\\mailer', 'FERNHILL\\sp_setup']);
    expect(diagnostics.warnings.map(formatProblem).join('\n')).toMatch(
      /not managed: .*ana[^]*SCRATCH[^]*Crawler[^]*Database/,
    );
  });
});
