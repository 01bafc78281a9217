import { InvalidArgumentError, type Command } from 'commander';
import type { Account } from '../formats/script/write/variables.js';
import { repeatable } from './command.js';

export interface ScriptFlags {
  name?: string;
  standalone?: boolean;
  certificate?: string;
  azureAutomation?: boolean;
  param?: Record<string, string>;
  templates?: string;
  allowExpressions?: boolean;
  map?: string[];
  pinModules?: boolean;
}

function parseParam(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=([^]*)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected Name=value, such as Sql=sql01.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...earlier, [name]: value! };
}

/** The flags of every command that writes a script. */
export function withScriptOptions(command: Command): Command {
  return command
    .option('--name <name>', "the configuration's name (default: the environment's)")
    .option(
      '--map <OLD=NEW>',
      'rename a host, domain or other word, for a second environment; may be repeated',
      repeatable,
    )
    .option('--standalone', 'fold all servers onto one, named localhost')
    .option('--certificate <file>', 'encrypt passwords in the MOF with this .cer file; {node} stands for each node')
    .option('--azure-automation', 'take credentials from Azure Automation assets')
    .option('--param <Name=value>', 'lift a value into ConfigurationData.psd1; may be repeated', parseParam)
    .option('--pin-modules', "have the script import each module in the catalog's version")
    .option('--templates <folder>', "Handlebars templates that replace the script's")
    .option('--allow-expressions', "write a snapshot's $expression values into the script, which will run them");
}

export function describeAccounts(accounts: readonly Account[], azureAutomation = false): string[] {
  if (accounts.length === 0) return [];
  const width = accounts.reduce((widest, { variable }) => Math.max(widest, variable.length), 0);
  return [
    azureAutomation ? 'Create these credential assets:' : 'The script asks for these, or takes them as parameters:',
    ...accounts.map(({ variable, account }) => `  ${azureAutomation ? '' : '-'}${variable.padEnd(width)}  ${account}`),
  ];
}
