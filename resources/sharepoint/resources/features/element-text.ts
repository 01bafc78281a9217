import { canonicalXml } from '../../model/xml.js';
import { remembering } from '../../../../src/kit-internal.js';
import { RevdscError, compareText, key, nested, withRoles, z } from '../../../../src/kit.js';
import { fold } from '../content/lookup.js';
import { decodeDocument } from '../content/xml-documents.js';
import { elementsSchema, type Elements } from '../../model/index.js';

const KINDS = {
  Field: 'fields',
  ContentType: 'contentTypes',
  ListTemplate: 'listTemplates',
  ListInstance: 'listInstances',
  ContentTypeBinding: 'contentTypeBindings',
  Receivers: 'receivers',
  Module: 'modules',
} as const satisfies Record<string, keyof Elements>;
type Kind = keyof typeof KINDS;

type Loose = Record<string, unknown>;

/** JSON with its keys in one order, and each text converted by the name of its field. */
function stableJson(value: unknown, convert = (_: string, text: string): string => text): string {
  return JSON.stringify(value, (name, part: unknown) => {
    if (typeof part === 'string') return convert(name, part);
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    const entries = Object.entries(part).filter(([field, held]) => field !== 'declared' || held !== true);
    return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)));
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const XML_FIELDS = new Set(['xml', 'query', 'toolbarXml', 'innerXml']);
const ID_FIELDS = new Set(['id', 'parentId', 'contentTypeId', 'templateFeatureId']);

const canonicalDefinition = remembering((text) =>
  stableJson(parseJson(text) ?? text, (name, part) =>
    XML_FIELDS.has(name) ? canonicalXml(decodeDocument(part)) : ID_FIELDS.has(name) ? fold(part) : part,
  ),
);

export const elementSchema = nested('SPContentFeatureElement', {
  Kind: key(z.enum(Object.keys(KINDS) as [Kind, ...Kind[]])).describe('Its element in the manifest.'),
  Name: key(z.string()).describe('Its name, or the URL that it is for.'),
  Definition: withRoles(z.string(), { text: canonicalDefinition }).describe('The element in JSON, as a dump has it.'),
});
type Element = z.infer<typeof elementSchema>;

function nameOf({ name, url, listUrl, listTemplateId, contentTypeId }: Loose): string {
  return [name ?? url ?? listUrl ?? listTemplateId ?? '(web)', contentTypeId]
    .filter((part) => part !== undefined)
    .join(' ');
}

export function readElements(elements: Elements): Element[] {
  return Object.entries(KINDS).flatMap(([kind, field]) =>
    (elements[field] ?? []).map((element) => ({
      Kind: kind as Kind,
      Name: nameOf(element),
      Definition: stableJson(element),
    })),
  );
}

export function makeElements(given: Element[]): Elements {
  const elements: Record<string, unknown[]> = {};
  for (const { Kind, Name, Definition } of given) {
    const element = parseJson(Definition);
    const issue = elementsSchema.shape[KINDS[Kind]].safeParse([element]).error?.issues[0];
    if (issue) {
      const cause = element === undefined ? 'it is not JSON' : `${issue.path.slice(1).join('.')}: ${issue.message}`;
      throw new RevdscError(`the Definition of ${Kind} ${Name} is not valid; ${cause}`);
    }
    (elements[KINDS[Kind]] ??= []).push(element);
  }
  return elements;
}

/** Whether two lists of elements mean the same, in any order. */
export function sameElements(a: Element[], b: Element[]): boolean {
  const print = (all: Element[]): string =>
    all
      .map(({ Kind, Definition }) => Kind + canonicalDefinition(Definition))
      .sort()
      .join('\n');
  return print(a) === print(b);
}
