import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { cliPath, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { blocksOf } from '../support/pages.js';

const sample = (name: string) => parse(readFileSync(join('examples', 'pipeline', name), 'utf8'));
const dumpOf = (Enabled: boolean) => ({
  resources: { ADUser: [{ DomainName: 'contoso.test', UserName: 'JSmith', Enabled }] },
});

describeWith(['bash'], 'the sample pipelines', () => {
  it('pass, fail on drift and show it, and pass once it is accepted', () => {
    const cwd = scratch({ 'collected.json': dumpOf(true) });
    const run = (script: string) =>
      spawnSync('bash', ['-ec', `revdsc() { '${process.execPath}' '${cliPath}' "$@"; }\n${script}`], {
        cwd,
        env: { ...process.env, GITHUB_STEP_SUMMARY: 'summary.md' },
      }).status;
    const azure = sample('azure-pipelines.yml').steps;
    const steps = [sample('github.yml').jobs.drift.steps.at(-1).run, azure.at(-2).script];
    const [setUp, accept] = blocksOf(readFileSync('docs/guides/pipelines.md', 'utf8'), 'sh') as [string, string];

    expect([setUp, ...steps].map(run)).toEqual([0, 0, 0]);
    writeFileSync(join(cwd, 'collected.json'), JSON.stringify(dumpOf(false)));
    expect([setUp.split('\n')[0], ...steps].map(run)).toEqual([0, 1, 1]);
    expect(readFileSync(join(cwd, 'summary.md'), 'utf8')).toContain('JSmith');
    expect(readFileSync(join(cwd, azure.at(-1).inputs.testResultsFiles), 'utf8')).toContain('<failure');
    expect([accept, ...steps].map(run)).toEqual([0, 0, 0]);
  });
});
