// For formats that were made from a script, and still have its references to the configuration data in their texts.
import { Input } from '../../../io/input.js';
import { memoised } from '../../../model/groups.js';
import type { ReadContext } from '../../format.js';
import { DataFiles, aloneIn } from './data-files.js';
import { Unknown, attempt, isNull, itemsOf, type Datum } from './evaluate/data.js';
import { settle } from './evaluate/expressions.js';
import { propertyValue } from './evaluate/rows.js';
import { Run } from './evaluate/run.js';
import { INTERPRETER } from './evaluate/statements.js';
import { Source } from './syntax/source.js';
import { parseScript } from './syntax/statements.js';

/** Literal text, or an expression over `$ConfigurationData`. The reader writes the code, and never takes it from input as it is. */
export type TextPart = string | { code: string };

/**
 * Gives a text the value that it has in a script with the data of `--data`. Without that data, it is an expression.
 * Several parts are joined as in a quoted string, and a lone one is not quoted.
 */
export function dataTextReader(file: string, context: ReadContext): (parts: readonly TextPart[]) => unknown {
  const open = new Unknown('$ConfigurationData');
  const files = new DataFiles(Input.ofBytes(file, ''), new Source(file, ''), context);
  const data = context.data === undefined ? undefined : files.configurationData(undefined, 0);
  const parsed = memoised((code: string) => {
    const source = new Source(file, code);
    return { source, syntax: parseScript(source).script.body[0]! };
  });
  const evaluate = (code: string, variables: Record<string, Datum>): [Run, Datum] => {
    const { source, syntax } = parsed(code);
    const run = new Run(source, aloneIn(context), INTERPRETER);
    for (const [name, value] of Object.entries(variables)) run.scope.define(name, value);
    return [run, settle(run, syntax)];
  };
  const resolved = memoised((code: string): Datum => {
    const entry = /^[$\w.]+?(?=\.\w+\(|$)/.exec(code)![0];
    const isKnown = data && !itemsOf(attempt(() => evaluate(entry, { ConfigurationData: data })[1])).every(isNull);
    if (!isKnown) {
      const message = data
        ? `the configuration data has no value for ${entry}, so it stays an expression`
        : 'what comes from the configuration data stays an expression; name its file with --data';
      context.diagnostics.warnOnce(`${file} data`, message, () => ({ file }));
    }
    return evaluate(code, { ConfigurationData: isKnown ? data : open })[1];
  });

  return (parts) => {
    const values = parts.map((part) => (typeof part === 'string' ? part : resolved(part.code)));
    const names = values.map((_, at) => `part${at}`);
    const code = values.length === 1 ? '$part0' : `"${names.map((name) => `\${${name}}`).join('')}"`;
    const [run, value] = evaluate(code, Object.fromEntries(names.map((name, at) => [name, values[at]])));
    return propertyValue(run, value, { type: '', name: '', at: 0 }, 'Text');
  };
}
