import { WITHHELD } from '../../../../src/kit-internal.js';
import { withhold } from '../../../../src/kit.js';
import type { Connection } from './model.js';

function changeFields<Field extends string>(
  holder: Partial<Record<Field, string>> | undefined,
  fields: Field[],
  change: (text: string) => string,
): void {
  for (const field of fields) {
    const text = holder?.[field];
    if (typeof text === 'string') holder![field] = change(text);
  }
}

/** Changes each of a connection's URLs, in place. */
export function changeUrls(connection: Connection, change: (url: string) => string): void {
  changeFields(connection, ['wsdlUrl'], change);
  changeFields(connection.select, ['serviceUrl', 'webUrl'], change);
  // A database's query is SQL; any other is a URL.
  if (connection.type.toLowerCase() !== 'database') changeFields(connection.select, ['query'], change);
  changeFields(connection.update, ['serviceUrl', 'submit', 'folderName'], change);
}

/** A copy that is safe to show. A marker stands where a password was, so a finding can still tell that one is stored. */
export function withoutPasswords(original: Connection): Connection {
  const connection = structuredClone(original);
  changeUrls(connection, withhold);
  changeFields(connection.select, ['query', 'connectionString'], withhold);
  changeFields(connection.explicit, ['password'], (password) => password && WITHHELD);
  return connection;
}
