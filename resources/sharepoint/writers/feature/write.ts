import { linkIdentity } from '../../resources/content/body.js';
import {
  BUILT_IN_CONTENT_TYPES,
  allWebs,
  canonicalContentTypeId,
  derivedGuid,
  isRootWeb,
  isWithin,
  parentContentTypeId,
  sameUrl,
} from '../../model/index.js';
import type { ContentType, Farm, List, Receiver, WebPlace } from '../../model/index.js';
import { didYouMean, type Diagnostics, type Environment, type OutputFile } from '../../../../src/kit-internal.js';
import { RevdscError, canonicalUrl, compareNames, type Place } from '../../../../src/kit.js';
import { tag, wrapper, xmlText, type Attributes, type Lines } from '../xml-writer.js';
import { CAML_NAMESPACE, contentTypeTag, fieldTag, receiverTag } from './write-caml.js';
import { listInstanceTag, listSchemaText, siteTypeIdOf } from './write-list.js';

export interface FeatureOptions {
  /** The site or web. It may be left out where only one has content. */
  url?: string;
  /** Of the feature and its folder. */
  name: string;
  diagnostics: Diagnostics;
}

/** Those that SharePoint did not make itself, in an order that does not depend on the dump's. */
function ownOf<T extends { builtIn?: boolean }>(items: T[] | undefined, keyOf: (item: T) => string): T[] {
  return (items ?? []).filter(({ builtIn }) => !builtIn).sort((a, b) => compareNames(keyOf(a), keyOf(b)));
}

const fileNameOf = (text: string): string => text.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 80);

function chooseWeb(environment: Environment, url: string | undefined): WebPlace {
  const webs = [...allWebs(environment.dump.sharepoint as Farm | undefined)];
  const withContent = webs.filter(({ web }) => web.fields ?? web.contentTypes ?? web.lists ?? web.receivers);
  const urls = withContent.map(({ web }) => web.url).sort(compareNames);
  if (urls.length === 0) throw new RevdscError('the source has no SharePoint content to write as a feature');
  if (url === undefined && urls.length > 1)
    throw new RevdscError(`a feature is made from one site; name it with --url, such as ${urls[0]}`);
  const place = withContent.find(({ web }) => url === undefined || sameUrl(web.url, url));
  if (place) return place;
  throw new RevdscError(`the source has no content of a site at ${url}${didYouMean(url!, urls)}`);
}

class FeatureWriter {
  readonly schemas: OutputFile[] = [];
  readonly #schemaFolders = new Set<string>();
  readonly #types: Map<string, ContentType>;
  readonly #ownTypeIds: Set<string>;

