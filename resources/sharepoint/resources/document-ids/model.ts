/** The settings live in the root web's property bag, under these keys. */
export const DOCUMENT_ID_PROPERTIES = {
  enabled: 'docid_enabled',
  prefix: 'docid_msft_hier_siteprefix',
  providerClass: 'docid_customProvider_class',
  providerAssembly: 'docid_customProvider_assembly',
} as const;

export const DEFAULT_PROVIDER = 'Microsoft.Office.DocumentManagement.Internal.OobProvider';
