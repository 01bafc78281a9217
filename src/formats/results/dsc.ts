import type { Input } from '../../io/input.js';
import type { ConfigurationDocument, DocumentRow } from '../../model/configuration.js';
import { RevdscError, childPath, type Place } from '../../model/problems.js';
import { isObject, ownInAnyCase, type JsonObject } from '../../model/values.js';
import { syntaxOf } from '../dsc3/syntax.js';
import { CONTAINER, parseDocument, resourceTypeOf } from '../dsc3/read.js';
import type { ReadContext } from '../format.js';
import { StateReader, resultsDocument, textIn } from './state.js';

const USE_GET = 'save what dsc config get prints';

/** What `dsc config test` adds to a state. */
const VERDICT = /^(_?inDesiredState|_differingProperties)$/i;

class ResultReader {
  readonly rows: DocumentRow[] = [];

  constructor(
    private readonly context: ReadContext,
    private readonly placeOf: (mapping: unknown, path: string) => Place,
  ) {}

  list(results: unknown, path: string, inAdapter = false): void {
    if (!Array.isArray(results)) throw new RevdscError('is not a list of results', this.placeOf(undefined, path));
    results.forEach((result: unknown, index) => {
      try {
        this.#result(result, childPath(path, index), inAdapter);
      } catch (error) {
        this.context.diagnostics.absorb(error);
      }
    });
  }

  #result(item: unknown, path: string, inAdapter: boolean): void {
    const place = (): Place => this.placeOf(item, path);
    const written = textIn(item, 'type') ?? '';
    const resourceType = resourceTypeOf(written, this.context);
    if (!isObject(item) || !resourceType) throw new RevdscError('has no type of the form Module/Resource', place());

    // A group's result is a list of results. An adapter's state is a list of its resources with their properties.
    const { result } = item;
    const group = isObject(result) ? result.results : result;
    if (Array.isArray(group)) return this.list(group, childPath(path, 'result'));
    const state = isObject(result) ? (result.afterState ?? result.actualState) : inAdapter && item.properties;
    if (CONTAINER.test(written)) {
      const held = isObject(state) ? (state.result ?? state.resources) : state;
      return this.list(isObject(held) ? [held] : held, childPath(path, 'result'), true);
    }

    const { type, module, schema } = resourceType;
    const entries = Object.entries(isObject(state) ? state : {}).filter(([name]) => !VERDICT.test(name));
    if (entries.length === 0) throw new RevdscError(`has no state of ${written}; ${USE_GET}`, place());
    const stated = Object.fromEntries(entries);
    const isClassic = inAdapter || ownInAnyCase(stated, 'ConfigurationName') !== undefined;
    const properties = new StateReader(place).properties(stated, schema, isClassic);
    this.rows.push({ type, module, node: null, properties, place });
  }
}

function refuseUnreliable({ results, hadErrors, metadata, executionInformation }: JsonObject, file: string): void {
  if (results === undefined)
    throw new RevdscError(`is the result of dsc resource, which does not tell the resource's type; ${USE_GET}`, {
      file,
    });
  if (hadErrors === true)
    throw new RevdscError('is true, so dsc did not get the state of every resource', { file, path: 'hadErrors' });
  const runs = [executionInformation, isObject(metadata) && metadata['Microsoft.DSC']];
  if (runs.some((run) => /^whatIf$/i.test(textIn(run, 'executionType') ?? '')))
    throw new RevdscError(`is the result of --what-if, which is no server's state; ${USE_GET}`, { file });
}

/** Reads the current state from what `dsc config get`, `test` or `set` printed, in JSON or YAML. */
export async function readDscResults(input: Input, context: ReadContext): Promise<ConfigurationDocument> {
  const file = input.name;
  const text = input.text().replaceAll('\r\n', '\n');
  // dsc resource get --all prints many documents, which no parser takes as one.
  const { document, placeOf } = await parseDocument(/\bresults["']?\s*:/.test(text) ? text : '{}', file);
  refuseUnreliable(document, file);
  const reader = new ResultReader(context, placeOf);
  reader.list(document.results, 'results');
  // It is the last field, and YAML that is cut short is still YAML.
  const untyped = syntaxOf(text) === 'yaml';
  if (untyped && document.hadErrors === undefined)
    throw new RevdscError('lacks hadErrors, with which the results of dsc end, so it may be cut short', { file });
  return { ...resultsDocument(file, reader.rows, context), untyped, keepsCase: true };
}
