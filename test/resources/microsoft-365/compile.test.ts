import { delimiter, join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { revdsc, scratch } from '../../support/cli.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { TEST_PASSWORD, compileScript } from '../../support/powershell.js';

describeWith(['pwsh', '../shared'], 'an export of 2026, against the real schemas', () => {
  it('compiles, with the secrets that it asks for as text and the values beside them', () => {
    const sources = ['keys-2026.ps1', 'utcm.json', 'blob.ps1', 'text-secret.ps1', 'data-secret.ps1'];
    const output = scratch();
    revdsc(['export', ...sources.map((name) => sharedFile('cases', 'm365', name)), '-o', output, '--name', 'Tenant']);
    vi.stubEnv('PSModulePath', [sharedFile('powershell'), process.env.REVDSC_M365_2026].join(delimiter));
    try {
      const mof = compileScript(join(output, 'Tenant.ps1')).files['localhost.mof']!;
      expect(mof).not.toContain('MARKER');
      expect(mof.match(new RegExp(`(PreSharedKey|OnboardingBlob) = "${TEST_PASSWORD}"`, 'g'))).toHaveLength(3);
      for (const plain of ['fernhill.onboarding', 'fh-office', 'https://help.fernhill.test'])
        expect(mof).toContain(plain);
    } finally {
      vi.unstubAllEnvs();
    }
  });
});
