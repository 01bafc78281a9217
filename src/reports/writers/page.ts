import { createHash } from 'node:crypto';
import { readPackageText } from '../../io/package-files.js';
import { shippedTemplate } from '../../io/templates.js';
import { memoised } from '../../model/groups.js';

// A browser hashes a script after it has made its line ends LF.
const asset = (name: string): string => readPackageText('templates', 'reports', name).replaceAll('\r\n', '\n');

export const template = memoised((name: string) => shippedTemplate('reports', `${name}.hbs`));

/** Splits a template's output where its `content` goes, so that the content can be streamed. */
export function* around(name: string, context: object, content: Iterable<string>): Iterable<string> {
  // All else that goes in is escaped, or is our own.
  const mark = '<!--content-->';
  const [before, after] = template(name)({ ...context, content: mark }).split(mark) as [string, string];
  yield before;
  yield* content;
  yield after;
}

/** A page that needs no other file. Its policy lets nothing load or run but its own script. */
export function page(title: string, body: Iterable<string>): Iterable<string> {
  const script = asset('page.js');
  const scriptHash = createHash('sha256').update(script).digest('base64');
  return around('page', { title, style: asset('page.css'), script, scriptHash }, body);
}
