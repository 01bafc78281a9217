import type { Input } from '../../io/input.js';
import { asList } from '../../model/coerce.js';
import type { ConfigurationDocument, DocumentRow } from '../../model/configuration.js';
import { RevdscError, type Place } from '../../model/problems.js';
import { isObject, ownInAnyCase } from '../../model/values.js';
import type { ReadContext } from '../format.js';
import { parseJson } from '../json.js';
import { StateReader, resultsDocument, textIn } from './state.js';

function rowOf(item: unknown, place: () => Place, { types }: ReadContext): DocumentRow {
  const [, type, name] = /^\[([A-Za-z_]\w*)\]([^]*)$/.exec(textIn(item, 'ResourceId') ?? '') ?? [];
  if (!isObject(item) || !type)
    throw new RevdscError('has no ResourceId of the form [Type]name, which tells what it is', place());
  return {
    type,
    module: textIn(item, 'ModuleName'),
    node: textIn(item, 'PSComputerName') ?? null,
    name,
    properties: new StateReader(place).properties(item, types.find(type), true),
    dependsOn: asList(ownInAnyCase(item, 'DependsOn')).filter((id) => typeof id === 'string'),
    place,
  };
}

/** Reads what `Get-DscConfiguration | ConvertTo-Json` wrote. */
export function readLcmResults(input: Input, context: ReadContext): ConfigurationDocument {
  const file = input.name;
  const rows = asList(parseJson(input.text(), file)).flatMap((item, index) => {
    try {
      return rowOf(item, () => ({ file, path: `[${index}]` }), context);
    } catch (error) {
      context.diagnostics.absorb(error);
      return [];
    }
  });
  return resultsDocument(file, rows, context);
}
