import { Option, type Command } from 'commander';
import { EXIT, perform, withExamples } from '../command.js';

export function addHistoryCommand(parent: Command): void {
  const command = parent
    .command('history')
    .summary('show since when and how often things have drifted')
    .description("Read monitor's log, and show since when each thing has drifted and how often it did.")
    .argument('<log...>', 'files that monitor --log wrote, or - for standard input')
    .addOption(new Option('--format <format>', 'how to report (default: text)').choices(['text', 'json', 'csv']));
  withExamples(command, 'revdsc history drift.jsonl').action((logs: string[], { format }: { format?: string }) =>
    perform(command, async (run) => {
      const { driftHistory } = await import('../../jobs/drift-history.js');
      const { historyLines, historyRows } = await import('../../reports/history.js');
      const history = await driftHistory(logs, run.diagnostics);
      if (format === 'json') {
        const { pipedJson } = await import('../piped-json.js');
        await run.print(pipedJson(`${JSON.stringify(history, null, 2)}\n`));
      } else if (format === 'csv') {
        await run.print((await import('../../reports/writers/csv.js')).writeCsv(historyRows(history)));
      } else await run.printLines(historyLines(history));
      return EXIT.fine;
    }),
  );
}
