import { assign, caseless, defineCollection, ensure, z } from '../../../../src/kit.js';
import { CONTENT_MODULE } from '../../model/index.js';
import { webPart } from '../../model/parts.js';
import { fileUrl, sourceOfFile, type WebFile } from '../templates/web-files.js';
import { formTemplateChecks } from './checks.js';
import type { FormTemplate } from './model.js';
import { formTemplates } from './versions.js';

const schema = z.object({
  Url: fileUrl(),
  SolutionVersion: z.string().describe('Such as 1.0.0.12.'),
  SolutionName: caseless().optional().describe("The form's URN, which all its versions share."),
  Source: sourceOfFile('SPFormTemplate'),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

export const formTemplate = defineCollection<Shape, WebFile<FormTemplate>>({
  name: 'SPFormTemplate',
  module: CONTENT_MODULE,
  description:
    'One version of an InfoPath form template (.xsn). A content type offers it by naming it as its template.',
  schema,
  checks: formTemplateChecks,
  ...webPart('SPFormTemplate', 'formTemplates', 'Url'),
  ...formTemplates.collection<Shape>(() => ({ solutionVersion: '' })),
  read: ({ url, file }) => ({
    Url: url,
    SolutionVersion: file.solutionVersion,
    SolutionName: file.solutionName,
    Source: file.source,
  }),
  update({ url, file }, { SolutionVersion, SolutionName, Source }, context) {
    if (file.solutionVersion && SolutionVersion && SolutionVersion !== file.solutionVersion)
      context.warn(`version ${file.solutionVersion} of ${url} is overwritten; its forms may no longer open`, file);
    assign(file, 'solutionVersion', SolutionVersion);
    assign(file, 'solutionName', SolutionName);
    assign(file, 'source', Source);
  },
});
