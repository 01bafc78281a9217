import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../../support/cli.js';

it('the page shows what its commands print', () => {
  const cwd = scratch();
  cpSync('examples/group-policy', join(cwd, 'examples/group-policy'), { recursive: true });
  const page = readFileSync('docs/platforms/group-policy.md', 'utf8');
  const sessions = [...page.matchAll(/```console\n\$ revdsc (.*)\n([^]*?)```/g)];
  expect(sessions).toHaveLength(2);
  for (const [, command, shown] of sessions) {
    const { stdout, stderr } = revdsc(command!.split(' '), { cwd });
    expect(stdout + stderr).toBe(shown);
  }
});
