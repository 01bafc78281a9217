import type { Command } from 'commander';
import type { CommandLine, CommandTools } from '../../../src/kit-internal.js';
import { addConnectionOperations } from './connections.js';
import { addDocumentIdOperations } from './document-ids.js';
import { addFeatureOperations } from './features.js';
import { addFormOperations } from './forms.js';
import { addHubOperations } from './hub.js';
import { operationTools } from './operation.js';
import { addTemplateOperations } from './templates.js';

function addSharePointCommand(parent: Command, commandTools: CommandTools): void {
  const tools = operationTools(commandTools);
  const command = parent
    .command('sharepoint')
    .summary("run SharePoint's own operations on a dump or on files")
    .description(
      "Run one of SharePoint's own operations. Each changes a dump or files, never a server, and has --what-if.",
    );
  addHubOperations(command, tools);
  addDocumentIdOperations(command, tools);
  addTemplateOperations(command, tools);
  addFeatureOperations(command, tools);
  addFormOperations(command, tools);
  addConnectionOperations(command, tools);
  tools.withExamples(
    command,
    'revdsc sharepoint publish farm.json Pitchbook --what-if',
    'revdsc sharepoint sync farm.json',
  );
}

export const cli: CommandLine = {
  addCommands: addSharePointCommand,
  sourceFlags: [
    {
      usage: '--url <site>',
      description: 'the site that a feature, package, template or form belongs to',
      recorded: 'text',
    },
  ],
  examples: {
    check: {
      2: 'revdsc check test.json --only "hub-*" --severity error -o findings.html',
      3: 'revdsc check Pitchbook.wsp --url https://intranet.contoso.example',
    },
    get: { 1: 'revdsc get production.json SPSite' },
    report: { 1: 'revdsc report production.json -o farm.html' },
    resources: { 1: 'revdsc resources SPSite', 2: 'revdsc resources "SPSearch*"' },
  },
  words: { checked: ['a farm', 'package'], collected: ['a farm'], collectedInFull: ['a SharePoint farm'] },
};
