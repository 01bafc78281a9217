import { farmOfContent, type ActiveFeature, type Farm } from '../../model/index.js';
import { childElement, itemsOf, where, type Element } from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import { readField } from '../caml.js';
import type { Notes } from '../notes.js';
import { rewriteValues } from '../tokens.js';
import { attribute, guidText, required } from '../xml-file.js';
import { added, readPnpContentType, readPnpList } from './content.js';

const MODELLED_PARTS = ['SiteFields', 'ContentTypes', 'Lists', 'Features', 'PropertyBagEntries'];
/** Such as `{site}` or `{listid:Documents}`. A GUID in braces has hyphens, and is none. */
const TOKEN = /\{([a-z]+)(?::([^{}]*))?\}/gi;

function onlyTemplate(root: Element, notes: Notes): Element {
  if (root.localName === 'ProvisioningTemplate') return root;
  notes.passOverOthers(root, ['Preferences', 'Templates'], '');
  const templates = itemsOf(root, 'Templates', 'ProvisioningTemplate');
  if (templates.length === 1) return templates[0]!;
  throw new RevdscError(
    `holds ${templates.length} ProvisioningTemplate elements; revdsc reads a file with one, as --url names one site`,
    where(root),
  );
}

function resolveTokens(root: Element, parts: Element[], url: string, notes: Notes): void {
  const parameters = itemsOf(childElement(root, 'Preferences'), 'Parameters', 'Parameter');
  const site = url.replace(/^[a-z]+:\/\/[^/]*/i, '');
  const values = new Map([
    ['{site}', site],
    ['{sitecollection}', site],
    ...parameters.flatMap((one): [string, string][] =>
      one.textContent ? [[`{parameter:${required(one, 'Key').toLowerCase()}}`, one.textContent]] : [],
    ),
  ]);
  const resolve = (token: string): string => {
    const value = values.get(token.toLowerCase());
    if (value === undefined) notes.unresolved(token.replace(/:.*/s, ':…}'));
    return value ?? token;
  };
  for (const part of parts) rewriteValues(part, (text) => text.replace(TOKEN, resolve));
}

/** Reads the parts of a PnP provisioning template that revdsc models. */
export function readPnpTemplate(root: Element, url: string, notes: Notes): Farm {
  const template = onlyTemplate(root, notes);
  notes.passOverOthers(template, MODELLED_PARTS, '');
  resolveTokens(
    root,
    MODELLED_PARTS.flatMap((name) => childElement(template, name) ?? []),
    url,
    notes,
  );

  const all = <T>(part: string, item: string, read: (element: Element, notes: Notes) => T): T[] => {
    notes.passOverOthers(childElement(template, part), [item]);
    return notes.each(itemsOf(template, part, item), (element) => read(element, notes));
  };
  const features = (scope: string): ActiveFeature[] =>
    added(itemsOf(childElement(template, 'Features'), scope, 'Feature'), notes, 'Deactivate').map((feature) =>
      notes.at(feature, { id: guidText(required(feature, 'ID')) }),
    );
  const farm = farmOfContent(url, {
    fields: all('SiteFields', 'Field', readField),
    contentTypes: all('ContentTypes', 'ContentType', readPnpContentType),
    lists: all('Lists', 'ListInstance', readPnpList),
    features: features('WebFeatures'),
    properties: Object.fromEntries(
      all(
        'PropertyBagEntries',
        'PropertyBagEntry',
        (entry) => [required(entry, 'Key'), attribute(entry, 'Value') ?? ''] as const,
      ),
    ),
  });
  farm.sites![0]!.features = features('SiteFeatures');
  return farm;
}
