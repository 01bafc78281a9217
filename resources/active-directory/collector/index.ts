import { quote, quotedList, type Collector } from '../../../src/kit-internal.js';
import type { Resource } from '../../../src/kit.js';
import { FILTER } from '../ldap/filter.js';
import { ATTRIBUTES } from '../model/attributes.js';
import { KINDS, directorySection } from '../model/section.js';

/** The script asks the directory for the same objects and attributes as `collect ldap` does. */
export function directoryCollector(resources: readonly Resource[]): Collector {
  const types = resources.flatMap(({ name, section }) => (section === directorySection ? name : []));
  const code = [
    `$script:DirectoryTypes = ${quotedList(types)}`,
    `$script:DirectoryClasses = ${quotedList(KINDS)}`,
    `$script:DirectoryFilter = ${quote(FILTER)}`,
    '$script:DirectoryAttributes = [ordered] @{',
    ...[...ATTRIBUTES].map(([name, syntax]) => `    ${quote(name)} = ${quote(syntax)}`),
    '}',
  ].join('\n');
  return {
    onThisServer: ['active-directory/collector/Directory.ps1', { region: 'What is read of the directory', code }],
  };
}
