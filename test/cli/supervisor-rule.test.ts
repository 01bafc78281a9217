import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it, vi } from 'vitest';
import { needsSupervisor } from '../../src/cli/supervisor/need.js';
import { scratch } from '../support/cli.js';

const memory = vi.hoisted(() => ({ megabytes: 0 }));
vi.mock('../../src/cli/supervisor/memory.js', () => ({ availableBytes: () => memory.megabytes * 2 ** 20 }));

const folder = scratch({
  'small.json': '{}',
  'megabyte.yaml': '#'.repeat(2 ** 20),
  'middling.json': ' '.repeat(6 << 20),
  'one/middling.ps1': '#'.repeat(16 << 20),
  'two/small.ps1': '',
  'two/parts/large.ps1': '#'.repeat(24 << 20),
  'plugin.js': '',
});

it.each([
  ['small.json', 4096, false],
  ['megabyte.yaml', 4096, false],
  ['megabyte.yaml megabyte.yaml', 4096, true],
  ['megabyte.yaml', 2048, true],
  ['small.json', 256, true],
  ['middling.json middling.json', 4096, false],
  ['middling.json', 1024, true],
  ['one/middling.ps1', 4096, false],
  ['one/middling.ps1', 2048, true],
  ['two/small.ps1', 4096, true],
  ['.', 4096, true],
  ['small.json --plugin plugin.js', 4096, true],
  ['small.json --accept', 4096, true],
])('%s in %i MB needs a second process: %s', (line, megabytes, expected) => {
  memory.megabytes = megabytes;
  const words = line.split(' ').map((word) => (word.startsWith('--') ? word : join(folder, word)));
  const command = new Command().argument('<sources...>').option('--plugin <path...>').option('--accept');
  expect(needsSupervisor(command.parse(words, { from: 'user' }))).toBe(expected);
});
