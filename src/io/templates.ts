import { createRequire } from 'node:module';
import type Handlebars from 'handlebars';
import runtime from 'handlebars/runtime.js';
import { readPackageText } from './package-files.js';
import { precompiled } from './precompiled-templates.js';

/** The folders of templates/ that handlebars.json has options for. Code is strict, so that a misspelt name leaves no hole. */
type Folder = 'module' | 'reports' | 'script';

export function compileTemplate(folder: Folder, text: string): Handlebars.TemplateDelegate {
  const options = JSON.parse(readPackageText('templates', 'handlebars.json')) as Record<Folder, CompileOptions>;
  const compiler = createRequire(import.meta.url)('handlebars') as typeof Handlebars;
  return compiler.compile(text.replaceAll('\r\n', '\n'), options[folder]);
}

export function shippedTemplate(folder: Folder, name: string): Handlebars.TemplateDelegate {
  const specification = precompiled[`${folder}/${name}`];
  if (specification) return (runtime as typeof Handlebars).template(specification);
  return compileTemplate(folder, readPackageText('templates', folder, name));
}
