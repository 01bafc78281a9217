import { canonicalText, sameName, withhold, type Check, type Context } from '../../../../src/kit.js';
import { allWebs, farmIndex, farmOf, joinUrl, type Web } from '../../model/index.js';
import type { WebFile } from '../templates/web-files.js';
import { connectionFiles } from './files.js';
import { UDC_CONTENT_TYPE, UDC_VERSION, type Connection } from './model.js';
import { CONNECTION_TYPES, alternateUrl, authenticationOf, purposesOf, storedPasswords } from './rules.js';

type FaultOf = (connection: Connection, item: WebFile<Connection>, context: Context) => string | false | undefined;

function connectionCheck(facts: Omit<Check, 'run'>, faultOf: FaultOf): Check {
  return {
    ...facts,
    *run(context) {
      for (const item of connectionFiles.all(context)) {
        const message = faultOf(item.file, item, context);
        if (message) yield { subject: item.url, message, source: item.file };
      }
    },
  };
}

function alternateOf({ place, file }: WebFile<Connection>, context: Context): Connection | undefined {
  const url = alternateUrl(file);
  if (url === undefined || /[\\/]/.test(file.altDataSource!)) return undefined;
  return connectionFiles.at(joinUrl(place.web.url, url), context)?.file;
}

/** The IDs of each web's lists. Undefined stands for a list whose ID is not known. */
function listIds(context: Context): Map<Web, Set<string | undefined>> {
  const idsOf = ({ lists = [] }: Web): Set<string | undefined> =>
    new Set(lists.map(({ id }) => id && canonicalText(id, 'guid')));
  return new Map([...allWebs(farmOf(context))].map(({ web }) => [web, idsOf(web)]));
}

export const connectionChecks: readonly Check[] = [
  connectionCheck(
    {
      id: 'connection-format',
      severity: 'error',
      title: 'A connection file has the wrong version or content type',
      advice: 'Write it again with `revdsc sharepoint write-connection`.',
    },
    ({ layout }) => {
      if (!layout) return undefined;
      const { version, contentTypeId } = layout;
      const faults = [
        version !== UDC_VERSION && `its version is ${version ?? 'missing'}, not ${UDC_VERSION}`,
        !sameName(contentTypeId ?? '', UDC_CONTENT_TYPE) &&
          `its processing instruction names ${contentTypeId ?? 'no content type'}, not ${UDC_CONTENT_TYPE}`,
      ];
      return faults.filter(Boolean).join('; ');
    },
  ),
  connectionCheck(
    {
      id: 'connection-purpose',
      severity: 'error',
      title: 'A connection has an unknown type, or a purpose that its type cannot have',
      advice: 'Correct Type and Purpose. To read from and write to a list or database, use two connections.',
    },
    ({ type, purpose }) => {
      const purposes = purposesOf(type);
      if (!purposes) return `its type is "${type}"; expected one of ${CONNECTION_TYPES.join(', ')}`;
      if (purposes.some((allowed) => sameName(allowed, purpose))) return undefined;
      return `its purpose is "${purpose}", but a ${type} connection is ${purposes.join(' or ')}`;
    },
  ),
  connectionCheck(
    {
      id: 'connection-wsdl-missing',
      severity: 'error',
      title: 'A web service connection that reads and writes has no WSDL',
      advice: 'Set WsdlUrl to the one WSDL that describes both commands, or use two connections.',
    },
    ({ type, purpose, wsdlUrl }) =>
      sameName(type, 'WebService') &&
      sameName(purpose, 'ReadWrite') &&
      !wsdlUrl &&
      'it is ReadWrite and has no WsdlUrl',
  ),
  connectionCheck(
    {
      id: 'connection-alternate-missing',
      severity: 'error',
      title: 'AltDataSource names no other file in the same library',
      advice: 'Put the file into that library and name it without a path, or clear AltDataSource.',
    },
    (connection, item, context) =>
      connection.altDataSource &&
      (alternateOf(item, context) ?? connection) === connection &&
      `its AltDataSource, ${withhold(connection.altDataSource)}, is no other file in its library`,
  ),
  connectionCheck(
    {
      id: 'connection-alternate-differs',
      severity: 'error',
      title: 'AltDataSource names a connection of another type or purpose',
      advice: 'Name a connection with the same type and purpose.',
    },
    ({ type, purpose, altDataSource }, item, context) => {
      const other = alternateOf(item, context);
      if (!other || (sameName(other.type, type) && sameName(other.purpose, purpose))) return undefined;
      return `it is ${type}, ${purpose}, but ${altDataSource} is ${other.type}, ${other.purpose}`;
    },
  ),
  connectionCheck(
    {
      id: 'connection-authentication-order',
      severity: 'error',
      title: 'Authentication is not the last child of ConnectionInfo',
      advice: 'Move it to the end, or write the file again with `revdsc sharepoint write-connection`.',
    },
    ({ layout }) => layout?.authenticationLast === false && 'other elements follow Authentication',
  ),
  connectionCheck(
    {
      id: 'connection-account-ignored',
      severity: 'info',
      title: 'A connection has both SSO and an explicit account',
      advice: 'Remove UseExplicit, since SSO wins over it.',
    },
    (connection) =>
      authenticationOf(connection) === 'SSO' &&
      authenticationOf({ ...connection, sso: undefined }) === 'UseExplicit' &&
      `it signs in through ${connection.sso!.appId}, so its UseExplicit account is never used`,
  ),
  connectionCheck(
    {
      id: 'connection-stored-password',
      severity: 'error',
      title: 'A connection file holds a password',
      advice: 'Change the password, since all who can read the file have it, and use the Secure Store through SSO.',
    },
    (connection) => {
      const places = storedPasswords(connection);
      return places.length > 0 && `it stores a password in ${places.join(' and in ')}`;
    },
  ),
  connectionCheck(
    {
      id: 'connection-list-missing',
      severity: 'warning',
      title: 'A list connection names a list that its web does not have',
      advice: 'A copied list gets a new ID. Set ListId to the ID that the list has on this farm.',
    },
    ({ type, select }, _, context) => {
      if (!sameName(type, 'SharePointList') || !select?.listId || !select.webUrl) return undefined;
      const web = farmIndex(context).webs.get(select.webUrl)?.web;
      const wanted = canonicalText(select.listId, 'guid');
      if (!web?.lists || web.urlOnly) return undefined;
      const ids = context.cached(listIds).get(web)!;
      return !ids.has(wanted) && !ids.has(undefined) && `${web.url} has no list with the ID ${wanted}`;
    },
  ),
];
