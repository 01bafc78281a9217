import { BYTE_ORDER_MARK } from '../../../io/encode.js';
import type { OutputFile } from '../../../io/output.js';
import { compareNames, sameName } from '../../../model/canonical.js';
import type { Purpose } from '../../../model/behaviour.js';
import type { Plan } from '../../../model/plan.js';
import { RevdscError } from '../../../model/problems.js';
import type { ReplicaNeed } from '../../../platform/naming.js';
import { provenanceTrailer } from '../../provenance.js';
import { commentText, quote } from '../quote.js';
import { Block, assignmentModels } from './blocks.js';
import { configurationNameOf } from './configuration-name.js';
import type { Import } from './imports.js';
import { Lifter } from './lifting.js';
import { nodeSettings, type NodeOptions } from './node-settings.js';
import { checkWritable, survey, type Survey } from './survey.js';
import { loadTemplates } from './templates.js';
import { organizationEntries } from './organization.js';
import { ValueWriter, type Assignment } from './values.js';
import { accountsOf, freeVariablesOf, promptedName, type Account } from './variables.js';

const PROPERTY_INDENT = ' '.repeat(12);

export interface ScriptOptions extends NodeOptions {
  name: string;
  purpose?: Purpose;
  /** Values to lift into the data file, by name. */
  params?: Readonly<Record<string, string>>;
  /** Take credentials from Azure Automation assets. */
  azureAutomation?: boolean;
  /** A folder with templates that replace the shipped ones. */
  templates?: string;
  /** Write expressions that were not read from a script, such as a snapshot's. */
  allowExpressions?: boolean;
  /** Import each module in the version that the catalog has. */
  pinModules?: boolean;
  /** Modules that are written beside the script. */
  localModules?: readonly string[];
  /** For the header. */
  replicaNeeds?: readonly ReplicaNeed[];
}

function importModels(imports: readonly Import[], { pinModules, diagnostics }: ScriptOptions): object {
  const unpinned = imports.filter(({ version }) => !version).map(({ name }) => name);
  if (pinModules && unpinned.length > 0)
    diagnostics.warn(`--pin-modules knows no version of ${unpinned.join(', ')}; give the module to --module-path`);
  return {
    modules: imports.map(({ name, version }) => ({ name: quote(name), version: version && quote(version) })),
    unpinned: !pinModules && unpinned.length > 0,
  };
}

function warnOfPasswords(found: Survey, { certificate, azureAutomation, diagnostics }: ScriptOptions): void {
  // Azure Automation encrypts the whole document.
  if (azureAutomation) return;
  if (found.nodesWithCredentials.size > 0 && certificate === undefined) {
    diagnostics.warn(
      'the passwords that you give the script will be in the clear in the MOF; use --certificate to have them encrypted',
    );
  }
  if (found.textSecrets.size > 0) {
    const names = [...found.textSecrets].sort(compareNames).join(', ');
    diagnostics.warn(`DSC encrypts only credentials, so these secrets will be in the clear in the MOF: ${names}`);
  }
}

/** `Import-PowerShellDataFile` refuses a file with over 500 keys. */
function dataFileReader(keys: number): string {
  return keys < 490
    ? "Import-PowerShellDataFile -LiteralPath (Join-Path $PSScriptRoot 'ConfigurationData.psd1')"
    : "Import-LocalizedData -BaseDirectory $PSScriptRoot -FileName 'ConfigurationData.psd1'";
}

