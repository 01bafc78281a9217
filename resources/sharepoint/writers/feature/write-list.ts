import { parentIdOf } from '../../resources/content/lookup.js';
import type { List, ListContentType } from '../../model/index.js';
import { RevdscError } from '../../../../src/kit.js';
import { tag, textTag, wrapper, xmlText, type Lines } from '../xml-writer.js';
import { installedMark } from '../../readers/as-installed.js';
import { CAML_NAMESPACE, contentTypeTag, fieldTag, viewTag } from './write-caml.js';

const LIBRARY_TEMPLATES = [101, 109, 111, 113, 114, 115, 116, 117, 119, 130, 433, 700, 850, 851, 1302];
const BASE_TYPES = new Map([...LIBRARY_TEMPLATES.map((type) => [type, 1] as const), [102, 4], [1100, 5]]);

export function siteTypeIdOf(copy: ListContentType): string {
  const id = parentIdOf(copy);
  if (id !== undefined) return id;
  throw new RevdscError(
    `the list's content type ${copy.name ?? copy.id} does not say which site content type it is from`,
  );
}

export interface TypeNames {
  /** The name of a site content type. */
  ofAny(id: string): string | undefined;
  /** Likewise, of one that the feature defines or that every site has. */
  ofKnown(id: string): string | undefined;
}

function copyTag(copy: ListContentType, names: TypeNames): Lines {
  const { id: _own, parentId, name: _name, declared, builtIn, ...body } = copy;
  const id = siteTypeIdOf(copy);
  const name = copy.name ?? names.ofAny(id);
  if (Object.keys(body).length > 0 || name !== names.ofKnown(id)) return contentTypeTag(id, { ...copy, name });
  return [...installedMark(copy, []), ...tag('ContentTypeRef', { ID: id })];
}

export function listSchemaText(list: List, names: TypeNames): string {
  const { readSecurity, writeSecurity, enableAttachments } = list;
  const attributes = {
    xmlns: CAML_NAMESPACE,
    Title: list.title,
    Url: list.url,
    Type: list.templateType,
    BaseType: BASE_TYPES.get(list.templateType!) ?? 0,
    Direction: 'none',
    EnableContentTypes: list.contentTypesEnabled,
    VersioningEnabled: list.enableVersioning,
    EnableMinorVersions: list.enableMinorVersions,
    MajorVersionLimit: list.majorVersionLimit,
    ModeratedList: list.enableModeration,
    ForceCheckout: list.forceCheckout,
    FolderCreation: list.enableFolderCreation,
    DisableAttachments: enableAttachments === undefined ? undefined : !enableAttachments,
    SecurityBits:
      (readSecurity ?? writeSecurity) === undefined ? undefined : `${readSecurity ?? 1}${writeSecurity ?? 1}`,
  };
  const forms = [
    ['DisplayForm', 'DispForm'],
    ['EditForm', 'EditForm'],
    ['NewForm', attributes.BaseType === 1 ? 'Upload' : 'NewForm'],
  ].map(([type, page]) =>
    tag('Form', {
      Type: type,
      Url: `${attributes.BaseType === 1 ? 'Forms/' : ''}${page}.aspx`,
      SetupPath: 'pages\\form.aspx',
      WebPartZoneID: 'Main',
    }),
  );
  return xmlText(
    tag('List', attributes, [
      tag('MetaData', {}, [
        tag(
          'ContentTypes',
          {},
          list.contentTypes?.map((copy) => copyTag(copy, names)),
        ),
        tag('Fields', {}, list.fields?.filter(({ builtIn }) => !builtIn).map(fieldTag)),
        tag('Views', {}, list.views?.map(viewTag)),
        tag('Forms', {}, forms),
      ]),
    ]),
  );
}

export function listInstanceTag(list: List, schemaPath: string): Lines {
  const rows = list.rows?.map((row) =>
    tag(
      'Row',
      {},
      Object.entries(row).map(([name, value]) => textTag('Field', value, { Name: name })),
    ),
  );
  const attributes = {
    Title: list.title,
    Url: list.url,
    Description: list.description,
    TemplateType: list.templateType,
    FeatureId: list.templateFeatureId,
    Hidden: list.hidden,
    OnQuickLaunch: list.onQuickLaunch,
    CustomSchema: schemaPath.replaceAll('/', '\\'),
  };
  const mark = installedMark(list, ['contentTypes', 'readSecurity', 'writeSecurity']);
  return [...mark, ...tag('ListInstance', attributes, [wrapper('Data', [wrapper('Rows', rows)])])];
}
