import type { Connection } from '../../resources/connections/model.js';
import { childElement, childElements, type Element } from '../../../../src/kit-internal.js';
import type { Notes } from '../notes.js';
import { childText, defined, flag, given, unlessEmpty } from '../xml-file.js';

/** What InfoPath writes into every file, whether or not the connection submits anything. */
const FILE_NAME_PLACEHOLDER = 'Specify a filename or formula';

function readService(
  command: Element | undefined,
): Pick<NonNullable<Connection['select']>, 'serviceUrl' | 'useFormsServiceProxy' | 'soapAction'> {
  const serviceUrl = childText(command, 'ServiceUrl');
  return {
    serviceUrl,
    useFormsServiceProxy: serviceUrl ? flag(childElement(command, 'ServiceUrl'), 'UseFormsServiceProxy') : undefined,
    soapAction: childText(command, 'SoapAction'),
  };
}

function readSelect(command: Element | undefined, notes: Notes): Connection['select'] {
  notes.passOverOthers(command, ['ServiceUrl', 'SoapAction', 'ListId', 'WebUrl', 'ConnectionString', 'Query']);
  return unlessEmpty(
    defined({
      ...readService(command),
      listId: childText(command, 'ListId'),
      webUrl: childText(command, 'WebUrl'),
      connectionString: childText(command, 'ConnectionString'),
      query: childText(command, 'Query'),
    }),
  );
}

function readUpdate(command: Element | undefined, notes: Notes): Connection['update'] {
  notes.passOverOthers(command, ['ServiceUrl', 'SoapAction', 'Submit', 'FileName', 'FolderName']);
  const [fileName, folderName] = [childText(command, 'FileName'), childText(command, 'FolderName')];
  return unlessEmpty(
    defined({
      ...readService(command),
      submit: childText(command, 'Submit'),
      fileName: fileName === FILE_NAME_PLACEHOLDER ? undefined : fileName,
      folderName,
      allowOverwrite: folderName ? flag(childElement(command, 'FolderName'), 'AllowOverwrite') : undefined,
    }),
  );
}

function readAuthentication(authentication: Element | undefined, notes: Notes): Pick<Connection, 'sso' | 'explicit'> {
  notes.passOverOthers(authentication, ['SSO', 'UseExplicit']);
  const [sso, explicit] = [childElement(authentication, 'SSO'), childElement(authentication, 'UseExplicit')];
  const value = (element: Element | undefined, name: string): string | undefined =>
    given(element, name) ?? childText(element, name);
  return {
    sso: unlessEmpty(defined({ appId: value(sso, 'AppId'), credentialType: value(sso, 'CredentialType') })),
    explicit: unlessEmpty(
      defined({
        credentialType: value(explicit, 'CredentialType'),
        userId: value(explicit, 'UserId'),
        password: value(explicit, 'Password'),
      }),
    ),
  };
}

function contentTypeIdBefore(root: Element): string | undefined {
  for (let node = root.previousSibling; node; node = node.previousSibling) {
    if (node.nodeName === 'MicrosoftWindowsSharePointServices')
      return /ContentTypeID\s*=\s*["'](\w*)["']/i.exec(node.nodeValue ?? '')?.[1];
  }
  return undefined;
}

/** Reads a DataSource element as it is, faults included, which are for `check` to report. No password gets past here. */
export function readConnection(root: Element, url: string, notes: Notes): Connection {
  const [type, info] = [childElement(root, 'Type'), childElement(root, 'ConnectionInfo')];
  const authentication = childElement(info, 'Authentication');
  notes.passOverOthers(root, ['Name', 'Description', 'Type', 'ConnectionInfo']);
  notes.passOverOthers(info, ['WsdlUrl', 'SelectCommand', 'UpdateCommand', 'Authentication']);
  const major = given(root, 'MajorVersion');
  const connection = notes.at(root, {
    url,
    name: childText(root, 'Name'),
    description: childText(root, 'Description'),
    type: given(type, 'Type') ?? '',
    subType: given(childElement(type, 'SubType'), 'Type'),
    purpose: given(info, 'Purpose') ?? '',
    altDataSource: given(info, 'AltDataSource'),
    wsdlUrl: childText(info, 'WsdlUrl'),
    select: readSelect(childElement(info, 'SelectCommand'), notes),
    update: readUpdate(childElement(info, 'UpdateCommand'), notes),
    ...readAuthentication(authentication, notes),
    layout: defined({
      version: major && `${major}.${given(root, 'MinorVersion') ?? 0}`,
      contentTypeId: contentTypeIdBefore(root),
      authenticationLast: authentication && childElements(info).at(-1) === authentication,
    }),
  });
  return connection;
}
