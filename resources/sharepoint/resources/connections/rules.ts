import { hasMarker } from '../../../../src/kit-internal.js';
import { sameName } from '../../../../src/kit.js';
import type { Connection } from './model.js';
import { changeUrls, withoutPasswords } from './secrets.js';

const PURPOSES: Readonly<Record<string, readonly string[]>> = {
  SharePointList: ['ReadOnly'],
  Database: ['ReadOnly'],
  XmlQuery: ['ReadOnly'],
  Rest: ['ReadOnly'],
  SharePointLibrary: ['WriteOnly'],
  XmlSubmit: ['WriteOnly'],
  WebService: ['ReadOnly', 'WriteOnly', 'ReadWrite'],
};

export const CONNECTION_TYPES = Object.keys(PURPOSES);

/** The purposes that a type of connection may have. Undefined for an unknown type. */
export function purposesOf(type: string): readonly string[] | undefined {
  return Object.entries(PURPOSES).find(([name]) => sameName(name, type))?.[1];
}

/** How a form signs in: single sign-on wins over an explicit account. */
export function authenticationOf({ sso, explicit }: Connection): 'SSO' | 'UseExplicit' | undefined {
  if (sso?.appId) return 'SSO';
  return explicit?.userId || explicit?.password ? 'UseExplicit' : undefined;
}

/** A connection string is mapped too, or a copy for a test farm would still read the production database. */
export function withAddressesMapped(connection: Connection, map: (address: string) => string): Connection {
  const copy = withoutPasswords(connection);
  changeUrls(copy, map);
  if (copy.select?.connectionString) copy.select.connectionString = map(copy.select.connectionString);
  return copy;
}

/** Where in the file passwords are stored. */
export function storedPasswords(connection: Connection): string[] {
  const { explicit, select, update, wsdlUrl } = withoutPasswords(connection);
  const urls = [wsdlUrl, select?.serviceUrl, select?.webUrl, select?.query];
  const places: [string, (string | undefined)[]][] = [
    ['UseExplicit', [explicit?.password]],
    ['the connection string', [select?.connectionString]],
    ['a URL', [...urls, update?.serviceUrl, update?.submit, update?.folderName]],
  ];
  return places.filter(([, texts]) => texts.some(hasMarker)).map(([place]) => place);
}

/** The URL of the file that `AltDataSource` names: beside the connection's own. */
export function alternateUrl({ url, altDataSource }: Pick<Connection, 'url' | 'altDataSource'>): string | undefined {
  return altDataSource ? `${url.slice(0, url.lastIndexOf('/') + 1)}${altDataSource}` : undefined;
}
