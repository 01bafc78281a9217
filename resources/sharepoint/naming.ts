// What every farm has. A feature, template or column that is not listed here is taken to be the owner's.
import type { Naming } from '../../src/kit-internal.js';
import { z } from '../../src/kit.js';
import { isBuiltInFieldId } from './model/built-in-fields.js';
import { BUILT_IN_CONTENT_TYPES, canonicalContentTypeId } from './model/content-type-id.js';
import { elementsSchema } from './model/features.js';
import { CONTENT_TYPE_PACKAGE } from './resources/hub/model.js';

const PATHS = `_catalogs, _cts, _layouts, _vti_bin, masterpage, sites, personal, Lists, Forms, Pages, SitePages, SiteAssets
  Shared Documents, Documents, Style Library, FormServerTemplates, AllItems.aspx, DispForm.aspx, EditForm.aspx
  NewForm.aspx, Home.aspx, default.aspx, template.dotx, template.xml, Elements.xml, Feature.xml, Schema.xml, wss
  VirtualDirectories, Web Server Extensions, Microsoft Shared, ULS`;

const COLUMNS = `ID, Title, LinkTitle, LinkTitleNoMenu, LinkFilename, LinkFilenameNoMenu, DocIcon, Created, Modified, Author
  Editor, Attachments, ContentType, ContentTypeId, FileLeafRef, FileRef, FileDirRef, FileSizeDisplay, CheckoutUser
  _UIVersionString, _ModerationStatus, _dlc_DocId, _dlc_DocIdUrl, _dlc_DocIdPersistId, TaxCatchAll, TaxCatchAllLabel
  TaxKeyword, DocumentSetDescription, AssignedTo, DueDate, StartDate, PercentComplete`;

const OTHERS = `Full Control, Full Read, Deny Write, Deny All, Contribute, Limited Access, View Only, Farm Administrators
  WSS_WPG, WSS_ADMIN_WPG, Farm passphrase, SharePoint Web Services System, SharePoint Web Services Default
  SecurityTokenServiceApplicationPool, SharePoint Central Administration v4, Local SharePoint sites, All Items
  All Documents, Custom Columns, Custom Content Types, Document Content Types, List Content Types, _Hidden, SQLOLEDB.1, SSPI`;

const FEATURES = `AccessRequests, BaseSite, BaseWeb, BaseWebApplication, ContentTypeHub, ContentTypePublish
  ContentTypeSyndication, ctypes, DocId, DocumentLibrary, DocumentManagement, DocumentRouting, DocumentSet
  EnhancedTheming, fields, FollowingContent, GettingStarted, Hold, InPlaceRecords, IPFSSiteFeatures, IPFSWebFeatures
  LocalSiteDirectoryControl, LocationBasedPolicy, MDSFeature, MetaDataNav, MobilityRedirect, OffWFCommon, OpenInClient
  PremiumSite, PremiumWeb, PremiumWebApplication, Publishing, PublishingSite, PublishingWeb, Ratings, Reporting
  SearchWebParts, SiteFeed, SiteNotebook, SitePages, TaxonomyFieldAdded, TeamCollab, ViewFormPagesLockDown
  WikiPageHomePage, Workflows`;

/** Those of content type hubs, document sets, document IDs, publishing and team sites. The lists' own start alike. */
const FEATURE_ID =
  /^(00bfea71|9a447926|3bae86a2|b50e3104|f6924d36|94c94ca6|695b6570|ca7bd552|73ef14b1|c042a256|cbb92da4)/;

const SERVICE_INSTANCES = `Access Services, Access Database Service 2010, App Management Service
  Business Data Connectivity Service, Central Administration, Claims to Windows Token Service, Distributed Cache
  Excel Calculation Services, Machine Translation Service, Managed Metadata Web Service
  Microsoft SharePoint Foundation Incoming E-Mail, Microsoft SharePoint Foundation Sandboxed Code Service
  Microsoft SharePoint Foundation Subscription Settings Service, Microsoft SharePoint Foundation Web Application
  Microsoft SharePoint Foundation Workflow Timer Service, PerformancePoint Service, PowerPoint Conversion Service
  Project Server Application Service, Request Management, Search Host Controller Service
  Search Query and Site Settings Service, Secure Store Service, SharePoint Server Search, User Profile Service
  User Profile Synchronization Service, Visio Graphics Service, Word Automation Services, Work Management Service`;

