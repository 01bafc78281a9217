import { bindingTargets, canonicalGuid } from '../resources/templates/bindings.js';
import { provisionTemplates } from '../resources/templates/targeted-template.js';
import { farmOf } from '../model/index.js';
import { rebindWord } from '../readers/word/bindings.js';
import { RevdscError } from '../../../src/kit.js';
import type { CommandRun } from '../../../src/kit-internal.js';
import { openFarm, operateOnDump, type DumpOptions, type Operated } from './operate.js';
import { rewriteFiles, type RewriteOptions, type Rewritten } from './rewrite-files.js';

/** Provisions the templates of a targeted-templates file or, without one, those that the dump records. */
export async function provisionTemplatesInDump(
  dump: string,
  file: string | undefined,
  options: DumpOptions,
): Promise<Operated> {
  const given = file === undefined ? undefined : (await openFarm([file], options)).farm;
  return operateOnDump(dump, options, (context) => {
    const templates = (given ?? farmOf(context))?.targetedTemplates;
    if (!templates?.length) throw new RevdscError('names no targeted template', { file: file ?? dump });
    return provisionTemplates(context, [...templates]);
  });
}

export interface RebindOptions extends Omit<RewriteOptions, 'diagnostics'>, CommandRun {
  /** The URL of a web or list in `dump`; or, without a dump, the ID to bind every control to. */
  to: string;
  dump?: string;
}

async function targetsFor({ to, dump, ...run }: RebindOptions): Promise<(column: string) => string | undefined> {
  if (dump !== undefined) return bindingTargets(to, (await openFarm([dump], run)).context);
  const id = canonicalGuid(to);
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id)) return () => id;
  throw new RevdscError(`--to is "${to}"; expected the ID of a web or list, or its URL together with --dump`);
}

/** Binds the content controls of Word files to another web or list, and drops their stale SharePoint metadata. */
export async function rebindTemplates(paths: readonly string[], options: RebindOptions): Promise<Rewritten> {
  const targetOf = await targetsFor(options);
  return rewriteFiles(paths, /\.do[ct][xm]$/i, options, (input) => {
    const { bytes, rebound, droppedParts } = rebindWord(input, ({ field }) => {
      const target = targetOf(field);
      const message = `${options.to} has no column ${field}, so its control keeps its binding`;
      if (target === undefined)
        options.diagnostics.warnOnce(`${input.name} ${field}`, message, () => ({ file: input.name }));
      return target;
    });
    const bound = new Set(rebound.map(({ field }) => `bind ${field} to ${targetOf(field)}`));
    return { bytes, done: [...bound, ...droppedParts.map((part) => `drop ${part}`)] };
  });
}
