import { InvalidArgumentError, Option, type Command } from 'commander';
import type { MonitorEvent } from '../../jobs/monitor.js';
import { LCM_MODES, type LcmMode } from '../../jobs/onboarded/lcm.js';
import {
  EXIT,
  perform,
  repeatable,
  withExamples,
  withLiveOptions,
  withSourceOptions,
  type ExitStatus,
} from '../command.js';

interface Flags {
  once?: boolean;
  source?: string[];
  mode?: LcmMode;
  interval?: number;
  log?: string;
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0) || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Expected a number of seconds above 0.');
  return Number(text);
}

const STATUS: Record<MonitorEvent['event'], ExitStatus> = {
  'in-desired-state': EXIT.fine,
  corrected: EXIT.fine,
  idle: EXIT.fine,
  drift: EXIT.differences,
  error: EXIT.error,
};

export function addMonitorCommand(parent: Command): void {
  const command = parent
    .command('monitor')
    .summary('check an onboarded environment again and again')
    .description(
      "Run the Local Configuration Manager's loop over an onboarded folder, and print what each check finds as a line " +
        'of JSON. ApplyAndAutoCorrect changes the dump, never a server. Ctrl-C stops it.',
    )
    .argument('<dir>', 'a folder that onboard wrote')
    .option('--once', 'check once, and exit with 1 if drift is left')
    .option(
      '--source <source>',
      "read current state from here, not from the settings' source; may be repeated",
      repeatable,
    )
    .addOption(new Option('--mode <mode>', "in place of the settings' mode").choices(LCM_MODES))
    .option('--interval <seconds>', "in place of the settings' frequency", parseSeconds)
    .option('--log <file>', 'append the lines to this file too');
  withExamples(
    withLiveOptions(withSourceOptions(command)),
    'revdsc monitor desired/ --log drift.jsonl',
    'revdsc monitor desired/ --once',
  ).action((folder: string, flags: Flags) =>
    perform(command, async (run) => {
      const { monitor } = await import('../../jobs/monitor.js');
      const { appendToLog, logLine } = await import('../../jobs/monitor-log.js');
      const { pipedJson } = await import('../piped-json.js');
      const stop = new AbortController();
      run.onInterrupt(() => stop.abort());
      if (flags.log !== undefined) appendToLog(flags.log, '');

      let status: ExitStatus = EXIT.error;
      const options = { ...flags, ...run, intervalSeconds: flags.interval, signal: stop.signal };
      for await (const event of monitor(folder, options)) {
        const line = logLine(event);
        if (flags.log !== undefined) appendToLog(flags.log, line);
        await run.print(pipedJson(line));
        if (event.note) run.note(event.note);
        for (const error of flags.once ? (event.errors ?? []) : []) run.diagnostics.error(error);
        status = STATUS[event.event];
      }
      return flags.once ? status : EXIT.fine;
    }),
  );
}
