import { Option, type Command } from 'commander';
import type { Onboarded } from '../../jobs/onboard.js';
import { FREQUENCY_MINUTES, LCM_MODES, type LcmMode } from '../../jobs/onboarded/lcm.js';
import type { Selection } from '../../model/configuration.js';
import type { AcceptFlags } from '../accept-action.js';
import { describeAzureSteps } from '../azure-steps.js';
import {
  EXIT,
  perform,
  repeatable,
  withExamples,
  withPartOptions,
  withLiveOptions,
  withSelectionOptions,
  withSourceOptions,
} from '../command.js';
import type { Run } from '../run.js';
import { describeAccounts, withScriptOptions, type ScriptFlags } from '../script-options.js';
import { describeFiles } from '../written-files.js';

interface Flags extends ScriptFlags, AcceptFlags, Partial<Selection> {
  lcmMode?: LcmMode;
  frequency?: number;
  strict?: boolean;
  force?: boolean;
  plugin?: string[];
  modulePath?: string[];
}

const counted = (count: number): string => `${count} instance${count === 1 ? '' : 's'}`;
const typed = (word: string): string => (/^[\w@:=./\\-]+$/.test(word) ? word : `"${word}"`);

function nextSteps(
  { settings, files, modules = [] }: Onboarded,
  sources: string[],
  { output, plugin = [], modulePath = [], map, azureAutomation }: Flags,
): string[] {
  const extras = [
    ...plugin.flatMap((path) => ['--plugin', path]),
    ...modulePath.flatMap((path) => ['--module-path', path]),
  ];
  const revdsc = (...words: string[]): string => ['revdsc', ...[...words, ...extras].map(typed)].join(' ');
  // With new names, the folder is for a second environment, of which there is no dump yet.
  const current = map ? ['dump.json'] : sources;
  const watched = settings.source && !map ? [] : ['--source', 'dump.json'];
  const steps = [
    ['Look for drift', revdsc('test', ...current, '--desired', output)],
    ['Keep looking', revdsc('monitor', output, ...watched)],
    ['Agree to drift', revdsc('onboard', ...current, '-o', output, '--accept', '*')],
  ];
  if (!azureAutomation && files.includes(`${settings.name}.ps1`))
    steps.push([
      'Configure servers',
      `run ${settings.name}.ps1, then Set-DscLocalConfigurationManager and Start-DscConfiguration`,
    ]);
  return [
    `Next, commit the folder. Then${map ? ', with the second environment in dump.json' : ''}:`,
    ...steps.map(([what, how]) => `  ${what!.padEnd(18)} ${how}`),
    ...(azureAutomation ? describeAzureSteps(settings.name!, modules, settings) : []),
  ];
}

async function start(sources: string[], flags: Flags, run: Run): Promise<void> {
  const { onboard } = await import('../../jobs/onboard.js');
  const { describeLeftOut } = await import('../../engine/select.js');
  const result = await onboard(sources, { ...flags, ...run, params: flags.param, frequencyMinutes: flags.frequency });
  const { configuration, settings, files, leftOut, accounts } = result;
  await run.printLines([
    `Onboarded ${counted(configuration.instances.length)} to ${flags.output}: ${describeFiles(files)}`,
    `${flags.map ? 'Under the new names, the' : 'The'} source tests clean against desired.yaml. The mode is ${settings.mode}, every ${settings.frequencyMinutes} minutes.`,
    ...describeLeftOut(leftOut),
    ...describeAccounts(accounts, flags.azureAutomation),
    ...nextSteps(result, sources, flags),
  ]);
  for (const note of result.notes ?? []) run.note(note);
}

const SET_BY_ONBOARDING = [
  'lcmMode',
  'frequency',
  'mode',
  'include',
  'exclude',
  'node',
  'under',
  'withDependencies',
  'pick',
  'name',
  'standalone',
  'certificate',
  'azureAutomation',
  'param',
  'templates',
  'map',
  'pinModules',
];

export function addOnboardCommand(parent: Command): void {
  const { least, most } = FREQUENCY_MINUTES;
  const command = parent
    .command('onboard')
    .summary('make current state the desired state')
    .description('Write a folder to commit: desired.yaml, settings, an ignore file and the script for the servers.')
    .argument('[source...]', 'current state, in any format that revdsc reads; with --accept, the default is as before')
    .requiredOption('-o, --output <dir>', 'the folder to write to')
    .addOption(new Option('--lcm-mode <mode>', 'what to do about drift (default: ApplyAndMonitor)').choices(LCM_MODES))
    .option('--frequency <minutes>', `how often to check, from ${least} to ${most} (default: ${least})`, Number)
    .option('--strict', 'count instances that the desired state does not name as drift')
    .addOption(
      new Option(
        '--accept <glob>',
        'take this drift into desired.yaml, as Type[.Property[[member]]][/key][ on node]; may be repeated',
      )
        .argParser(repeatable)
        .conflicts(SET_BY_ONBOARDING),
    )
    .addOption(
      new Option('--review', 'on a terminal, ask whether to accept each piece of drift').conflicts(SET_BY_ONBOARDING),
    )
    .addOption(
      new Option('--rebuild', 'write the script again from desired.yaml').conflicts([
        ...SET_BY_ONBOARDING,
        'accept',
        'review',
        'strict',
      ]),
    )
    .option('--what-if', 'show what --accept, --review or --rebuild would change, and write nothing')
    .option('--force', 'replace files that are there');
  withExamples(
    withLiveOptions(withSourceOptions(withPartOptions(withSelectionOptions(withScriptOptions(command))))),
    'revdsc onboard production.json -o desired --lcm-mode ApplyAndAutoCorrect --frequency 30',
  ).action((sources: string[], flags: Flags) => {
    const isNew = !flags.accept && !flags.review && !flags.rebuild;
    if (isNew && flags.whatIf) command.error('error: --what-if needs --accept, --review or --rebuild');
    if (isNew && sources.length === 0) command.error("error: missing required argument 'source'");
    return perform(command, async (run) => {
      const work = isNew ? start : (await import('../accept-action.js'))[flags.rebuild ? 'runRebuild' : 'runAccept'];
      await work(sources, { ...command.optsWithGlobals(), ...flags }, run);
      return EXIT.fine;
    });
  });
}
