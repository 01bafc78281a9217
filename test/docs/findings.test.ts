import { expect, it } from 'vitest';
import { listChecks } from '../../src/jobs/check.js';
import { registry } from '../support/load.js';

const INTRODUCTION = `# Findings

\`revdsc check\` looks for settings of a farm, a directory, servers or a tenant that cause trouble. It exits with 1 if it finds any.

\`\`\`sh
revdsc check examples/test.json
revdsc check examples/test.json --only "hub-*" --skip hub-orphan
revdsc check examples/test.json --severity error -o findings.html
revdsc check --list
\`\`\`

| Flag | Does |
| --- | --- |
| \`--only <id>\`, \`--skip <id>\` | Choose checks by ID, with \`*\` and \`?\`. An ID that matches no check is an error |
| \`--severity <least>\` | Leave out what is less severe: \`error\`, \`warning\` or \`info\` |
| \`--format\`, \`-o\` | The formats of \`diff\`: text, JSON, Markdown, HTML, CSV and JUnit |

Any source can be checked. A snapshot, script or MOF is first applied to a dump in memory, so a state that \`set\` refuses, such as a
missing parent, is an error there, and what only a dump records (times, the IDs of webs, bindings, a file's layout) is not checked.
A check makes no guess about what was not collected, and \`check\` names the types for which that is so. A plugin's resource adds its own
findings through \`checks\`.

The IDs are stable. None of the checks has run against a real farm;
[the operations](../platforms/sharepoint/operations.md#what-is-unconfirmed) list the rules that rest on inference.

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
