import { guid, z } from '../../../../src/kit.js';

export const bindingSchema = z.looseObject({
  field: z.string().describe("The column's internal name."),
  boundTo: guid().describe('The ID of a web or list, from w:prefixMappings.'),
});
export type Binding = z.infer<typeof bindingSchema>;

export const templateFileSchema = z.looseObject({
  url: z.string().min(1).describe('Relative to the web, such as _cts/Proposal/Proposal.dotx.'),
  source: z.string().optional().describe('The path or URL that the file is copied from.'),
  sha256: z.string().optional(),
  bindings: z.array(bindingSchema).optional().describe("A Word file's bound content controls."),
});
export type TemplateFile = z.infer<typeof templateFileSchema>;

/** One `DocumentTemplate` of a targeted-templates file, with the attributes of the root. */
export const targetedTemplateSchema = z.looseObject({
  prefix: z.string(),
  parentContentType: z.string().min(1).describe('A name or an ID.'),
  target: z.string().optional().describe('A managed path. Without one, every site collection.'),
  name: z.string().min(1),
  group: z.string().optional(),
  description: z.string().optional(),
  location: z.string().min(1).describe('The path or URL of the template file.'),
});
export type TargetedTemplate = z.infer<typeof targetedTemplateSchema>;

export const templateWebShape = { templateFiles: z.array(templateFileSchema).optional() };
export const templateFarmShape = { targetedTemplates: z.array(targetedTemplateSchema).optional() };
