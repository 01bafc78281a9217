import { WITHHELD } from '../../../../src/kit-internal.js';
import {
  assign,
  caseless,
  credential,
  defineCollection,
  ensure,
  guid,
  isCredential,
  option,
  readOnly,
  secret,
  url,
  withRoles,
  withhold,
  z,
  type Desired,
} from '../../../../src/kit.js';
import { CONTENT_MODULE } from '../../model/index.js';
import { webPart } from '../../model/parts.js';
import { fileUrl, type WebFile } from '../templates/web-files.js';
import { connectionChecks } from './checks.js';
import { connectionFiles } from './files.js';
import type { Connection } from './model.js';
import { CONNECTION_TYPES, alternateUrl, authenticationOf } from './rules.js';

const address = (): z.ZodOptional<z.ZodString> => url().optional();

const schema = z.object({
  Url: fileUrl(),
  Name: z.string().optional(),
  Description: z.string().optional(),
  Type: caseless().describe(`One of ${CONNECTION_TYPES.join(', ')}.`),
  SubType: caseless().optional(),
  Purpose: caseless().describe('ReadOnly, WriteOnly or ReadWrite.'),
  AltDataSource: caseless().optional().describe('The name of a file in the same library, to fall back on.'),
  WsdlUrl: address(),
  SelectServiceUrl: address(),
  SelectUsesProxy: z.boolean().optional(),
  SelectSoapAction: z.string().optional(),
  ListId: guid().optional(),
  ListWebUrl: address(),
  ConnectionString: withRoles(z.string(), { filledFrom: 'ConnectionPassword' })
    .optional()
    .describe(`A password in it reads ${WITHHELD}.`),
  ConnectionPassword: option(secret(credential()))
    .optional()
    .describe(`What takes the place of ${WITHHELD} in the connection string.`),
  Query: z.string().optional().describe('SQL, or the URL of an XML or REST source.'),
  UpdateServiceUrl: address(),
  UpdateUsesProxy: z.boolean().optional(),
  UpdateSoapAction: z.string().optional(),
  Submit: z.string().optional(),
  FileName: z.string().optional(),
  FolderName: address(),
  AllowOverwrite: z.boolean().optional(),
  SsoAppId: caseless().optional(),
  SsoCredentialType: caseless().optional(),
  CredentialType: caseless().optional().describe('Of the explicit account.'),
  UserId: caseless().optional(),
  Password: secret(credential()).optional(),
  Authentication: readOnly(z.string()).optional().describe('SSO or UseExplicit: the one that counts.'),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

type Fields<Part> = Partial<Record<keyof Shape, keyof NonNullable<Part>>>;

const OWN_FIELDS: Fields<Connection> = {
  Name: 'name',
  Description: 'description',
  Type: 'type',
  SubType: 'subType',
  Purpose: 'purpose',
  AltDataSource: 'altDataSource',
  WsdlUrl: 'wsdlUrl',
};

const PARTS: { [Part in 'select' | 'update' | 'sso' | 'explicit']: Fields<Connection[Part]> } = {
  select: {
    SelectServiceUrl: 'serviceUrl',
    SelectUsesProxy: 'useFormsServiceProxy',
    SelectSoapAction: 'soapAction',
    ListId: 'listId',
    ListWebUrl: 'webUrl',
    ConnectionString: 'connectionString',
    Query: 'query',
  },
  update: {
    UpdateServiceUrl: 'serviceUrl',
    UpdateUsesProxy: 'useFormsServiceProxy',
    UpdateSoapAction: 'soapAction',
    Submit: 'submit',
    FileName: 'fileName',
    FolderName: 'folderName',
    AllowOverwrite: 'allowOverwrite',
  },
  sso: { SsoAppId: 'appId', SsoCredentialType: 'credentialType' },
  explicit: { CredentialType: 'credentialType', UserId: 'userId', Password: 'password' },
};

type Loose = Record<string, unknown>;

function readFields(state: Loose, holder: unknown, fields: object): void {
  for (const [property, field] of Object.entries(fields)) state[property] = (holder as Loose | undefined)?.[field];
}

function writeFields(holder: Loose, desired: Loose, fields: object): void {
  for (const [property, field] of Object.entries(fields)) assign(holder, field as string, desired[property]);
}

/** The module puts one password in, which DSC can encrypt. Several secrets are asked for one by one, as in any text. */
function hasOnePassword(connectionString = ''): boolean {
  return withhold(connectionString).split(WITHHELD).length === 2;
}

/** Gives a connection what `desired` names. */
function updateConnection(connection: Connection, desired: Partial<Desired<Shape>>): Connection {
  // The file's own password comes back as text.
  const values = { ...desired, Password: isCredential(desired.Password) ? WITHHELD : desired.Password };
  writeFields(connection, values, OWN_FIELDS);
  for (const [name, fields] of Object.entries(PARTS)) {
    const part = (connection[name] ?? {}) as Loose;
    writeFields(part, values, fields);
    if (Object.keys(part).length > 0) connection[name] = part;
    else delete connection[name];
  }
  return connection;
}

export const dataConnectionFile = defineCollection<Shape, WebFile<Connection>>({
  name: 'SPDataConnectionFile',
  module: CONTENT_MODULE,
  description: 'A data connection file (.udcx) of InfoPath forms. Its passwords are withheld.',
  schema,
  checks: connectionChecks,
  needs({ Url = '', AltDataSource }) {
    const value = alternateUrl({ url: Url, altDataSource: AltDataSource });
    return value === undefined ? [] : [{ type: 'SPDataConnectionFile', value, text: 'url' }];
  },
  ...webPart('SPDataConnectionFile', 'dataConnections', 'Url'),
  ...connectionFiles.collection<Shape>(() => ({ type: '', purpose: '' })),
  read({ file: connection, url: Url }) {
    const state: Loose = { Url };
    readFields(state, connection, OWN_FIELDS);
    for (const [name, fields] of Object.entries(PARTS)) readFields(state, connection[name], fields);
    return {
      ...state,
      Password: (connection.explicit?.password || undefined) as Shape['Password'],
      ConnectionPassword: hasOnePassword(connection.select?.connectionString)
        ? { $credential: `ConnectionPassword of SPDataConnectionFile ${Url}` }
        : undefined,
      Authentication: authenticationOf(connection),
    };
  },
  update: ({ file }, desired) => void updateConnection(file, desired),
});
