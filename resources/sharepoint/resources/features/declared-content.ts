import { canonicalUrl } from '../../../../src/kit.js';
import { fold, parentIdOf } from '../content/lookup.js';
import { copyOfView } from '../content/view-body.js';
import { canonicalContentTypeId, joinUrl } from '../../model/index.js';
import type {
  Elements,
  FeatureDefinition,
  List,
  ListInstance,
  ListTemplate,
  Module,
  ModuleFile,
} from '../../model/index.js';
import type { ProvisionedFile, Web, WebPart } from '../../model/index.js';

type Kind = keyof Elements;
export type DeclaredContent = Required<
  Pick<Web, 'fields' | 'contentTypes' | 'lists' | 'receivers' | 'files' | 'webParts'>
>;

export function elementsOf<K extends Kind>(
  definitions: readonly FeatureDefinition[],
  kind: K,
): NonNullable<Elements[K]> {
  return definitions.flatMap(({ elements }) => (elements?.[kind] ?? []) as unknown[]) as NonNullable<Elements[K]>;
}

/** Where two features declare the same thing, the later one's stands, as after activating both. */
function distinct<T>(items: T[], identity: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [identity(item), item])).values()];
}

/** An instance that names no feature takes its template from its own. */
function templateOf(
  instance: ListInstance,
  own: FeatureDefinition,
  installed: readonly FeatureDefinition[],
): ListTemplate | undefined {
  const { templateFeatureId, templateType } = instance;
  const owners = templateFeatureId
    ? [own, ...installed].filter(({ id }) => fold(id) === fold(templateFeatureId))
    : [own];
  return elementsOf(owners, 'listTemplates').find(({ type }) => type === templateType);
}

function listOf(instance: ListInstance, template: ListTemplate | undefined): List {
  const { rootWebOnly, customSchema, ...own } = instance;
  const [read, write] = /^[12][124]$/.test(template?.securityBits ?? '')
    ? [...template!.securityBits!].map(Number)
    : [];
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) as List;
  const schema = customSchema ? undefined : template?.schema;
  const list = { ...(read && { readSecurity: read, writeSecurity: write }), ...schema, ...given };
  if (schema?.rows && own.rows) list.rows = [...schema.rows, ...own.rows];
  return list;
}

export const fileUrl = ({ url = '' }: Module, file: ModuleFile): string =>
  (url ? joinUrl(url, file.url) : file.url).replaceAll('\\', '/').replace(/^\/+/, '');

export function fileOf({ name }: FeatureDefinition, module: Module, file: ModuleFile): ProvisionedFile {
  const { type, path, sha256, properties } = file;
  return {
    url: fileUrl(module, file),
    ...(type && { type }),
    ...(path && { source: `${name}\\${path.replaceAll('/', '\\')}` }),
    ...(sha256 && { sha256 }),
    ...(properties && { properties: { ...properties } }),
  };
}

/** A file's web parts. One that shows a list gets its copy of the view with its BaseViewID. */
export function webPartsOf(module: Module, file: ModuleFile, listAt: (url: string) => List | undefined): WebPart[] {
  return (file.webParts ?? []).map(({ baseViewId, ...part }) => {
    const views = part.list === undefined || baseViewId === undefined ? undefined : listAt(part.list)?.views;
    const source = views?.find((view) => view.baseViewId === baseViewId);
    const copy = source && { sourceView: source.title, view: { ...copyOfView(source), ...part.view } };
    return structuredClone({ page: fileUrl(module, file), ...part, ...copy });
  });
}

export interface Target {
  /** Whether the web is the root of its site collection, which RootWebOnly asks for. */
  isRoot: boolean;
  /** Where further list templates are looked for. */
  installed: readonly FeatureDefinition[];
}

export const appliesTo =
  ({ isRoot }: Pick<Target, 'isRoot'>) =>
  ({ rootWebOnly }: { rootWebOnly?: boolean }): boolean =>
    isRoot || !rootWebOnly;

/** The lists that a feature's instances make. */
export function instancesOf(definition: FeatureDefinition, target: Target): List[] {
  return elementsOf([definition], 'listInstances')
    .filter(appliesTo(target))
    .map((instance) => structuredClone(listOf(instance, templateOf(instance, definition, target.installed))));
}

/** What features say a root web has once they are active, without what SharePoint or the site would add. */
export function declaredContent(definitions: readonly FeatureDefinition[]): DeclaredContent {
  const lists = new Map<string, List>();
  const listAt = (url: string): List => {
    if (!lists.has(canonicalUrl(url))) lists.set(canonicalUrl(url), { url, urlOnly: true });
    return lists.get(canonicalUrl(url))!;
  };
  for (const definition of definitions) {
    for (const list of instancesOf(definition, { isRoot: true, installed: definitions }))
      lists.set(canonicalUrl(list.url), list);
  }
  for (const { listUrl, contentTypeId } of elementsOf(definitions, 'contentTypeBindings')) {
    const list = listAt(listUrl);
    // A binding is a property of its list.
    delete list.urlOnly;
    const copies = (list.contentTypes ??= []);
    if (!copies.some((copy) => parentIdOf(copy) === canonicalContentTypeId(contentTypeId)))
      copies.push({ parentId: contentTypeId });
  }
  const content: DeclaredContent = { fields: [], contentTypes: [], lists: [], receivers: [], files: [], webParts: [] };
  for (const { listUrl, listTemplateId, receivers } of elementsOf(definitions, 'receivers')) {
    const ofTemplate = [...lists.values()].filter(({ templateType }) => templateType === listTemplateId);
    const hosts = listUrl !== undefined ? [listAt(listUrl)] : listTemplateId !== undefined ? ofTemplate : [content];
    for (const host of hosts) host.receivers = [...(host.receivers ?? []), ...structuredClone(receivers)];
  }
  for (const definition of definitions) {
    for (const module of definition.elements?.modules ?? []) {
      for (const file of module.files) {
        content.files.push(fileOf(definition, module, file));
        content.webParts.push(...webPartsOf(module, file, (url) => lists.get(canonicalUrl(url))));
      }
    }
  }
  const fields = distinct(elementsOf(definitions, 'fields'), ({ id, name }) => fold(id ?? name));
  const declare = <T extends { declared?: boolean }>(item: T): T =>
    item.declared === undefined ? { ...item, declared: true } : item;
  return {
    ...content,
    fields: distinct(fields, ({ name }) => name).map(declare),
    contentTypes: distinct(elementsOf(definitions, 'contentTypes'), ({ id }) => fold(id)).map(declare),
    lists: [...lists.values()].map((list) =>
      declare({
        views: [],
        receivers: [],
        ...list,
        fields: list.fields?.map(declare) ?? [],
        contentTypes: list.contentTypes?.map(declare) ?? (list.declared === false ? undefined : []),
      }),
    ),
    files: distinct(content.files, ({ url }) => canonicalUrl(url)),
  };
}
