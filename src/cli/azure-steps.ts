import type { Settings } from '../jobs/onboarded/settings.js';

/** What to do with a script for Azure Automation, which only defines a configuration and so is not run. */
export function describeAzureSteps(
  name: string,
  modules: readonly string[],
  lcm?: Pick<Settings, 'mode' | 'frequencyMinutes'>,
): string[] {
  const mode = lcm ? ` -ConfigurationMode ${lcm.mode} -ConfigurationModeFrequencyMins ${lcm.frequencyMinutes}` : '';
  const steps = [
    ...(modules.length > 0 ? [`Import these modules into the Automation account: ${modules.join(', ')}`] : []),
    `Import the script: Import-AzAutomationDscConfiguration -SourcePath ${name}.ps1 -Published`,
    'Compile it with its data, which the portal cannot do: ' +
      `Start-AzAutomationDscCompilationJob -ConfigurationName ${name} -ConfigurationData (Import-PowerShellDataFile ConfigurationData.psd1)`,
    'Register each server, which sets its mode: ' +
      `Register-AzAutomationDscNode -AzureVMName <server> -NodeConfigurationName ${name}.<node>${mode}`,
  ];
  return [
    'In Azure Automation, giving each cmdlet your -ResourceGroupName and -AutomationAccountName:',
    ...steps.map((step, index) => `  ${index + 1}. ${step}`),
    'Azure Automation State Configuration ends on 30 September 2027. Its successor is Azure Machine Configuration.',
  ];
}
