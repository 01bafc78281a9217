import { secret, z } from '../../../../src/kit.js';

export const UDC_NAMESPACE = 'http://schemas.microsoft.com/office/infopath/2006/udc';
export const UDC_VERSION = '2.0';
export const UDC_CONTENT_TYPE = '0x010100B4CBD48E029A4ad8B62CB0E41868F2B0';

const text = (): z.ZodOptional<z.ZodString> => z.string().optional();

const serviceShape = {
  serviceUrl: text(),
  useFormsServiceProxy: z.boolean().optional(),
  soapAction: text(),
};

/** A .udcx file. Blank placeholder elements are left out. Type and purpose are plain text, so that `check` can fault them. */
export const connectionSchema = z.looseObject({
  url: z.string().min(1).describe('Relative to the web, such as Data Connections/Clients.udcx.'),
  name: text(),
  description: text(),
  type: z.string(),
  subType: text(),
  purpose: z.string(),
  altDataSource: text(),
  wsdlUrl: text(),
  select: z
    .looseObject({ ...serviceShape, listId: text(), webUrl: text(), connectionString: text(), query: text() })
    .optional(),
  update: z
    .looseObject({
      ...serviceShape,
      submit: text(),
      fileName: text(),
      folderName: text(),
      allowOverwrite: z.boolean().optional(),
    })
    .optional(),
  sso: z.looseObject({ appId: text(), credentialType: text() }).optional(),
  explicit: z.looseObject({ credentialType: text(), userId: text(), password: secret(text()) }).optional(),
  layout: z
    .looseObject({
      version: text().describe('MajorVersion.MinorVersion of the root.'),
      contentTypeId: text().describe('From the processing instruction.'),
      authenticationLast: z.boolean().optional(),
    })
    .optional()
    .describe('How the file is laid out. Without it, the file is taken to be sound.'),
});
export type Connection = z.infer<typeof connectionSchema>;

export const connectionWebShape = { dataConnections: z.array(connectionSchema).optional() };
