import { describe, expect, it } from 'vitest';
import { Input } from '../../src/io/input.js';
import { checkSources } from '../../src/jobs/check.js';
import type { PlatformCheck } from '../../src/platform/checks.js';
import { createRegistry } from '../../src/sources/create-registry.js';

const unguarded: PlatformCheck = {
  id: 'unguarded',
  severity: 'warning',
  title: 'A group has no policy',
  advice: 'Add a policy.',
  types: ['AADGroup', 'AADConditionalAccessPolicy'],
  *run({ instancesOf, isCollected }) {
    const message = isCollected('AADConditionalAccessPolicy') ? 'has no policy' : 'may have no policy';
    for (const { properties } of instancesOf('aadgroup')) yield { subject: String(properties.DisplayName), message };
  },
};

async function check(name: string, text: string, platformCheck = unguarded) {
  const registry = await createRegistry();
  registry.platforms.push({ name: 'made up', checks: [platformCheck] });
  return checkSources(Input.ofBytes(name, text), { registry, only: [platformCheck.id] });
}

const SCRIPT = `Configuration Tenant {
  Import-DscResource -ModuleName Microsoft365DSC
  Node localhost {
    AADGroup a { DisplayName = 'Staff'; MailNickname = 'staff'; MailEnabled = $false; SecurityEnabled = $true }
    AADGroup b { DisplayName = 'Gone'; MailNickname = 'gone'; MailEnabled = $false; SecurityEnabled = $true; Ensure = 'Absent' }
  }
}`;
const STAFF = { DisplayName: 'Staff', MailNickname: 'staff', MailEnabled: false, SecurityEnabled: true };
const dump = (more = {}) =>
  JSON.stringify({ resources: { AADGroup: [STAFF], AADConditionalAccessPolicy: [] }, ...more });

describe("a platform's check", () => {
  it('gets the present instances of a script, which has not collected what it does not name', async () => {
    expect(await check('tenant.ps1', SCRIPT)).toMatchObject({
      findings: [{ id: 'unguarded', type: 'AADGroup', subject: 'Staff', message: 'may have no policy' }],
      ran: ['unguarded'],
      converted: false,
    });
  });

  it('takes an empty table as collected, unless it has a gap', async () => {
    expect((await check('a.json', dump())).findings).toMatchObject([{ message: 'has no policy' }]);
    const gaps = [{ type: 'AADConditionalAccessPolicy', reason: 'denied' }];
    expect(await check('a.json', dump({ gaps }))).toMatchObject({
      findings: [{ message: 'may have no policy' }],
      gaps,
    });
  });

  it('does not run where none of its types was read', async () => {
    expect((await check('a.json', dump(), { ...unguarded, types: ['AADUser'] })).ran).toEqual([]);
  });

  it('is named when it throws', async () => {
    const run = () => {
      throw new Error('broken');
    };
    await expect(check('a.json', dump(), { ...unguarded, run })).rejects.toThrow(
      'check unguarded of AADGroup failed: broken',
    );
  });
});
