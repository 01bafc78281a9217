import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import * as api from '../../src/api.js';
import * as revdsc from '../../src/index.js';
import { cliPath, scratch } from '../support/cli.js';

const page = readFileSync('docs/extending/api.md', 'utf8');

// scripts/check-install.js checks their types. To bring the page up to date: npx vitest run test/docs/api.test.ts -u
it('shows what its examples print', async () => {
  const library = JSON.stringify(pathToFileURL(join(dirname(cliPath), 'index.js')));
  let examples = 0;
  const renewed = page.replace(/(```ts\n([^]*?)```\n\n```text\n)[^]*?(?=```)/g, (_, before: string, code: string) => {
    const cwd = scratch({ 'example.mjs': transformSync(code.replace("'revdsc'", library), { loader: 'ts' }).code });
    cpSync('examples', join(cwd, 'examples'), { recursive: true });
    examples++;
    return before + execFileSync(process.execPath, ['example.mjs'], { cwd, encoding: 'utf8', stdio: 'pipe' });
  });
  await expect(renewed).toMatchFileSnapshot('../../docs/extending/api.md');
  expect(examples).toBe(2);
});

it('names every job', () => {
  expect(Object.keys(api).filter((name) => !page.includes(`\`${name}(`))).toEqual([]);
});

// A name may be added here, and never removed.
it('exports what it promises', () => {
  expect(Object.keys(revdsc).sort().join(' ')).toMatchInlineSnapshot(
    `"ClassSchema Diagnostics Input Registry RevdscError TypeSchema acceptDrift addTo applyToDump assign canonicalDn canonicalText canonicalUrl caseless checkConformance checkSources compare compareNames compareProperties compareText containerOf createOnly createRegistry credential date defineCollection defineList definePlatform defineResource defineSection diff dn dotNetEnum driftHistory ensure escapeDnValue exportSources findText firstRdn formatProblem getInstances groupBy guid hasDifferences importSources isCredential isExpression isNested isoDate key load loadConfiguration memoised nested onboard option ordered outline own ownInAnyCase parentDn readOnly rebuildScript refersTo removeItem renderComparison renderFindings report sameName secret setOwn signIn testState uint16 uint32 url withRoles withhold z"`,
  );
});

it('takes an environment through every job, with no registry given', async () => {
  const dumpOf = (Description: string) => ({ resources: { ADGroup: [{ GroupName: 'Sales', Description }] } });
  const folder = scratch({ 'dump.json': dumpOf('drifted') });
  const [dump, output] = [join(folder, 'dump.json'), join(folder, 'desired')];
  const wanted = revdsc.Input.ofBytes('wanted', JSON.stringify(dumpOf('wanted')));

  expect((await revdsc.onboard(wanted, { output })).files).toContain('desired.yaml');
  const comparison = await revdsc.compare(await revdsc.loadConfiguration(dump), await revdsc.loadConfiguration(output));
  expect(revdsc.hasDifferences(comparison)).toBe(true);
  expect(await revdsc.renderComparison(comparison)).toContain('Description: "drifted" -> "wanted"');
  expect((await revdsc.testState(dump, output)).inDesiredState).toBe(false);
  expect((await revdsc.applyToDump(dump, output)).plan.summary.changed).toBe(1);
  expect((await revdsc.testState(dump, output)).inDesiredState).toBe(true);
  expect((await revdsc.importSources(dump)).dump).toMatchObject(dumpOf('wanted'));
  expect(await revdsc.report(dump)).toContain('Sales');

  const { findings } = await revdsc.checkSources('examples/test.json', { only: ['hub-orphan'] });
  expect(await revdsc.renderFindings(findings, 'csv')).toContain('hub-orphan');
});
