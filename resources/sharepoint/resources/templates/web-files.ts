// Templates, forms and connections are all files that a web lists by their URL below it.
import {
  caseless,
  key,
  option,
  refersTo,
  removeItem,
  url,
  z,
  type Collection,
  type Context,
} from '../../../../src/kit.js';
import { ensureWebAbove } from '../../model/holders.js';
import { ByUrl, allWebs, farmOf, joinUrl, relativeUrl, type Web, type WebPlace } from '../../model/index.js';

type FileList = 'templateFiles' | 'formTemplates' | 'forms' | 'dataConnections';
type FileOf<List extends FileList> = NonNullable<Web[List]>[number];

export interface WebFile<File> {
  place: WebPlace;
  file: File;
  /** The file's full URL. */
  url: string;
}

export const fileUrl = (): z.ZodString =>
  key(refersTo(url(), ...['SPList', 'SPWeb', 'SPSite'].map((type) => ({ type, by: 'Url', within: true })))).describe(
    "The file's full URL.",
  );

export const sha256 = (): z.ZodOptional<z.ZodString> =>
  caseless().optional().describe('The SHA-256 hash of the content, in hex.');

export const sourceOfFile = (type: string): z.ZodOptional<z.ZodString> =>
  option(refersTo(url(), type))
    .optional()
    .describe('The path or URL that the file is copied from. A farm does not record it.');

export const isAbsoluteUrl = (text: string): boolean => /^[a-z][a-z0-9+.-]*:\/\//i.test(text);

/** A URL that is absolute, relative to the server or relative to the web, in full. */
export function absoluteUrl(link: string, webUrl: string): string {
  if (isAbsoluteUrl(link)) return link;
  const origin = webUrl.split('/').slice(0, 3).join('/');
  return joinUrl(link.startsWith('/') ? origin : webUrl, link);
}

export const fileNameOf = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** The files of one kind, all over a farm. */
export class WebFiles<List extends FileList> {
  constructor(readonly list: List) {}

  *all(context: Context): Iterable<WebFile<FileOf<List>>> {
    for (const place of allWebs(farmOf(context))) yield* this.of(place);
  }

  *of(place: WebPlace): Iterable<WebFile<FileOf<List>>> {
    for (const file of this.#filesOf(place.web) ?? []) yield { place, file, url: joinUrl(place.web.url, file.url) };
  }

  at(url: string, context: Context): WebFile<FileOf<List>> | undefined {
    return context.cached(this.#index).get(url);
  }

  /** `file.url` is relative to the web. */
  add(place: WebPlace, file: FileOf<List>, context: Context): WebFile<FileOf<List>> {
    const added = { place, file, url: joinUrl(place.web.url, file.url) };
    context.cached(this.#index).add(added.url, added);
    place.web[this.list] ??= [];
    this.#filesOf(place.web)!.push(file);
    return added;
  }

  /** `blank` makes what a new file has besides its URL. */
  collection<Shape extends { Url: string }>(
    blank: () => Omit<FileOf<List>, 'url'>,
  ): Omit<Collection<Shape, WebFile<FileOf<List>>>, 'read' | 'update'> {
    return {
      items: (context) => this.all(context),
      key: (item) => ({ Url: item.url }) as Partial<Shape>,
      source: ({ file }) => file,
      create: (desired, context) => {
        const address = (desired as { Url: string }).Url;
        const place = ensureWebAbove(address, context);
        return this.add(place, { url: relativeUrl(address, place.web.url), ...blank() } as FileOf<List>, context);
      },
      remove: (item, context) => {
        removeItem(this.#filesOf(item.place.web), item.file);
        context.cached(this.#index).delete(item.url);
      },
    };
  }

  #filesOf(web: Web): FileOf<List>[] | undefined {
    return web[this.list];
  }

  readonly #index = (context: Context): ByUrl<WebFile<FileOf<List>>> => {
    const index = new ByUrl<WebFile<FileOf<List>>>();
    for (const item of this.all(context)) index.add(item.url, item);
    return index;
  };
}
