import { RevdscError, canonicalUrl } from '../../../../src/kit.js';
import { farmIndex, isRootWeb, joinUrl } from '../../model/index.js';
import { appliesTo, fileOf, webPartsOf } from './declared-content.js';
import type { Provisioning } from './provision.js';

function foldersOf(path: string): string[] {
  const steps = path.split('/').slice(0, -1);
  return steps.map((_, at) => steps.slice(0, at + 1).join('/'));
}

/** Puts the files of a feature's modules, and their web parts, into a web. */
export function* provisionModules({ definition, place, context, force }: Provisioning): Iterable<string> {
  const { web } = place;
  const { lists } = farmIndex(context);
  const files = new Map(web.files?.map((file) => [canonicalUrl(file.url), file]));
  const paths = [...files.keys(), ...(web.lists ?? []).map(({ url }) => `${canonicalUrl(url)}/`)];
  const folders = new Set(paths.flatMap(foldersOf));

  for (const module of definition.elements?.modules?.filter(appliesTo({ isRoot: isRootWeb(place) })) ?? []) {
    for (const declared of module.files) {
      const file = fileOf(definition, module, declared);
      const url = joinUrl(web.url, file.url);
      const existing = files.get(canonicalUrl(file.url));
      if (existing && declared.replaceContent) {
        Object.assign(existing, file);
        yield `replaced file ${url}`;
      } else if (existing && (declared.ignoreIfAlreadyExists || force)) {
        yield `kept file ${url} as it is, for it has no ReplaceContent`;
      } else if (existing) {
        throw new RevdscError(`${url} exists already; give its File ReplaceContent or IgnoreIfAlreadyExists`);
      }
      if (existing) continue;

      for (const folder of foldersOf(file.url)) {
        if (!folders.has(canonicalUrl(folder))) yield `created folder ${joinUrl(web.url, folder)}`;
        folders.add(canonicalUrl(folder));
      }
      (web.files ??= []).push(file);
      files.set(canonicalUrl(file.url), file);
      yield `added file ${url}`;
      for (const part of webPartsOf(module, declared, (list) => lists.get(joinUrl(web.url, list))?.list)) {
        (web.webParts ??= []).push(part);
        yield `added web part ${part.title} to ${url}`;
      }
    }
  }
}
