// A file does not say which site it belongs to, or in which library it lies.
import { basename, relative, resolve } from 'node:path';
import type { Diagnostics, Input, ReadContext } from '../../../src/kit-internal.js';
import { RevdscError, sameName } from '../../../src/kit.js';
import { plainPath } from './xml-file.js';

/** Stands in when no site is named, which is enough to check a file or to compare two. */
export const UNNAMED_SITE = 'https://site.invalid';

const warned = new WeakSet<Diagnostics>();

export function siteUrlOf({ url, diagnostics }: Pick<ReadContext, 'url' | 'diagnostics'>): string {
  if (url === undefined) {
    if (!warned.has(diagnostics))
      diagnostics.warn(`no --url says which site the SharePoint files belong to, so ${UNNAMED_SITE} stands in`);
    warned.add(diagnostics);
    return UNNAMED_SITE;
  }
  if (!/^https?:\/\/[^/\\?#@\s]+(\/[^?#\\]*)?$/i.test(url))
    throw new RevdscError('--url must be the full address of a site, such as https://intranet.contoso.com/sites/hr');
  return url.replace(/\/$/, '');
}

/**
 * A file's URL below its web. A folder that is given as a source stands for the web, and its subfolders for libraries;
 * a file that is in none goes to the usual library of its kind.
 */
export function fileUrlOf(input: Input, { folder }: ReadContext, library: string): string {
  if (folder === undefined || input.path === undefined) return plainPath(library, basename(input.name));
  const path = plainPath(relative(folder, input.path));
  return path.includes('/') && !sameName(basename(resolve(folder)), library) ? path : plainPath(library, path);
}
