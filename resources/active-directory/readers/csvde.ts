import { ATTRIBUTES } from '../model/attributes.js';
import { inEnglish, mapRows, warnOfMisspelling, type RawDump, type Table } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import { addBytes, addText, attributeNamer, compacted, newEntry, type Attribute } from './ldif/attribute-values.js';
import { directoryDump } from './ldif/directory-dump.js';
import { SetAside } from './ldif/set-aside.js';

/** csvde writes binary values, and text with letters outside ASCII, as X'...'. */
function bytesOf(written: string): Buffer | undefined {
  if (!/^X'[\da-f]*'$/i.test(written)) return undefined;
  if (written.length % 2 === 0) throw new RevdscError("has a value X'...' with an odd number of digits");
  return Buffer.from(written.slice(2, -1), 'hex');
}

/** It puts a backslash before each backslash and semicolon. A value with any other backslash was not written so. */
function valuesOf(field: string, { syntax }: Attribute): string[] {
  const several = syntax === 'list' || syntax === 'other' || syntax === 'dropped';
  if (!field.includes('\\')) return several ? field.split(';') : [field];
  const values = several ? (field.match(/(?:[^\\;]|\\[^]?)+/g) ?? []) : [field];
  const isEscaped = (value: string): boolean => !value.replace(/\\[\\;]/g, '').includes('\\');
  return values.map((value) => (isEscaped(value) ? value.replace(/\\([\\;])/g, '$1') : value));
}

export function readCsvde(table: Table): RawDump {
  const aside = new SetAside();
  const attributeOf = attributeNamer(aside);
  const names = Object.keys(table.rows[0] ?? {});
  warnOfMisspelling(table, [...ATTRIBUTES.keys()]);
  const { items, placeOf } = mapRows(table, (row) => {
    const [dn = ''] = valuesOf(row.text('dn') ?? '', { name: 'dn', syntax: 'text' });
    if (dn === '') throw new RevdscError('has no DN');
    const entry = newEntry(bytesOf(dn)?.toString() ?? dn);
    for (const name of names) {
      const attribute = attributeOf(name);
      const field =
        attribute.syntax === 'dropped' && !attribute.aside ? undefined : (row.get(name) as string | undefined);
      for (const value of field === undefined ? [] : valuesOf(field, attribute)) {
        const bytes = bytesOf(value);
        if (bytes) addBytes(entry, attribute, bytes);
        else addText(entry, attribute, attribute.syntax === 'boolean' ? inEnglish(value) : value);
      }
    }
    return compacted(entry);
  });
  if (names.some((name) => attributeOf(name).range))
    throw new RevdscError('has a list in ranges, which may not be whole; use ldifde or collect ldap', {
      file: table.file,
    });
  return { ...directoryDump(table.file, items, [], placeOf, table.diagnostics), unmodelled: () => aside.data(items) };
}
