import { expect, it } from 'vitest';
import { Input, checkSources } from '../../../src/index.js';
import { registry } from '../../support/load.js';

it('names a server that lacks the patches of its peers', async () => {
  const web = { roles: ['Web', 'Search'], os: 'Windows Server 2022' };
  const nodes = [
    { name: 'web1', ...web, patches: ['KB1', 'KB2'] },
    { name: 'web2', ...web, patches: ['kb1'] },
    { name: 'unread', ...web },
    { name: 'older', ...web, os: 'Windows Server 2016', patches: ['KB7'] },
    { name: 'sql', ...web, roles: ['SQL'], patches: ['KB9'] },
  ];
  const { findings } = await checkSources(Input.ofBytes('a', JSON.stringify({ nodes })), { registry });
  expect(findings).toMatchObject([{ subject: 'web2', message: expect.stringContaining('lacks KB2, which') }]);
});
