import { posix } from 'node:path';
import type { Registry } from '../engine/registry.js';
import { quote, quotedList } from '../formats/script/quote.js';
import { DUMP_FORMAT_VERSION } from '../model/environment.js';
import type { CollectorCode, ServerPart } from '../platform/collector.js';
import { asScript, classTable, template } from './powershell.js';

function asRegion(part: CollectorCode): string {
  const { region, code } =
    typeof part === 'string' ? { region: posix.basename(part, '.ps1'), code: template(part) } : part;
  return `#region ${region}\n${code.trimEnd()}\n#endregion\n`;
}

const frame = (...names: string[]): string[] => names.map((name) => asRegion(`collect/${name}.ps1`));

function header(parts: readonly ServerPart[]): string {
  const help = parts.map(({ name, about }) => `    ${name} is each server's ${about}.\n`);
  return template('collect', 'Header.ps1')
    .replace('{{serverPartHelp}}\n', () => help.join(''))
    .replace('<# server parts #>', () => parts.map(({ name }) => `, ${quote(name)}`).join(''));
}

function partTable(parts: readonly ServerPart[]): string {
  const lines = parts.map(
    ({ name, read, types }) => `    ${quote(name)} = @{ Read = ${quote(read)}; Types = ${quotedList(types)} }\n`,
  );
  return `$script:ServerParts = [ordered] @{\n${lines.join('')}}`;
}

/** One file for Windows PowerShell 5.1 that reads live systems into a dump: the frame, and each platform's code within it. */
export async function collectorScript(registry: Registry): Promise<string> {
  const collectors = await Promise.all(
    registry.platforms.map(async ({ collector }) => (await collector?.(registry.resources())) ?? {}),
  );
  const types = collectors.flatMap(({ types = [] }) => types.map((name) => registry.require(name)));
  const parts = collectors.flatMap(({ serverParts = [] }) => serverParts);
  return asScript([
    header(parts),
    `$script:FormatVersion = ${DUMP_FORMAT_VERSION}\n`,
    '# This part also runs on the other servers.\n$script:ServerCode = {',
    ...frame('Json', 'Gaps'),
    ...collectors.flatMap(({ onEachServer = [] }) => onEachServer.map(asRegion)),
    ...frame('Resource', 'Server'),
    asRegion({ region: 'The properties of each type', code: `$script:Classes = ${classTable(types)}` }),
    asRegion({ region: 'The parts of each server', code: partTable(parts) }),
    '}\n. $script:ServerCode\n',
    ...frame('Servers'),
    ...collectors.flatMap(({ onThisServer = [] }) => onThisServer.map(asRegion)),
    ...frame('Main'),
  ]);
}
