import {
  defineCollection,
  ensure,
  guid,
  key,
  refersTo,
  removeItem,
  url,
  z,
  type Check,
  type Context,
} from '../../../../src/kit.js';
import { ensureSite } from '../../model/holders.js';
import { CONTENT_MODULE, allSites, farmOf, type SavedListTemplate, type Site } from '../../model/index.js';
import { mapping, optionalText } from '../../model/mapping.js';
import { sitePart } from '../../model/parts.js';
import { findDefinition, listsBuiltInFeatures } from './scopes.js';

const schema = z.object({
  Url: key(refersTo(url(), 'SPSite')).describe('The URL of the site collection.'),
  Name: key(z.string()).describe('The name of the .stp file.'),
  Title: optionalText('Its title.'),
  FeatureId: refersTo(guid(), { type: 'SPFeatureDefinition', by: 'Id' })
    .optional()
    .describe('The feature that has its base definition.'),
  TemplateType: z.int32().optional().describe("The base definition's Type."),
  Ensure: ensure(),
});

interface Item {
  site: Site;
  template: SavedListTemplate;
}

const plain = mapping<SavedListTemplate>({ Title: 'title', FeatureId: 'featureId', TemplateType: 'templateType' });

function* items(context: Context): Iterable<Item> {
  for (const { site } of allSites(farmOf(context)))
    for (const template of site.savedListTemplates ?? []) yield { site, template };
}

/** The features of SharePoint's own list templates all start so. */
const STOCK_LIST_FEATURE = /^\{?00bfea71-/i;

function lackOf({ featureId, templateType }: SavedListTemplate, context: Context): string | undefined {
  if (featureId === undefined || !farmOf(context)!.featureDefinitions) return undefined;
  const definition = findDefinition(featureId, context);
  if (!definition) {
    const mayBeUnlisted = STOCK_LIST_FEATURE.test(featureId) && !listsBuiltInFeatures(context);
    return mayBeUnlisted ? undefined : `the feature ${featureId}, which is not installed`;
  }
  if (!definition.elements || templateType === undefined) return undefined;
  const found = definition.elements.listTemplates?.some(({ type }) => type === templateType);
  return found ? undefined : `the list template ${templateType}, which ${definition.name} does not have`;
}

const missingBases: Check = {
  id: 'saved-list-template-base-missing',
  severity: 'error',
  title: "A saved list template's base definition is not on the farm",
  advice: 'A .stp holds only what differs from its base. Install the feature that defines the base.',
  *run(context) {
    for (const { site, template } of items(context)) {
      const lack = lackOf(template, context);
      if (lack) yield { subject: `${site.url} ${template.name}`, message: `is based on ${lack}`, source: template };
    }
  },
};

export const savedListTemplateResource = defineCollection<z.infer<typeof schema>, Item>({
  name: 'SPSavedListTemplate',
  module: CONTENT_MODULE,
  description: "A list that was saved as a template (.stp) in a site collection's gallery.",
  mode: 'default',
  schema,
  checks: [missingBases],
  ...sitePart('SPSavedListTemplate', 'savedListTemplates', 'Url'),
  items,
  source: ({ template }) => template,
  read: ({ site, template }) => ({ Url: site.url, Name: template.name, ...plain.read(template) }),
  create({ Url, Name }, context) {
    const item = { site: ensureSite(Url, context).site, template: { name: Name } };
    (item.site.savedListTemplates ??= []).push(item.template);
    return item;
  },
  update: ({ template }, desired) => plain.write(template, desired),
  remove: ({ site, template }) => removeItem(site.savedListTemplates, template),
});
