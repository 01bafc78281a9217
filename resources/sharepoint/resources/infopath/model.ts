import { z } from '../../../../src/kit.js';

/** An .xsn file. Its content type is the one whose document template it is. */
export const formTemplateSchema = z.looseObject({
  url: z.string().min(1).describe('Relative to the web, such as FormServerTemplates/Expenses-2.xsn.'),
  solutionName: z.string().optional().describe("The form's URN."),
  solutionVersion: z.string().min(1),
  source: z.string().optional().describe('The path or URL that the file is copied from.'),
});
export type FormTemplate = z.infer<typeof formTemplateSchema>;

/** A filled form, as far as its mso-infoPathSolution instruction goes. Its data is never read. */
export const formSchema = z.looseObject({
  url: z.string().min(1).describe('Relative to the web, such as Expenses/2024-001.xml.'),
  href: z.string().optional().describe("The template's URL."),
  solutionName: z.string().optional(),
  solutionVersion: z.string().optional(),
});
export type Form = z.infer<typeof formSchema>;

export const infoPathWebShape = {
  formTemplates: z.array(formTemplateSchema).optional(),
  forms: z.array(formSchema).optional(),
};
