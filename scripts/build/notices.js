import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './bundle.js';

export const notice = (title, text) => `${title}\n${'='.repeat(title.length)}\n\n${text.trim()}\n\n\n`;

function packageNotice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice|third.?party)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8'));
  const facts = `Licence: ${license ?? 'not stated'}. Author: ${author?.name ?? author ?? 'not stated'}.`;
  return notice(`${name} ${version}`, texts.join('\n') || facts);
}

/** The licence of each package that one of a bundle's input files belongs to. */
export function packageNotices(inputs) {
  const folders = inputs.flatMap(
    (path) => /^(?:\([^)]*\):)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return [...new Set(folders)]
    .map((folder) => packageNotice(resolve(root, folder)))
    .sort()
    .join('');
}
