import { sameSolution } from '../resources/infopath/versions.js';
import { isAbsoluteUrl } from '../resources/templates/web-files.js';
import { readFormLink, relinkForm } from '../readers/infopath/form.js';
import { readFormTemplate } from '../readers/infopath/template.js';
import { Input } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import { rewriteFiles, type RewriteOptions, type Rewritten } from './rewrite-files.js';

export interface FormVersionOptions {
  /** The path of an .xsn file, which states the name and the version. */
  template?: string;
  formVersion?: string;
  formName?: string;
}

/** The name and version of a form, as given or as its template states them. */
export function formVersionOf({ template, formVersion, formName }: FormVersionOptions): {
  solutionName?: string;
  solutionVersion?: string;
} {
  const stated = template === undefined ? undefined : readFormTemplate(Input.ofFile(template));
  const solutionVersion = formVersion ?? stated?.solutionVersion;
  if (solutionVersion !== undefined && !/^\d+(\.\d+){0,3}$/.test(solutionVersion))
    throw new RevdscError(`the form's version is "${solutionVersion}"; expected one such as 1.0.0.12`);
  return { solutionName: formName ?? stated?.solutionName, solutionVersion };
}

/** Points filled forms at the template at the URL `to`. Every other byte stays. */
export async function relinkFormFiles(
  paths: readonly string[],
  to: string,
  options: RewriteOptions & FormVersionOptions,
): Promise<Rewritten> {
  if (!isAbsoluteUrl(to)) throw new RevdscError(`--to is "${to}"; expected the full URL of the template`);
  const target = formVersionOf(options);
  const warn = (message: string, file: string): void =>
    options.diagnostics?.warnOnce(message, message, () => ({ file }));
  return rewriteFiles(paths, /\.xml$/i, options, (input, inFolder) => {
    const link = readFormLink(input);
    if (!link && inFolder) return void warn('is not an InfoPath form, and was passed over', input.name);
    if (link && !sameSolution(link, target)) {
      warn('belongs to another form, and keeps its link', input.name);
      return { bytes: input.bytes(), done: [] };
    }
    const bytes = relinkForm(input, { href: to, solutionVersion: target.solutionVersion });
    const version = target.solutionVersion === undefined ? '' : ` (${target.solutionVersion})`;
    return { bytes, done: bytes.equals(input.bytes()) ? [] : [`link to ${to}${version}`] };
  });
}
