// Runs the collector in real PowerShell, on stand-ins for the servers that a dump describes.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { collectorScript } from '../../src/collect/script.js';
import { quote } from '../../src/formats/script/quote.js';
import type { PropertySchema } from '../../src/model/schema.js';
import { scratch } from './cli.js';
import { standIn } from '../resources/sharepoint/stand-ins/farm.js';
import { registry } from './load.js';

const PARAMETER_TYPES: Record<string, string> = {
  credential: 'pscredential',
  instance: 'ciminstance',
  real32: 'single',
};

function parameter({ name, type, list, key, required, values }: PropertySchema) {
  const allowed = values ? `[ValidateSet(${values.map((value) => quote(value)).join(', ')})]` : '';
  const net = PARAMETER_TYPES[type] ?? type.replace('sint', 'int');
  return `[Parameter(Mandatory = $${Boolean(key ?? required)})] ${allowed} [${net}${list ? '[]' : ''}] $${name}`;
}

/** A SharePointDsc that has the dump's types, each with the real parameters. */
function moduleFiles(dump: any) {
  const types = new Set<string>([dump, ...dump.nodes].flatMap(({ resources = {} }) => Object.keys(resources)));
  const files = [...types].flatMap((type) => {
    const { className, properties, keys } = registry.require(type);
    const path = `modules/SharePointDsc/DSCResources/${className}/${className}`;
    const parameters = properties.filter(({ readOnly, signIn }) => !readOnly && !signIn).map(parameter);
    const body = `Get-StandInState ${type} ${keys.map(({ name }) => name).join(', ')} $PSBoundParameters`;
    return [
      [`${path}.schema.mof`, `[FriendlyName("${type}")] class ${className} : OMI_BaseResource {};`],
      [`${path}.psm1`, `function Get-TargetResource { param(${parameters.join(', ')}) ${body} }`],
    ];
  });
  const manifest = ['modules/SharePointDsc/SharePointDsc.psd1', "@{ ModuleVersion = '5.7.1' }"];
  return types.size > 0 ? Object.fromEntries([manifest, ...files]) : {};
}

/**
 * Runs the collector on the dump's first node, once for each text of arguments, in one process.
 * `env.STAND_IN_LDAP` is the URL of a directory server on loopback.
 */
export async function runCollector(dump: any, runs: string[], env: Record<string, string> = {}) {
  const folder = scratch({ 'state.json': dump, 'Collect.ps1': await collectorScript(registry), ...moduleFiles(dump) });
  const state = join(folder, 'state.json');
  const script = `
    ${dump.sharepoint ? standIn(state) : ''}
    Import-Module ${quote(resolve('test/support/Servers.psm1'))} -ArgumentList ${quote(state)}
    $ProgressPreference = 'SilentlyContinue'
    ${runs
      .map(
        (words, at) => `
    $said = try { ./Collect.ps1 -Path ${at}.json ${words} *>&1; "exit $LASTEXITCODE" } catch { "failed: $_" }
    Set-Content ${at}.log $said`,
      )
      .join('')}`;
  const { stderr } = await promisify(execFile)('pwsh', ['-NoProfile', '-NonInteractive', '-Command', script], {
    cwd: folder,
    env: {
      ...process.env,
      NO_COLOR: '1',
      PSModulePath: join(folder, 'modules'),
      COMPUTERNAME: dump.nodes[0].name,
      USERDOMAIN: 'CONTOSO',
      USERNAME: 'sp_setup',
      ...env,
    },
  });
  if (stderr) throw new Error(stderr);
  return runs.map((_, at) => {
    const path = join(folder, `${at}.json`);
    const text = existsSync(path) ? readFileSync(path, 'utf8') : undefined;
    const said = readFileSync(join(folder, `${at}.log`), 'utf8').trim();
    return { folder, path, text, dump: text && JSON.parse(text.slice(1)), said: said.split(/\r?\n/) };
  });
}
