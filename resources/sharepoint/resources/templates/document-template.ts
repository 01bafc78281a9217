import { assign, defineCollection, ensure, option, readOnly, z } from '../../../../src/kit.js';
import { CONTENT_MODULE, sameUrl } from '../../model/index.js';
import { webPart } from '../../model/parts.js';
import { templateChecks } from './checks.js';
import { contentFrom, copyToLists, templateFiles, templateUrlOf } from './copies.js';
import type { TemplateFile } from './model.js';
import { fileUrl, sha256, sourceOfFile, type WebFile } from './web-files.js';

const schema = z.object({
  Url: fileUrl(),
  Source: sourceOfFile('SPDocumentTemplate'),
  Sha256: sha256(),
  PushToLists: option(z.boolean())
    .optional()
    .describe("For a file in a content type's resource folder: also copy it to Forms/<type> of each list."),
  Bindings: readOnly(z.array(z.string()))
    .optional()
    .describe('Each bound column, with the web or list ID that it names.'),
  Ensure: ensure(),
});

export const documentTemplate = defineCollection<z.infer<typeof schema>, WebFile<TemplateFile>>({
  name: 'SPDocumentTemplate',
  module: CONTENT_MODULE,
  description: "A document template's file: in a content type's resource folder, in a list's Forms, or in a library.",
  schema,
  checks: templateChecks,
  after: ['SPContentType', 'SPListContentType'],
  ...webPart('SPDocumentTemplate', 'templateFiles', 'Url'),
  ...templateFiles.collection<z.infer<typeof schema>>(() => ({})),
  read: ({ url, file }) => ({
    Url: url,
    Source: file.source,
    Sha256: file.sha256,
    Bindings: file.bindings?.map(({ field, boundTo }) => `${field}=${boundTo}`),
  }),
  update({ url, file, place }, { Source, Sha256, PushToLists }, context) {
    const replaced = (Source && Source !== file.source) || (Sha256 && Sha256 !== file.sha256);
    assign(file, 'source', Source);
    assign(file, 'sha256', Sha256);
    if (replaced) {
      // The bindings belong to the content, which is now that of the source.
      const origin = file.source === undefined ? undefined : contentFrom(file.source, context);
      assign(file, 'bindings', (origin?.sha256 === file.sha256 && structuredClone(origin?.bindings)) || null);
    }
    for (const type of (PushToLists && place.web.contentTypes) || []) {
      if (sameUrl(templateUrlOf({ place, type }) ?? '', url)) copyToLists({ place, type }, context);
    }
  },
});
