import type { Outcome } from '../resources/hub/outcome.js';
import { farmOf, type Farm } from '../model/index.js';
import { Diagnostics, Session } from '../../../src/kit-internal.js';
import { RevdscError, type Context } from '../../../src/kit.js';
import { load, type LoadOptions } from '../../../src/sources/load.js';
import type { Source } from '../../../src/sources/read-source.js';
import { changeDump, type ChangeDumpOptions, type DumpChange } from '../../../src/jobs/change-dump.js';

/** Changes a farm, and returns a line for each step. */
export type Operation = (context: Context) => string[] | Outcome;

export type Operated = Outcome & Omit<DumpChange<unknown>, 'result'>;

function farmContext(session: Session, source: string): Context {
  const context = session.writingContext({ schema: session.registry.require('SPSite'), node: undefined });
  if (!farmOf(context)) throw new RevdscError('has no "sharepoint" section', { file: source });
  return context;
}

/** Runs one of SharePoint's operations on a dump. If it throws, nothing is written; sites that fail alone do not stop it. */
export async function operateOnDump(dump: string, options: ChangeDumpOptions, operation: Operation): Promise<Operated> {
  const { result, ...file } = await changeDump(dump, { ...options, url: undefined }, (session) =>
    operation(farmContext(session, dump)),
  );
  return { ...(Array.isArray(result) ? { done: result, failed: [] } : result), ...file };
}

/** Reads a farm, a package or loose files, to look things up in. */
export async function openFarm(
  sources: readonly Source[],
  options: LoadOptions,
): Promise<{ farm: Farm; context: Context }> {
  const { registry, diagnostics = new Diagnostics() } = options;
  const { environment, documents } = await load(sources, { ...options, diagnostics });
  if (!environment || documents.length > 0) {
    const message = 'is a configuration, not current state; make a dump of it first with "revdsc import"';
    throw new RevdscError(message, { file: documents[0]!.file });
  }
  const context = farmContext(new Session(environment, registry, diagnostics), environment.locate(undefined).file);
  return { farm: farmOf(context)!, context };
}
