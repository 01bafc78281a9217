import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../../../io/file-errors.js';
import { Input } from '../../../io/input.js';
import { packageFile } from '../../../io/package-files.js';
import { compileTemplate, shippedTemplate } from '../../../io/templates.js';
import { memoised } from '../../../model/groups.js';
import { RevdscError, didYouMean } from '../../../model/problems.js';

const NAMES = ['script.ps1.hbs', 'configuration.hbs', 'instance.hbs', 'data.psd1.hbs'] as const;

export type Template = (model: object) => string;
export type Templates = (name: (typeof NAMES)[number]) => Template;

function checkFolder(folder: string): void {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => name.endsWith('.hbs'));
  } catch (error) {
    throw fileError(error, 'read templates from it', folder);
  }
  const stray = names.find((name) => !NAMES.some((known) => known === name));
  if (stray)
    throw new RevdscError(`is not a template that revdsc uses${didYouMean(stray, NAMES)}`, {
      file: join(folder, stray),
    });
  if (names.length === 0) throw new RevdscError(`has none of the templates ${NAMES.join(', ')}`, { file: folder });
}

/** The shipped templates, with those in `folder` in their place. All that a template is given is PowerShell already. */
export function loadTemplates(folder?: string): Templates {
  if (folder !== undefined) checkFolder(folder);
  const options = {
    partials: { configuration: (model: object) => templates('configuration.hbs')(model) },
    allowedProtoProperties: { properties: true },
  };
  const templates: Templates = memoised((name) => {
    const replaced = folder !== undefined && existsSync(join(folder, name));
    const file = replaced ? join(folder, name) : packageFile('templates', 'script', name);
    const render = replaced ? compileTemplate('script', Input.ofFile(file).text()) : shippedTemplate('script', name);
    return (model) => {
      try {
        return render(model, options);
      } catch (error) {
        if (error instanceof RevdscError) throw error;
        throw new RevdscError(`the template failed: ${(error as Error).message.replace(' in [object Object]', '')}`, {
          file,
        });
      }
    };
  });
  return templates;
}
