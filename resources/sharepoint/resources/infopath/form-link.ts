import { RevdscError, assign, caseless, defineCollection, ensure, refersTo, url, z } from '../../../../src/kit.js';
import { CONTENT_MODULE, sameUrl } from '../../model/index.js';
import { webPart } from '../../model/parts.js';
import { holdersOf } from '../templates/bindings.js';
import { fileUrl, type WebFile } from '../templates/web-files.js';
import { formChecks } from './checks.js';
import type { Form } from './model.js';
import { FORM_LIBRARY, forms } from './versions.js';

const schema = z.object({
  Url: fileUrl(),
  TemplateUrl: refersTo(url(), 'SPFormTemplate').optional(),
  SolutionVersion: z.string().optional().describe('The version of the template that it was filled in with.'),
  SolutionName: caseless().optional(),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

export const formLink = defineCollection<Shape, WebFile<Form>>({
  name: 'SPFormLink',
  module: CONTENT_MODULE,
  description: "The template that a filled InfoPath form names. The form's data is never read.",
  schema,
  checks: formChecks,
  ...webPart('SPFormLink', 'forms', 'Url'),
  ...forms.collection<Shape>(() => ({})),
  read: ({ url, file }) => ({
    Url: url,
    TemplateUrl: file.href,
    SolutionVersion: file.solutionVersion,
    SolutionName: file.solutionName,
  }),
  update({ url, file }, { TemplateUrl, SolutionVersion, SolutionName }, context) {
    if (file.href && TemplateUrl && !sameUrl(file.href, TemplateUrl)) {
      const templateType = holdersOf(url, context)?.list?.templateType ?? FORM_LIBRARY;
      if (templateType !== FORM_LIBRARY)
        throw new RevdscError(`${url} is not in a form library, so it cannot be relinked`);
    }
    assign(file, 'href', TemplateUrl);
    assign(file, 'solutionVersion', SolutionVersion);
    assign(file, 'solutionName', SolutionName);
  },
});
