import type { Command } from 'commander';
import type { SubscriberOptions } from '../resources/hub/publishing.js';
import { dumpOperation, type OperationTools } from './operation.js';

const HUB = "the hub's URL, where the farm has several";

const PUBLISHING = {
  publish: 'publish content types on the hub; a document set takes its allowed types along',
  republish: 'publish content types again, so that subscribers take their changes',
  unpublish: "stop publishing content types; the subscribers' copies become local",
} as const;

export function addHubOperations(parent: Command, { operate, withExamples }: OperationTools): void {
  for (const name of ['publish', 'republish', 'unpublish'] as const) {
    const command = dumpOperation(parent, name, PUBLISHING[name])
      .argument('<type...>', 'content types, by name or ID')
      .option('--hub <url>', HUB);
    withExamples(command, `revdsc sharepoint ${name} farm.json Pitchbook --what-if`).action(
      (_: string, types: string[], flags: SubscriberOptions) =>
        operate(command, async () => {
          const operations = await import('../resources/hub/publishing.js');
          return (context) => operations[name](context, types, flags);
        }),
    );
  }

  const subscriberOperation = (name: string, description: string): Command => {
    const command = dumpOperation(parent, name, description)
      .option('--hub <url>', 'only this hub (default: all)')
      .option('--url <url>', 'only the site collections at or below this URL');
    return withExamples(command, `revdsc sharepoint ${name} farm.json --url https://teams.contoso.example/sites/deals`);
  };

  subscriberOperation('refresh-all', 'make subscribers take every published type at the next sync').action(
    (_: string, flags: SubscriberOptions, command: Command) =>
      operate(command, async () => {
        const { refreshAll } = await import('../resources/hub/publishing.js');
        return (context) => refreshAll(context, flags);
      }),
  );

  subscriberOperation('sync', 'run the subscriber job: copy what the hub published since each site last did').action(
    (_: string, flags: SubscriberOptions, command: Command) =>
      operate(command, async () => {
        const { sync } = await import('../resources/hub/sync.js');
        return (context) => sync(context, flags);
      }),
  );
}
