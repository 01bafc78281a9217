import type { Command } from 'commander';
import { withExamples } from '../command.js';
import { addCollectLdapCommand } from '../../../resources/active-directory/commands/collect-ldap.js';
import { addCollectResourceCommand } from './collect-resource.js';
import { addCollectScriptCommand } from './collect-script.js';

export function addCollectCommand(parent: Command): void {
  const collect = parent.command('collect').description('read a live directory, server or DSC resource');
  withExamples(
    collect,
    'revdsc collect script -o Collect.ps1',
    'revdsc collect ldap dc1.contoso.com --bind-dn reader@contoso.com --ca-file root.cer -o contoso.json',
    'revdsc collect resource Service Name=W3SVC',
  );
  addCollectLdapCommand(collect);
  addCollectScriptCommand(collect);
  addCollectResourceCommand(collect);
}
