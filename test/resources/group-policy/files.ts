// Writes the files of Group Policy for the tests.
import { Diagnostics, formatProblem, load } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { registry } from '../../support/load.js';

export const wide = (text: string) => Buffer.from(text, 'utf16le');
export const sz = (...texts: string[]) => wide(texts.map((text) => `${text}\0`).join(''));
export const dword = (number: number) => Buffer.from(new Uint32Array([number]).buffer);
export const qword = (number: bigint) => Buffer.from(new BigUint64Array([number]).buffer);

export type Entry = [key: string, name: string, type: number, data: Buffer];

export const pol = (...entries: Entry[]) =>
  Buffer.concat([
    Buffer.from('PReg\x01\0\0\0'),
    ...entries.flatMap(([key, name, type, data]) => [
      wide(`[${key}\0;${name}\0;`),
      ...[dword(type), wide(';'), dword(data.length), wide(';'), data, wide(']')],
    ]),
  ]);

export const inf = (body: string) =>
  wide(`\ufeff[Unicode]\r\nUnicode=yes\r\n${body}\r\n[Version]\r\nsignature="$CHICAGO$"\r\n`);
export const reg = (body: string) => `Windows Registry Editor Version 5.00\r\n\r\n${body}\r\n`;
export const preferences = (body: string) => `<RegistrySettings>${body}</RegistrySettings>`;
export const item = (attributes: string, inside = '', after = '') =>
  `<Registry><Properties hive="HKEY_LOCAL_MACHINE" key="K" ${attributes}>${inside}</Properties>${after}</Registry>`;

export const guid = (ending: string) => `{0CCE92${ending}-69AE-11D9-BED3-505054503030}`;
export const audit = (...rows: string[]) =>
  [
    'Machine Name,Policy Target,Subcategory,Subcategory GUID,Inclusion Setting,Exclusion Setting,Setting Value',
    ...rows,
  ].join('\r\n');

export const policyFolder = (files: Record<string, unknown>) => scratch({ 'gpt.ini': '[General]', ...files });

export async function readPolicy(source: Parameters<typeof load>[0]) {
  const diagnostics = new Diagnostics();
  const { configuration } = await load(source, { registry, diagnostics });
  const statesOf = (type: string): any[] =>
    configuration.instances.filter(({ schema }) => schema.name === type).map(({ properties }) => properties);
  const byHand = (configuration.byHand ?? []).map(({ key }) => key);
  return { configuration, statesOf, byHand, warnings: diagnostics.warnings.map(formatProblem).join('\n') };
}
