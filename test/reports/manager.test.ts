import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';

const farm = (name: string, domain: string, more: object) => ({
  name,
  resources: {
    SPDiagnosticLoggingSettings: [{ IsSingleInstance: 'Yes', LogPath: `L:\\${name}`, LogSpaceInGB: 1 }],
    SPOutgoingEmailSettings: [
      {
        WebAppUrl: `https://hub.${domain}`,
        SMTPServer: `${name[0]}.${domain}`,
        FromAddress: 'a',
        ReplyToAddress: 'a',
        CharacterSet: '1',
      },
    ],
    ...more,
  },
});
const files = {
  'p.json': farm('Production', 'wren.com', {
    SPFarmAdministrators: [{ IsSingleInstance: 'Yes', Members: ['W\\ana'] }],
    SPContentDatabase: [{ Name: 'Archive', WebAppUrl: 'https://hub.wren.com' }],
  }),
  't.json': farm('Test', 'wren.test', {
    SPFarmAdministrators: [{ IsSingleInstance: 'Yes', Members: ['W\\ana', 'W\\bob'] }],
    SPContentDatabase: [],
  }),
};
const report = (...flags: string[]) =>
  revdsc(['diff', 'p.json', 't.json', '--map', 'auto', ...flags], { cwd: scratch(files) }).stdout;

describe('a report for a manager', () => {
  it.each(['html', 'markdown'])(
    "in %s has a title, the environments' own names and values, and what matters first",
    (format) => {
      const page = report('--format', format, '--title', 'Quarterly review').replace(/<\/?mark>/g, '');
      expect(page).toContain('Quarterly review');
      expect(page).toMatch(/only in Production/i);
      expect(page).toContain('P.wren.com');
      expect(page).not.toContain('P.wren.test');
      const places = ['bob', 'Archive', 'LogPath'].map((text) => page.indexOf(text));
      expect(places).toEqual(places.filter((place) => place > 0).sort((a, b) => a - b));
    },
  );

  it('leaves the words of JSON and text as they are', () => {
    expect(JSON.parse(report('--format', 'json')).summary).toMatchObject({ removed: 1 });
    expect(report()).toContain('1 removed');
  });
});

it('test says what is and what should be', () => {
  const variable = (Value: string) => ({ resources: { Environment: [{ Name: 'X', Value }] } });
  const cwd = scratch({ 'a.json': variable('1'), 'b.json': variable('2') });
  expect(revdsc(['test', 'a.json', '--desired', 'b.json'], { cwd }).stdout).toContain('Value: is "1", should be "2"');
});