  constructor(
    private readonly place: WebPlace,
    private readonly environment: Environment,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#ownTypeIds = new Set(
      ownOf(place.web.contentTypes, ({ id }) => id).map(({ id }) => canonicalContentTypeId(id)),
    );
    const above = (place.site.webs ?? []).filter(({ url }) => isWithin(place.web.url, url));
    this.#types = new Map(
      above.flatMap((web) => web.contentTypes ?? []).map((type) => [canonicalContentTypeId(type.id), type]),
    );
  }

  /** The element manifests by name, in the order in which SharePoint must process them. */
  manifests(): Record<string, (Lines | undefined)[]> {
    const { web } = this.place;
    const lists = [...(web.lists ?? [])].sort((a, b) => compareNames(a.url, b.url));
    // A formula needs the columns that it names.
    const fields = ownOf(web.fields, ({ name, formula }) => `${formula ? 1 : 0}${name}`);
    for (const field of fields.filter(({ id }) => !id)) this.#warnOfNeed(`column ${field.name} has no id`, field);
    return {
      'Fields.xml': this.#each(fields, fieldTag),
      'ContentTypes.xml': this.#each(
        ownOf(web.contentTypes, ({ id }) => id),
        (type) => this.#contentType(type),
      ),
      'Lists.xml': this.#each(lists, (list) => (list.builtIn ? this.#additionsTo(list) : this.#list(list))),
      'Receivers.xml': [
        this.#receivers(web.receivers, { Scope: 'Web' }),
        ...lists.map((list) => this.#receivers(list.receivers, { ListUrl: list.url })),
      ],
    };
  }

  #placeOf(source: object): Place {
    const place = this.environment.locate(source);
    return { ...place, path: place.path && `${place.path}:` };
  }

  #warnOfNeed(lack: string, source: object): void {
    this.diagnostics.warnOnce('feature lacks', `${lack}, which SharePoint needs to activate the feature`, () =>
      this.#placeOf(source),
    );
  }

  #each<T extends object>(items: T[], write: (item: T) => Lines): Lines[] {
    return items.map((item) => {
      try {
        return write(item);
      } catch (error) {
        throw error instanceof RevdscError ? new RevdscError(error.message, this.#placeOf(item)) : error;
      }
    });
  }

  #contentType(type: ContentType): Lines {
    if (type.declared) return contentTypeTag(type.id, type, { Inherits: type.inherits, Overwrite: type.overwrite });
    // An installed type is written whole, and without Inherits, under which activation would ignore its XML documents.
    const kept = new Set(type.fieldLinks?.map(linkIdentity));
    const inherited = type.fieldLinks && this.#types.get(parentContentTypeId(type.id) ?? '')?.fieldLinks;
    return contentTypeTag(type.id, {
      ...type,
      removedFieldLinks: inherited?.map(linkIdentity).filter((id) => !kept.has(id)),
    });
  }

  #list(list: List): Lines {
    let folder = fileNameOf(list.url);
    for (let count = 2; this.#schemaFolders.has(folder.toLowerCase()); count++)
      folder = `${fileNameOf(list.url)}-${count}`;
    this.#schemaFolders.add(folder.toLowerCase());
    const path = `Schemas/${folder}/Schema.xml`;
    const ofAny = (id: string): string | undefined => this.#types.get(id)?.name ?? BUILT_IN_CONTENT_TYPES.get(id);
    const ofKnown = (id: string): string | undefined =>
      this.#ownTypeIds.has(id) ? ofAny(id) : BUILT_IN_CONTENT_TYPES.get(id);
    this.schemas.push({ path, content: listSchemaText(list, { ofAny, ofKnown }) });
    if (!list.templateFeatureId) this.#warnOfNeed(`list ${list.url} has no templateFeatureId`, list);
    return listInstanceTag(list, path);
  }

  /** A feature can bind content types to a list that is there already, and no more. */
  #additionsTo(list: List): Lines {
    const names = [
      ...ownOf(list.fields, ({ name }) => name).map(({ name }) => name),
      ...ownOf(list.views, ({ title }) => title).map(({ title }) => title),
    ];
    if (names.length > 0)
      this.diagnostics.warn(
        `a feature cannot add columns or views to the built-in list ${list.url}; left out: ${names.join(', ')}`,
        this.#placeOf(list),
      );
    return (list.contentTypes ?? []).flatMap((copy) =>
      copy.builtIn ? [] : tag('ContentTypeBinding', { ContentTypeId: siteTypeIdOf(copy), ListUrl: list.url }),
    );
  }

  #receivers(receivers: Receiver[] | undefined, attributes: Attributes): Lines | undefined {
    return wrapper(
      'Receivers',
      this.#each(
        ownOf(receivers, (one) => `${one.type} ${one.class}`),
        (one) => receiverTag(one),
      ),
      attributes,
    );
  }
}

/** A web's columns, content types, lists and receivers as a feature folder. The paths start with the folder's name. */
export function featureFiles(environment: Environment, { url, name, diagnostics }: FeatureOptions): OutputFile[] {
  const place = chooseWeb(environment, url);
  const writer = new FeatureWriter(place, environment, diagnostics);
  const manifests = Object.entries(writer.manifests()).flatMap(([path, elements]) => {
    const root = wrapper('Elements', elements, { xmlns: CAML_NAMESPACE });
    return root ? { path, content: xmlText(root) } : [];
  });
  const listed = (element: string, files: OutputFile[]): Lines[] =>
    files.map(({ path }) => tag(element, { Location: path.replaceAll('/', '\\') }));
  const attributes = {
    xmlns: CAML_NAMESPACE,
    Id: derivedGuid('feature', name, canonicalUrl(place.web.url)),
    Title: name,
    Scope: isRootWeb(place) ? 'Site' : 'Web',
    Version: '1.0.0.0',
  };
  const feature = tag('Feature', attributes, [
    wrapper('ElementManifests', [...listed('ElementManifest', manifests), ...listed('ElementFile', writer.schemas)]),
  ]);
  const files = [{ path: 'Feature.xml', content: xmlText(feature) }, ...manifests, ...writer.schemas];
  return files.map(({ path, content }) => ({ path: `${fileNameOf(name)}/${path}`, content }));
}
