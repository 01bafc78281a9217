// Values in the form in which Requests.ps1 takes them.
import { RevdscError } from '../../model/problems.js';
import type { ClassSchema, PropertySchema } from '../../model/schema.js';
import { WITHHELD } from '../../model/secrets/marker.js';
import { isCredential, isExpression, isNested, type JsonObject, type Properties } from '../../model/values.js';
import type { Value } from '../../model/values.js';

const PASSWORD_PREFIX = 'REVDSC_PASSWORD_';

/** PowerShell reads the variable itself, so a password is in no request. */
export const passwordVariable = ({ name }: PropertySchema): string => PASSWORD_PREFIX + name.toUpperCase();

export const hasPassword = (property: PropertySchema): boolean => Boolean(process.env[passwordVariable(property)]);

/** A resource may repeat what it was given in a message. */
export function withoutPasswords(text: string): string {
  const passwords = Object.entries(process.env).flatMap(([name, value]) =>
    name.toUpperCase().startsWith(PASSWORD_PREFIX) && value ? value : [],
  );
  return passwords.reduce((rest, password) => rest.replaceAll(password, WITHHELD), text);
}

export const sentText = (text: string): string => `'${text}`;

function sent(value: Value, property: PropertySchema): unknown {
  if (Array.isArray(value)) return value.map((item) => sent(item, property));
  if (isExpression(value)) throw new RevdscError(`its ${property.name} is an expression, which revdsc does not run`);
  if (isCredential(value)) return { $account: sentText(value.$credential), $passwordIn: passwordVariable(property) };
  if (isNested(value)) return { $members: sentValues(property.class!, value) };
  return typeof value === 'boolean' ? value : sentText(String(value));
}

export function sentValues(schema: ClassSchema, values: Readonly<Properties>): JsonObject {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => {
      const property = schema.find(name);
      return property ? [[property.name, sent(value, property)]] : [];
    }),
  );
}
