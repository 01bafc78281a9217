import { UDC_CONTENT_TYPE, UDC_NAMESPACE, type Connection } from '../resources/connections/model.js';
import { withoutPasswords } from '../resources/connections/secrets.js';
import { WITHHELD } from '../../../src/kit-internal.js';
import { tag, textTag, wrapper, xmlText, type Lines } from './xml-writer.js';

const VERSION = { MajorVersion: 2, MinorVersion: 0 };

/** An element for a value that may have held a password. */
const redactedTag = (name: string, text: string | undefined, attributes = {}): Lines | undefined =>
  textTag(`udc:${name}`, text?.replaceAll(WITHHELD, ''), attributes);

function serviceTags(command: Connection['select'] | Connection['update']): (Lines | undefined)[] {
  return [
    redactedTag('ServiceUrl', command?.serviceUrl, { UseFormsServiceProxy: command?.useFormsServiceProxy?.toString() }),
    textTag('udc:SoapAction', command?.soapAction),
  ];
}

/** A connection as a .udcx file. Where a password was, the file has none. */
export function writeUdcx(original: Connection): string {
  const connection = withoutPasswords(original);
  const { select, update, sso, explicit } = connection;
  const overwrite = update?.allowOverwrite === undefined ? undefined : Number(update.allowOverwrite);
  const info = tag('udc:ConnectionInfo', { Purpose: connection.purpose, AltDataSource: connection.altDataSource }, [
    redactedTag('WsdlUrl', connection.wsdlUrl),
    wrapper('udc:SelectCommand', [
      textTag('udc:ListId', select?.listId),
      redactedTag('WebUrl', select?.webUrl),
      redactedTag('ConnectionString', select?.connectionString),
      ...serviceTags(select),
      redactedTag('Query', select?.query),
    ]),
    wrapper('udc:UpdateCommand', [
      ...serviceTags(update),
      redactedTag('Submit', update?.submit),
      textTag('udc:FileName', update?.fileName),
      redactedTag('FolderName', update?.folderName, { AllowOverwrite: overwrite }),
    ]),
    wrapper('udc:Authentication', [
      explicit &&
        tag('udc:UseExplicit', { CredentialType: explicit.credentialType }, [
          textTag('udc:UserId', explicit.userId),
          tag('udc:Password'),
        ]),
      sso && tag('udc:SSO', { AppId: sso.appId, CredentialType: sso.credentialType }),
    ]),
  ]);
  const subType =
    connection.subType === undefined
      ? undefined
      : tag('udc:SubType', { MajorVersion: 0, MinorVersion: 0, Type: connection.subType });
  return xmlText(
    [`<?MicrosoftWindowsSharePointServices ContentTypeID="${UDC_CONTENT_TYPE}"?>`],
    tag('udc:DataSource', { ...VERSION, 'xmlns:udc': UDC_NAMESPACE }, [
      textTag('udc:Name', connection.name),
      textTag('udc:Description', connection.description),
      tag('udc:Type', { ...VERSION, Type: connection.type }, [subType]),
      info,
    ]),
  );
}