function modelOf(plan: Plan, found: Survey, accounts: Account[], lifter: Lifter, options: ScriptOptions): object {
  const { name, azureAutomation = false, localModules = [] } = options;
  const freeVariables = freeVariablesOf(found).filter(
    (free) => !accounts.some(({ variable }) => sameName(variable, free)),
  );
  const credentials = accounts.map((account) => ({
    variable: account.variable,
    userName: quote(promptedName(account)),
    isAnyAccount: account.isAnyAccount,
    message: quote(
      account.isAnyAccount
        ? 'The account to sign in with'
        : account.secret
          ? `${account.account} (only the password is used)`
          : `The password of ${account.account}`,
    ),
  }));
  const parameters = [
    ...(azureAutomation ? [] : accounts).map(({ variable }) => ({ variable, type: 'PSCredential' })),
    ...freeVariables.map((variable) => ({ variable, type: undefined })),
  ];
  return {
    name,
    isRemediation: options.purpose === 'remediate',
    title: commentText(plan.configuration.name ?? ''),
    configurationName: configurationNameOf(name, found.types),
    configurationFile: localModules.length > 0 && !azureAutomation ? quote(`${name}.Configuration.ps1`) : undefined,
    azureAutomation,
    servers: plan.configuration.nodes
      .filter(({ os, sqlVersion, patches }) => os || sqlVersion || patches?.length)
      .map(({ name: server, os = '', sqlVersion = '', patches = [] }) => ({
        name: commentText(server),
        os: commentText(os),
        sqlVersion: commentText(sqlVersion),
        patches: patches.map(commentText),
      })),
    replicaNeeds: options.replicaNeeds?.map(({ heading, items }) => ({ heading, items: items.map(commentText) })),
    localModules: localModules.map((module) => quote(module)),
    credentials,
    freeVariables,
    parameters,
    arguments: assignmentModels([
      ['ConfigurationData', dataFileReader(plan.nodes.length * 4 + lifter.entries.length)],
      ['OutputPath', '$OutputPath'],
      ...parameters.map(({ variable }): Assignment => [variable, `$${variable}`]),
    ]),
    lifted: assignmentModels(lifter.entries.map(([entry, value]) => [entry, quote(value, true)])),
    nodes: plan.nodes.map(({ node }, index) => {
      const { data, lcm } = nodeSettings(node, found.nodesWithCredentials.has(node), options);
      // A mark for where the blocks are streamed in. No quoted text can hold this character.
      return { name: quote(node), data: assignmentModels(data), lcm: assignmentModels(lcm), instances: `\0${index}\0` };
    }),
  };
}

/** The script and its data file. Their blocks are made while the files are written. */
export function scriptFiles(
  plan: Plan,
  imports: readonly Import[],
  options: ScriptOptions,
): { files: OutputFile[]; accounts: Account[] } {
  const { name, diagnostics, azureAutomation, localModules = [] } = options;
  if (azureAutomation && options.certificate !== undefined) {
    throw new RevdscError('--certificate cannot go with --azure-automation, which encrypts the MOF itself');
  }
  const found = survey(plan);
  checkWritable(plan, found, options.allowExpressions ?? false, diagnostics);
  warnOfPasswords(found, options);

  const accounts = accountsOf(found);
  const { params = {} } = options;
  const lifter = new Lifter(params, organizationEntries(plan.configuration, params));
  const values = new ValueWriter(accounts, lifter.entries.length > 0 ? lifter : undefined);
  const templates = loadTemplates(options.templates);
  const model = { ...importModels(imports, options), ...modelOf(plan, found, accounts, lifter, options) };

  function* withBlocks(text: string, ending = ''): Iterable<string> {
    const render = templates('instance.hbs');
    const pieces = text.split(/\0(\d+)\0\n?/);
    yield BYTE_ORDER_MARK;
    for (const [index, piece] of pieces.entries()) {
      if (index % 2 === 0) yield piece;
      for (const [position, step] of index % 2 === 1 ? plan.nodes[Number(piece)]!.steps.entries() : []) {
        yield (position > 0 ? '\n' : '') + render(new Block(step, values, PROPERTY_INDENT));
      }
    }
    yield ending;
    for (const [entry, value] of pieces.length > 1 ? Object.entries(params) : []) {
      if (!lifter.used.has(value))
        diagnostics.warn(`--param ${entry}: no value has ${value} as a whole word, in that letter case`);
    }
  }

  const assets = azureAutomation
    ? Object.fromEntries(accounts.map(({ variable, account, isAnyAccount }) => [variable, isAnyAccount ? '' : account]))
    : {};
  const trailer = `\n${provenanceTrailer(plan, '#', { assets })}`;
  const files: OutputFile[] = [
    { path: `${name}.ps1`, content: withBlocks(templates('script.ps1.hbs')(model), trailer) },
    { path: 'ConfigurationData.psd1', content: BYTE_ORDER_MARK + templates('data.psd1.hbs')(model) },
  ];
  if (localModules.length > 0 && !azureAutomation) {
    files.splice(1, 0, {
      path: `${name}.Configuration.ps1`,
      content: withBlocks(templates('configuration.hbs')(model)),
    });
  }
  return { files, accounts };
}
