import { describe, expect, it } from 'vitest';
import { loadContent } from '../../support/load.js';

const warningsOf = async (line: string) =>
  (
    await loadContent(
      `resources:\n  ADUser:\n    - DomainName: wren.test\n      UserName: a\n      ${line}\n`,
      'a.yaml',
    )
  ).warnings;

describe('a # in a snapshot that was written by hand', () => {
  it.each(['Office: Room #4', 'Office: Room # 4', 'Office: #ff0000', 'Office: 12 #b'])(
    'cuts %s short',
    async (line) => {
      expect(await warningsOf(line)).toEqual([expect.stringContaining('a.yaml:5: Office ends at a #')]);
    },
  );

  it.each(['Office: Annex # until May', "Office: 'Room #4'", 'Office: Room#4', 'Enabled: true #sic'])(
    'is harmless in %s',
    async (line) => expect(await warningsOf(line)).toEqual([]),
  );
});
