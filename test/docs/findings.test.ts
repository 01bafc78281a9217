import { expect, it } from 'vitest';
import { listChecks } from '../../src/jobs/check.js';
import { registry } from '../support/load.js';

const INTRODUCTION = `# Findings

\`revdsc check\` looks for settings of a farm, a directory, servers or a tenant that cause trouble. It exits with 1 if it finds any.

\`\`\`sh
revdsc check farm.json --only "hub-*" --skip hub-orphan
revdsc check farm.json --severity error -o findings.html
\`\`\`

Any source can be checked, but some checks need what only a dump or LDIF records, such as times, IDs and a computer's delegation. A check makes
no guess about what was not collected, and \`check\` names the types for which that is so. The IDs are stable. No check has run against a real
farm, Windows domain or tenant.

<!-- Generated from the checks: npx vitest run test/docs/findings.test.ts -u -->
`;

const cell = (text: string) => text.replace(/[|<]/g, '\\$&');

it('docs/reference/findings.md lists the checks as they are', async () => {
  const checks = listChecks(registry);
  const rows = checks.map(
    ({ id, severity, title, advice, ...check }) =>
      `| \`${id}\` | ${severity} | ${cell(title)} | ${cell(advice)} | ${'types' in check ? check.types[0] : check.type} |\n`,
  );
  const table = `| ID | Severity | Finding | What to do | Resource |\n| --- | --- | --- | --- | --- |\n${rows.join('')}`;
  await expect(`${INTRODUCTION}\n${table}`).toMatchFileSnapshot('../../docs/reference/findings.md');
  expect(new Set(checks.map(({ id }) => id)).size).toBe(checks.length);
});
