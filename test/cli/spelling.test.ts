import type { Command } from 'commander';
import { expect, it } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { respell } from '../../src/cli/spelling.js';
import { revdsc } from '../support/cli.js';

const program = createProgram();
const respelled = (line: string) => respell(program, line.split(' ')).join(' ');

it.each([
  ['TEST a.json -Desired d -Format JSON', 'test a.json --desired d --format json'],
  ['Onboard A -O d -LcmMode:applyonly', 'onboard A --output d --lcm-mode=ApplyOnly'],
  ['diff a b --Format=HTML -NoIgnoreFile –Verbose', 'diff a b --format=html --no-ignore-file --verbose'],
  ['-Plugin Export Completion PowerShell', '--plugin Export completion powershell'],
  ['Help Collect', 'help collect'],
  ['Collect SCRIPT /?', 'collect script --help'],
  // PowerShell 7 passes these to a program, and through a .ps1 shim it splits them at the colon.
  ['apply a -WhatIf:False -Prune:True -Desired:C:\\d', 'apply a --prune --desired=C:\\d'],
  ['apply a -WhatIf: False -Prune: True -Desired: d', 'apply a --prune --desired d'],
  ['apply a -WhatIf:$false -Prune:$TRUE', 'apply a --prune'],
  ['export a -Verbose', 'export a --verbose'],
])('takes %s for %s', (typed, meant) => expect(respelled(typed)).toBe(meant));

it.each([
  'export a -oout',
  'export a -o=x',
  'export a -v',
  'export - --name -Force',
  'export --name /? -- -Force /?',
  'get Export Diff Name=Value',
])('leaves %s as it is', (typed) => expect(respelled(typed)).toBe(typed));

it("takes every flag of every command in PowerShell's spelling", () => {
  const check = (command: Command, path: string[]) => {
    for (const { long } of command.options) {
      const typed = `-${long!.replace(/-+(.)/g, (_, letter) => letter.toUpperCase())}`;
      expect(respell(program, [...path.map((name) => name.toUpperCase()), typed])).toEqual([...path, long]);
    }
    for (const below of command.commands) check(below, [...path, below.name()]);
  };
  check(program, []);
});

it('keeps -V and -h, and refuses a switch whose value is neither true nor false', () => {
  expect([respelled('-V'), respelled('diff -h')]).toEqual(['--version', 'diff --help']);
  expect(revdsc(['Apply', 'a.json', '-Desired', 'b.yaml', '-WhatIf:no'])).toMatchObject({
    status: 2,
    stderr: 'error: -WhatIf takes $true or $false after its colon\n',
  });
});
