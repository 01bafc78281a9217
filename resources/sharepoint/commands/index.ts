import type { Command } from 'commander';
import { withExamples } from '../../../src/cli/command.js';
import { addConnectionOperations } from './connections.js';
import { addDocumentIdOperations } from './document-ids.js';
import { addFeatureOperations } from './features.js';
import { addFormOperations } from './forms.js';
import { addHubOperations } from './hub.js';
import { addTemplateOperations } from './templates.js';

export function addSharePointCommand(parent: Command): void {
  const command = parent
    .command('sharepoint')
    .summary("run SharePoint's own operations on a dump or on files")
    .description(
      "Run one of SharePoint's own operations. Each changes a dump or files, never a server, and has --what-if.",
    );
  addHubOperations(command);
  addDocumentIdOperations(command);
  addTemplateOperations(command);
  addFeatureOperations(command);
  addFormOperations(command);
  addConnectionOperations(command);
  withExamples(command, 'revdsc sharepoint publish farm.json Pitchbook --what-if', 'revdsc sharepoint sync farm.json');
}
