// The parts of which the scripts that read a live system are made.
import { quote, quotedList } from '../formats/script/quote.js';
import { BYTE_ORDER_MARK } from '../io/encode.js';
import { readPackageText } from '../io/package-files.js';
import type { ClassSchema, PropertySchema, TypeSchema } from '../model/schema.js';

export function template(...path: string[]): string {
  const text = readPackageText('templates', ...path);
  return `${text.replaceAll('\r\n', '\n').trim()}\n`;
}

export const asScript = (parts: readonly string[]): string => BYTE_ORDER_MARK + parts.join('\n');

function factsOf(property: PropertySchema): string {
  const { type, list, key, required, readOnly, secret, includes, excludes, values = [] } = property;
  const roles = { list, key, required, read: readOnly, secret, input: includes ?? excludes };
  const words = Object.entries(roles).flatMap(([word, holds]) => (holds ? word : []));
  return quotedList([[property.class?.className ?? type, ...words].join(' '), ...values]);
}

/** The value of `$script:Classes` in Resource.ps1, with a line for each type and for each class nested in one. */
export function classTable(types: readonly TypeSchema[]): string {
  const classes = new Map<string, ClassSchema>(types.map((schema) => [schema.name, schema]));
  const lines: string[] = [];
  // A map visits what is added to it on the way.
  for (const [name, schema] of classes) {
    const properties = schema.properties.filter((property) => property.name !== 'PsDscRunAsCredential');
    for (const { class: nested } of properties)
      if (nested && !classes.has(nested.className)) classes.set(nested.className, nested);
    const members = properties.map((property) => `${quote(property.name)} = ${factsOf(property)}`);
    lines.push(`    ${quote(name)} = [ordered] @{ ${members.join('; ')} }`);
  }
  return `@{\n${lines.join('\n')}\n}`;
}
