import type { Outcome } from '../resources/hub/outcome.js';
import { farmOf, type Farm } from '../model/index.js';
import { Session, type CommandRun, type DumpChange } from '../../../src/kit-internal.js';
import { RevdscError, type Context } from '../../../src/kit.js';

/** Changes a farm, and returns a line for each step. */
export type Operation = (context: Context) => string[] | Outcome;

export interface DumpOptions extends CommandRun {
  whatIf?: boolean;
  /** Write the result here, and leave the source as it is. */
  output?: string;
}

export type Operated = Outcome & Omit<DumpChange<unknown>, 'result'>;

function farmContext(session: Session, source: string): Context {
  const context = session.writingContext({ schema: session.registry.require('SPSite'), node: undefined });
  if (!farmOf(context)) throw new RevdscError('has no "sharepoint" section', { file: source });
  return context;
}

/** Runs one of SharePoint's operations on a dump. If it throws, nothing is written; sites that fail alone do not stop it. */
export async function operateOnDump(dump: string, options: DumpOptions, operation: Operation): Promise<Operated> {
  const { result, ...file } = await options.changeDump(dump, options, (session) =>
    operation(farmContext(session, dump)),
  );
  return { ...(Array.isArray(result) ? { done: result, failed: [] } : result), ...file };
}

/** Reads a farm, a package or loose files, to look things up in. */
export async function openFarm(
  sources: readonly string[],
  { registry, diagnostics, load }: CommandRun,
  url?: string,
): Promise<{ farm: Farm; context: Context }> {
  const { environment, documents } = await load(sources, { url });
  if (!environment || documents.length > 0) {
    const message = 'is a configuration, not current state; make a dump of it first with "revdsc import"';
    throw new RevdscError(message, { file: documents[0]!.file });
  }
  const context = farmContext(new Session(environment, registry, diagnostics), environment.locate(undefined).file);
  return { farm: farmOf(context)!, context };
}
