// Compares exports of tenants, whose instances have nested values and object Ids.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OUTPUT, measure, type Job } from './measure.js';
import { revdsc, type Setting } from './setting.js';
import { count, shown, table, times } from './table.js';

const JOBS: Job[] = [
  { name: 'diff within a tenant', command: revdsc('diff a.ps1 later.ps1'), status: 1 },
  { name: 'diff across tenants', command: revdsc('diff a.ps1 b.ps1 --map a.test=b.test'), status: 1 },
  { name: 'remediation', command: revdsc(`diff a.ps1 b.ps1 --map a.test=b.test --remediate ${OUTPUT}`), status: 1 },
  { name: 'clone', command: revdsc(`export a.ps1 --map a.test=b.test -o ${OUTPUT}`) },
];

/** Half of the instances are groups, and half are policies that are assigned to two of them. */
function exportOf(tenant: 'a' | 'b', size: number, drifted: boolean): string {
  const id = (at: number): string => `${tenant.repeat(8)}-0000-4000-8000-${String(at).padStart(12, '0')}`;
  const signIn = `ApplicationId = "${id(size)}"; TenantId = "${tenant}.test"; Ensure = "Present"`;
  const assignment = (at: number): string => `MSFT_DeviceManagementConfigurationPolicyAssignments {
    dataType = "#microsoft.graph.groupAssignmentTarget"; groupId = "${id(at)}"; groupDisplayName = "Group ${at}"
  }`;
  const blocks = Array.from({ length: size }, (_, at) =>
    at % 2 === 0
      ? `AADGroup "${at}" {
  DisplayName = "Group ${at}"; MailNickname = "group${at}"; Id = "${id(at)}"; Owners = @("ana@${tenant}.test")
  MailEnabled = $false; SecurityEnabled = $true; ${signIn}
}`
      : `IntuneSettingCatalogASRRulesPolicyWindows10 "${at}" {
  DisplayName = "Policy ${at}"; Identity = "${id(at)}"; ${signIn}
  BlockAdobeReaderFromCreatingChildProcesses = "${drifted && at % 100 === 1 ? 'audit' : 'block'}"
  Assignments = @(${assignment(at - 1)}\n  ${assignment((at + 1) % (size - (size % 2)))})
}`,
  );
  return `Configuration Tenant {
Import-DscResource -ModuleName Microsoft365DSC -ModuleVersion 1.26.603.1
Node localhost {\n${blocks.join('\n')}\n}\n}\n`;
}

export function tenantsTable(size: number, { folder, runs }: Setting): string {
  const sizes = [Math.round(size / 10), size];
  const [small, large] = sizes.map((instances) => {
    writeFileSync(join(folder, 'a.ps1'), exportOf('a', instances, false));
    writeFileSync(join(folder, 'later.ps1'), exportOf('a', instances, true));
    writeFileSync(join(folder, 'b.ps1'), exportOf('b', instances, true));
    return measure(JOBS, folder, runs);
  });
  return table(
    ['Microsoft 365', ...sizes.map(count), 'Growth'],
    JOBS.map(({ name }) => {
      const [before, after] = [small!.get(name)!, large!.get(name)!];
      return [name, shown(before), shown(after), times(after.seconds / before.seconds)];
    }),
  );
}
