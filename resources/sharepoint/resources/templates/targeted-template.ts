import {
  RevdscError,
  assign,
  canonicalUrl,
  caseless,
  compareProperties,
  defineCollection,
  ensure,
  key,
  removeItem,
  sameName,
  url,
  withRoles,
  z,
  type Check,
  type Context,
  type Properties,
  type State,
} from '../../../../src/kit.js';
import { CONTENT_MODULE, farmOf, farmSection, type WebPlace } from '../../model/index.js';
import type { Outcome } from '../hub/outcome.js';
import type { TargetedTemplate } from './model.js';
import { EVERY_SITE, canonicalTarget, obstacleIn, pendingSitesOf, provision, typeNameOf } from './targeting.js';

const schema = z.object({
  Prefix: key(z.string()),
  Name: key(z.string()).describe('The content type is called "<Prefix> <Name>".'),
  Target: key(withRoles(z.string(), { text: canonicalTarget })).describe(
    `A managed path, or ${EVERY_SITE} for every site collection.`,
  ),
  ParentContentType: caseless().describe('A name or an ID.'),
  Location: url().describe('The path or URL of the template file.'),
  Group: z.string().optional(),
  Description: z.string().optional(),
  PendingSites: z
    .array(url())
    .optional()
    .describe('The targeted site collections that lack the content type or have an outdated one. They are left alone.'),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

const templatesOf = (context: Context): TargetedTemplate[] => farmOf(context)?.targetedTemplates ?? [];

function recorded(
  wanted: Pick<TargetedTemplate, 'prefix' | 'name' | 'target'>,
  context: Context,
): TargetedTemplate | undefined {
  return templatesOf(context).find(
    ({ prefix, name, target }) =>
      sameName(prefix, wanted.prefix) &&
      sameName(name, wanted.name) &&
      canonicalTarget(target) === canonicalTarget(wanted.target),
  );
}

function read(template: TargetedTemplate, context: Context): State<Shape> {
  return {
    Prefix: template.prefix,
    Name: template.name,
    Target: template.target || EVERY_SITE,
    ParentContentType: template.parentContentType,
    Location: template.location,
    Group: template.group,
    Description: template.description,
    PendingSites: pendingSitesOf(template, context).map(({ site }) => site.url),
  };
}

/** Records templates in the dump and provisions them. A site that cannot have one fails alone. */
export function provisionTemplates(context: Context, templates: readonly TargetedTemplate[]): Outcome {
  const outcome: Outcome = { done: [], failed: [] };
  const list = (context.ensure(farmSection).targetedTemplates ??= []);
  for (const template of templates) {
    const earlier = recorded(template, context);
    if (earlier) list[list.indexOf(earlier)] = template;
    else list.push(template);
  }
  for (const template of templates) {
    for (const place of pendingSitesOf(template, context)) {
      const obstacle = obstacleIn(place, template, context);
      if (obstacle) outcome.failed.push(`${place.site.url}: ${obstacle}`);
      else outcome.done.push(provision(place, template, context));
    }
  }
  return outcome;
}

const pendingCheck: Check = {
  id: 'template-not-provisioned',
  severity: 'warning',
  title: 'A site collection lacks a template that is targeted at it',
  advice: 'Run `revdsc sharepoint provision-templates`. The parent content type must be there first.',
  *run(context) {
    for (const template of templatesOf(context)) {
      for (const place of pendingSitesOf(template, context)) {
        const message = obstacleIn(place, template, context) ?? 'the content type is missing or out of date';
        yield { subject: `${place.site.url} ${typeNameOf(template)}`, message, source: place.web };
      }
    }
  },
};

function isExcused(sites: readonly string[] | null | undefined): (site: string) => boolean {
  const excused = new Set(sites?.map(canonicalUrl));
  return (site) => excused.has(canonicalUrl(site));
}

export const targetedTemplate = defineCollection<Shape, TargetedTemplate>({
  name: 'SPTargetedDocumentTemplate',
  module: CONTENT_MODULE,
  description: 'A document template that every site collection under a managed path has, as a content type.',
  schema,
  section: farmSection,
  checks: [pendingCheck],
  after: ['SPSite', 'SPContentType', 'SPListContentType', 'SPDocumentTemplate'],
  collected: (context) => farmOf(context)?.targetedTemplates !== undefined,
  prepare: (context) => void (context.ensure(farmSection).targetedTemplates ??= []),
  items: templatesOf,
  key: ({ prefix, name, target }) => ({ Prefix: prefix, Name: name, Target: target || EVERY_SITE }),
  read,
  // A site that has the template is never at fault, and one that lacks it always is, unless it is excused.
  test({ PendingSites, ...desired }, context) {
    const template = recorded({ prefix: desired.Prefix, name: desired.Name, target: desired.Target }, context);
    const { PendingSites: pending, ...state } = template
      ? read(template, context)
      : { Ensure: 'Absent', PendingSites: [] };
    const named = (values: object): Properties =>
      Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined && value !== null));
    const differences = compareProperties(context.schema, named(state), named(desired), { partial: true });
    if (pending!.every(isExcused(PendingSites))) return differences;
    return [...differences, { path: 'PendingSites', from: pending!, to: PendingSites ?? [] }];
  },
  create({ Prefix, Name, Target, ParentContentType, Location }, context) {
    const template: TargetedTemplate = {
      prefix: Prefix,
      name: Name,
      parentContentType: ParentContentType,
      location: Location,
    };
    (context.ensure(farmSection).targetedTemplates ??= []).push(template);
    if (Target !== EVERY_SITE && Target !== '') template.target = Target;
    return template;
  },
  update(template, desired, context) {
    assign(template, 'parentContentType', desired.ParentContentType);
    assign(template, 'location', desired.Location);
    assign(template, 'group', desired.Group);
    assign(template, 'description', desired.Description);
    const excused = isExcused(desired.PendingSites);
    const failures: { message: string }[] = [];
    for (const place of pendingSitesOf(template, context).filter(({ site }: WebPlace) => !excused(site.url))) {
      const obstacle = obstacleIn(place, template, context);
      if (obstacle) failures.push({ message: `${place.site.url}: ${obstacle}` });
      else provision(place, template, context);
    }
    if (failures.length > 0) throw new RevdscError(failures);
  },
  remove: (template, context) => removeItem(farmOf(context)?.targetedTemplates, template),
});
