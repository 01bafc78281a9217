import { readdirSync } from 'node:fs';
import { ATTRIBUTES } from '../../resources/active-directory/model/attributes.js';
import { KINDS, directorySection } from '../../resources/active-directory/model/section.js';
import type { Registry } from '../engine/registry.js';
import { quote } from '../formats/script/quote.js';
import { packageFile } from '../io/package-files.js';
import { compareNames } from '../model/canonical.js';
import { DUMP_FORMAT_VERSION } from '../model/environment.js';
import type { TypeSchema } from '../model/schema.js';
import { FILTER } from '../../resources/active-directory/ldap/filter.js';
import { asScript, classTable, quotedList, template } from './powershell.js';

const region = (name: string, text: string): string => `#region ${name}\n${text}#endregion\n`;

const own = (...names: string[]): string[] => names.map((name) => region(name, template('collect', `${name}.ps1`)));

function all(pattern: RegExp, ...folder: string[]): string[] {
  const names = readdirSync(packageFile('templates', ...folder)).filter((name) => pattern.test(name));
  return names.sort(compareNames).map((name) => region(name.replace('.ps1', ''), template(...folder, name)));
}

function directoryFacts(registry: Registry): string {
  const types = registry.resources().flatMap(({ name, section }) => (section === directorySection ? name : []));
  return [
    `$script:DirectoryTypes = ${quotedList(types)}`,
    `$script:DirectoryClasses = ${quotedList(KINDS)}`,
    `$script:DirectoryFilter = ${quote(FILTER)}`,
    '$script:DirectoryAttributes = [ordered] @{',
    ...[...ATTRIBUTES].map(([name, syntax]) => `    ${quote(name)} = ${quote(syntax)}`),
    '}\n',
  ].join('\n');
}

const SHAREPOINT_DSC = ['SharePointDscKeys', 'SharePointDscFarm', 'SharePointDscServices', 'SharePointDsc'];

/** The types that the script reads through SharePointDsc: those that its code names. */
export function sharePointDscTypes(registry: Registry): TypeSchema[] {
  const code = own(...SHAREPOINT_DSC).join('');
  const names = new Set(code.match(/(?<=')SP\w+(?=')|(?<=^ +)SP\w+(?= +=)/gm));
  return [...names].sort(compareNames).flatMap((name) => registry.find(name) ?? []);
}

/** One file for Windows PowerShell 5.1 that reads servers, the directory and a farm into a dump. */
export function collectorScript(registry: Registry): string {
  const types = sharePointDscTypes(registry);
  const serverCode = [
    ...own('Json', 'Gaps', 'Node', 'Resource', 'Server'),
    region('The properties of each type', `$script:Classes = ${classTable(types)}\n`),
  ];
  return asScript([
    template('collect', 'Header.ps1'),
    `$script:FormatVersion = ${DUMP_FORMAT_VERSION}\n`,
    '# This part also runs on the other servers.\n$script:ServerCode = {',
    ...serverCode,
    '}\n. $script:ServerCode\n',
    ...own('Servers', 'Directory'),
    region('What is read of the directory', directoryFacts(registry)),
    ...own(...SHAREPOINT_DSC),
    ...all(/\.ps1$/, 'SharePointContentDsc', 'Read'),
    ...all(/^Farm.*\.ps1$/, 'collect'),
    ...own('Main'),
  ]);
}