const COLUMN_TYPES = `Attachments, Boolean, Calculated, Choice, Computed, ContentTypeId, Counter, Currency, DateTime, File
  Guid, HTML, Image, Integer, Link, Lookup, LookupMulti, MultiChoice, Note, Number, TaxonomyFieldType
  TaxonomyFieldTypeMulti, Text, URL, User, UserMulti`;

/** The kinds of columns, files and receivers, which also stand in XML and in a feature's elements. */
const KINDS = `${COLUMN_TYPES}, Ghostable, GhostableInLibrary, Synchronous, Asynchronous`;
const EVENT =
  /(?:Item|Field|List|Web|Site)(?:Attachment|File)?(?:Add|Updat|Delet|Mov|Provision|Convert)(?:ing|ed)|Item(?:Unc|C)heck(?:ing|ed)(?:In|Out)/;
const KIND_IN_MARKUP = new RegExp(
  `(?<=\\b(?:type|synchronization)(?:":|=)["'])(?:${KINDS.split(/\s*[,\n]\s*/).join('|')}|${EVENT.source})(?=["'])`,
);

/** A feature's elements are written as JSON, with the fields that they have in a dump. */
const ELEMENT_FIELDS = JSON.stringify(z.toJSONSchema(elementsSchema, { unrepresentable: 'any', io: 'input' })).match(
  /\w+(?=":)/g,
)!;

const CONTENT_TYPES = [...BUILT_IN_CONTENT_TYPES.values()].join(', ');
const CLASS = /^Microsoft\.(SharePoint|Office)(\.[A-Za-z]+)+$/;

/** The ID is its parent's, then 00 and a GUID. It must stay a child of the same parent, under that one's new ID. */
function renameContentTypeId(id: string, renameId: (guid: string) => string): string {
  const canonical = canonicalContentTypeId(id);
  const steps = id.slice(2).match(/00.{32}|..?/g)!;
  let end = 2;
  const renamed = steps.map((step) => {
    const start = canonical.slice(0, (end += step.length));
    const isOwn = step.length < 34 || [...BUILT_IN_CONTENT_TYPES.keys()].some((own) => own.startsWith(start));
    return isOwn ? step : `00${renameId(step.slice(2))}`;
  });
  return id.slice(0, 2) + renamed.join('');
}

export default {
  names: `${PATHS}, ${COLUMNS}, ${OTHERS}`,
  values: {
    'node.roles': [
      `SharePoint, Application, ApplicationWithSearch, Custom, DistributedCache, Search, SingleServerFarm, WebFrontEnd
      WebFrontEndWithDistributedCache`,
    ],
    'Service.Name Service.Dependencies SPDistributedCacheService.Name': [
      `SPTimerV4, SPAdminV4, SPTraceV4, SPUserCodeV4, SPWriterV4, SPSearchHostController, SPCache, OSearch15, OSearch16
      AppFabricCachingService, c2wts`,
    ],
    'SPFeature.Name': [FEATURES],
    'SPServiceInstance.Name': [SERVICE_INSTANCES],
    'SPSite.Template SPWeb.Template': [
      /^(STS|BDR|BICenterSite|BLANKINTERNET|BLOG|CENTRALADMIN|CMSPUBLISHING|COMMUNITY|COMMUNITYPORTAL|DEV|EDISC|ENTERWIKI|GROUP|OFFILE|POLICYCTR|PRODUCTCATALOG|PROJECTSITE|PWA|SITEPAGEPUBLISHING|SPSMSITEHOST|SPSPERS|SRCHCEN|SRCHCENTERLITE|APPCATALOG|VISPRUS|WIKI)#\d+$/i,
    ],
    'SPSiteColumn.Type SPListColumn.Type': [COLUMN_TYPES],
    'SPListView.Type SPListView.Toolbar SPWebPart.Toolbar': [
      'HTML, Grid, Calendar, Gantt, Standard, Freeform, RelatedTasks',
    ],
    'SPWebPart.Zone': ['Left, Right, Main, Top, Bottom, Header, Footer, wpz'],
    'SPWebPart.Type SPDocumentIdSettings.ProviderClass SPContentReceiver.ClassName SPFeatureDefinition.ReceiverClass': [
      CLASS,
    ],
    'SPContentType.Name SPListContentType.Name SPContentTypeBinding.Name SPTargetedDocumentTemplate.ParentContentType':
      [CONTENT_TYPES],
    'sharepoint.type sharepoint.synchronization': [KINDS, new RegExp(`^(${EVENT.source})$`)],
    'SPDataConnectionFile.Type': ['SharePointList, Database, XmlQuery, Rest, SharePointLibrary, XmlSubmit, WebService'],
    'SPDataConnectionFile.Purpose': ['ReadOnly, WriteOnly, ReadWrite'],
    'SPDataConnectionFile.SsoCredentialType': ['SQL, NTLM, Kerberos, Basic, Digest'],
    'SPDataConnectionFile.Authentication': ['SSO, Windows, Explicit'],
    'SPTimerJobState.TypeName': [CLASS],
    '*.Schedule *.BackupSchedule': [
      /^((every|hourly|daily|weekly|monthly|yearly|between|and|at|minutes|seconds|sun|mon|tue|wed|thu|fri|sat|[\d:]{1,8})( |$))+$/i,
    ],
    'SPHealthAnalyzerRuleState.RuleScope': ['All Servers, Any Server'],
  },
  syntax: `View ViewFields FieldRef FieldRefs Field Query Where OrderBy GroupBy And Or Eq Neq Gt Geq Lt Leq IsNull IsNotNull
    Contains BeginsWith In Values Today Now UserID RowLimit Paged Ascending Collapse Aggregations CHOICES CHOICE Default
    Formula Validation DisplayName StaticName Required Hidden Group List ShowField Format Customization ArrayOfProperty
    Property act sf wpf AllowedContentTypes AllowedContentType SharedFields SharedField WelcomePageFields WelcomePageField
    LastModified ${ELEMENT_FIELDS.join(' ')}`,
  codes: [
    { pattern: /\b0x01(?:00[\da-f]{32}|(?!00)[\da-f]{2})*\b/, rename: renameContentTypeId },
    { pattern: KIND_IN_MARKUP },
    // The start of a claim, which says what kind it is.
    { pattern: /\b[ic]:0[^\s|]\.[a-z]\|/ },
    { pattern: /urn:schemas-microsoft-com:office:infopath:|-myXSD-/ },
    { pattern: /\bMicrosoft\.[a-z.]+, Version=[\d.]+, Culture=neutral, PublicKeyToken=71e9bce111e9429c/ },
    { pattern: /(?<=Culture=)neutral\b/ },
  ],
  isOwnId: (id) =>
    FEATURE_ID.test(id) || id === CONTENT_TYPE_PACKAGE.replace(/\W/g, '').toLowerCase() || isBuiltInFieldId(id),
  fields: `docid_enabled docid_msft_hier_siteprefix docid_customProvider_class docid_customProvider_assembly
    metadatatimestamp`,
  replicaNeeds: {
    'SQL Server': '*.DatabaseServer *.DatabaseServerName',
    Solutions: 'SPFarmSolution.Name SPFeatureDefinition.Solution',
    'Assemblies (a signed one has a stand-in too, so build one of that name or take out what uses it)':
      '*.Assembly *.ReceiverAssembly *.ProviderAssembly',
    Files: `SPFarmSolution.LiteralPath SPInstall.BinaryDir SPProductUpdate.SetupFile *.CertificateFilePath
      SPFormTemplate.Url SPTargetedDocumentTemplate.Location SPDocumentTemplate.Url`,
  },
} satisfies Naming;
