import type { Check } from '../../../../src/kit.js';
import { allLists, farmIndex, farmOf } from '../../model/index.js';
import { absoluteUrl } from '../templates/web-files.js';
import {
  FORM_LIBRARY,
  compareVersions,
  defaultTemplateOf,
  formTemplates,
  forms,
  sameSolution,
  versionsOf,
} from './versions.js';

export const formChecks: readonly Check[] = [
  {
    id: 'form-template-missing',
    severity: 'error',
    title: "A form's template is gone",
    advice: 'Put the template back, or run `revdsc sharepoint relink`.',
    *run(context) {
      for (const { url, file, place } of forms.all(context)) {
        if (!file.href) continue;
        const href = absoluteUrl(file.href, place.web.url);
        if (formTemplates.at(href, context)) continue;
        const holder = farmIndex(context).webs.nearest(href)?.web;
        // Loose files say nothing of what else there is.
        if (holder ? !holder.formTemplates : place.web.urlOnly || !place.web.formTemplates) continue;
        const message = `its template, ${href}, ${holder ? 'does not exist' : 'is not on this farm'}`;
        yield { subject: url, message, source: file };
      }
    },
  },
  {
    id: 'form-template-overwritten',
    severity: 'warning',
    title: "A form's template has been overwritten",
    advice:
      'Restore that version and publish the new one beside it, or run `revdsc sharepoint relink` if the form fits it.',
    *run(context) {
      for (const { url, file, place } of forms.all(context)) {
        const template = file.href ? formTemplates.at(absoluteUrl(file.href, place.web.url), context) : undefined;
        if (!template) continue;
        const { solutionVersion: now, solutionName } = template.file;
        if (!sameSolution(file, template.file)) {
          yield { subject: url, message: `${template.url} is now another form, ${solutionName}`, source: file };
        } else if (file.solutionVersion && compareVersions(file.solutionVersion, now) !== 0) {
          const message = `it was filled in with version ${file.solutionVersion}, but ${template.url} is now ${now}`;
          yield { subject: url, message, source: file };
        }
      }
    },
  },
];

export const formTemplateChecks: readonly Check[] = [
  {
    id: 'form-default-outdated',
    severity: 'warning',
    title: "A form library's default is not the newest version",
    advice: 'Run `revdsc sharepoint publish-form` with the URL of the newest version.',
    *run(context) {
      for (const place of allLists(farmOf(context))) {
        const current = place.list.templateType === FORM_LIBRARY && defaultTemplateOf(place, context);
        if (!current) continue;
        const newest = versionsOf(current, place, context).reduce(
          (a, b) => (compareVersions(b.file.solutionVersion, a.file.solutionVersion) > 0 ? b : a),
          current,
        );
        if (newest === current) continue;
        const message = `its default is version ${current.file.solutionVersion}, but ${newest.url} is ${newest.file.solutionVersion}`;
        yield { subject: place.url, message, source: place.list };
      }
    },
  },
];
