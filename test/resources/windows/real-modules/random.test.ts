import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeWith } from '../../../support/needs.js';
import { NEEDS_REAL_MODULES, compileBlocks, faults } from '../../../support/real-modules/index.js';
import { differences, onboarding, remediateAll, runOnWindows, settingsOf } from '../stand-ins/real-module/index.js';
import { directories, servers } from './worlds.js';

const ROUNDS = Number(process.env.ROUNDS ?? 4);

/** The properties that can stand for a setting of the stand-ins, where its own name is not one of them. */
const PROPERTIES: Record<string, string> = {
  dn: 'Path|CommonName',
  title: 'JobTitle',
  info: 'Notes',
  member: 'Members',
  sitelist: 'SitesIncluded',
  status: 'State',
  account: 'BuiltInAccount|Credential',
  type: 'Value\\w+',
  data: 'Value\\w+',
};

/** Whether a step by hand names the item at this path, and either no property or this one. */
function isByHand(path: string, steps: string[]) {
  const [, item = '', setting] =
    /^(?:directory|servers\/app01\/(?:registry\/[^/]+|\w+))\/=?([\d./]+\d|[^/]*)\$?(?:\/(.+))?$/.exec(path)!;
  const name = item.replace(/\$$/, '').replace(/[.*]/g, '\\$&');
  const property = setting ? (PROPERTIES[setting] ?? setting) : '\\w+';
  const step = new RegExp(`^\\w+ ((${property}) of )?\\w+ (\\S*\\|)?${name}(\\|\\S*)?( on \\S+)?:`, 'i');
  return steps.some((text) => step.test(text));
}

describeWith(NEEDS_REAL_MODULES, 'random changes, through the real modules', () => {
  for (const [title, worlds] of [
    ['directory', directories],
    ['server', servers],
  ] as const) {
    const pairs = fc.sample<{ before: unknown; after: unknown }>(fc.noBias<any>(worlds), ROUNDS);

    it(`a remediation takes a ${title} to its goal, but for the steps by hand`, () => {
      const results = remediateAll(
        pairs.map((pair, round) => ({ ...pair, flags: round % 2 ? [] : ['--allow-destroy', '*'] })),
      );
      let [wanted, left] = [0, 0];
      for (const { tested, applied, goal, byHand, path } of results) {
        // A local group's Test throws until the block before it has created the new member.
        expect
          .soft(
            faults(tested, false).filter((fault) => !fault.includes('Could not find a principal')),
            path,
          )
          .toEqual([]);
        expect.soft(faults(applied), path).toEqual([]);
        const missed = differences(applied.final, goal);
        expect
          .soft(
            missed.filter((setting) => !isByHand(setting, byHand)),
            path,
          )
          .toEqual([]);
        const asked = settingsOf(goal);
        const had = settingsOf(applied.initial);
        const harmed = differences(applied.initial, applied.final).filter(
          (setting) => JSON.stringify(had.get(setting)) === JSON.stringify(asked.get(setting)),
        );
        expect.soft(harmed, path).toEqual([]);
        wanted += differences(applied.initial, goal).length;
        left += missed.length;
      }
      // Leaving everything to be done by hand would pass the checks above.
      expect(left).toBeLessThan(wanted * 0.6);
    });

    it(`an onboarding script tests true on a ${title}, and its Set changes nothing`, () => {
      const dumps = pairs.slice(0, ROUNDS / 2).map(({ before }) => before);
      const scripts = dumps.map((dump) => onboarding(dump).path);
      const results = runOnWindows(
        compileBlocks(scripts).map((nodes, index) => ({ nodes, state: dumps[index], mode: 'set' })),
      );
      results.forEach((result, index) => {
        expect.soft(result.blocks.length).toBeGreaterThan(10);
        expect.soft(faults(result, true), scripts[index]).toEqual([]);
        expect.soft(differences(result.initial, result.final), scripts[index]).toEqual([]);
      });
    });
  }
});
