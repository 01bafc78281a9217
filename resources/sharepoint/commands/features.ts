import type { Command } from 'commander';
import type { ActivateOptions } from '../resources/features/operations.js';
import { dumpOperation, type OperationTools } from './operation.js';

const FEATURE = "the feature's name or ID";
const SCOPE = 'the web application, site collection or web; a farm feature needs none';

type Name = 'uninstallFeature' | 'activateFeature' | 'deactivateFeature';

export function addFeatureOperations(parent: Command, { operate, performOnDump, withExamples }: OperationTools): void {
  const runs = (name: Name) => (_: string, feature: string, flags: ActivateOptions, command: Command) =>
    operate(command, async () => {
      const operations = await import('../resources/features/operations.js');
      return (context) => operations[name](context, feature, flags);
    });

  const install = dumpOperation(parent, 'install', 'install features on the farm')
    .argument('<package...>', 'feature folders, Visual Studio projects or .wsp files')
    .option('--force', 'replace a feature that is installed');
  withExamples(install, 'revdsc sharepoint install farm.json Pitchbook.wsp').action(
    (_: string, packages: string[], { force }: { force?: boolean }) =>
      performOnDump(install, async (dump, options) => {
        const { installFeatures } = await import('../operations/features.js');
        return installFeatures(dump, packages, { ...options, force });
      }),
  );

  const uninstall = dumpOperation(parent, 'uninstall', 'take a feature off the farm')
    .argument('<feature>', FEATURE)
    .option('--force', 'even where it is still active');
  withExamples(uninstall, 'revdsc sharepoint uninstall farm.json ContosoDealRoom').action(runs('uninstallFeature'));

  const activate = dumpOperation(
    parent,
    'activate',
    'activate a feature and provision its elements; receiver code is not run',
  )
    .argument('<feature>', FEATURE)
    .option('--url <url>', SCOPE)
    .option('--force', 'provision it again, overwrite columns and content types, and pass over unknown dependencies')
    .option('--repair-inherits', 'copy onto the content types what Inherits="TRUE" makes activation ignore');
  withExamples(
    activate,
    'revdsc sharepoint activate farm.json ContosoDealTypes --url https://teams.contoso.example/sites/deals',
  ).action(runs('activateFeature'));

  const deactivate = dumpOperation(
    parent,
    'deactivate',
    'deactivate a feature; its files stay, and receiver code is not run',
  )
    .argument('<feature>', FEATURE)
    .option('--url <url>', SCOPE)
    .option('--force', 'even where an active feature depends on it');
  withExamples(
    deactivate,
    'revdsc sharepoint deactivate farm.json ContosoDealTypes --url https://teams.contoso.example/sites/deals',
  ).action(runs('deactivateFeature'));
}
