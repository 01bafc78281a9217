// Mistakes that exporters and people make in scripts, which read as something else than was meant.
import type { Command, Syntax } from '../syntax/tree.js';
import { Account, Table, itemsOf } from './data.js';
import type { Run } from './run.js';

const DOT_NET_TYPE = /^(System|Microsoft)(\.\w+)+(?<!\.(ps1|exe|cmd|bat))(`\d.*|\[\])?$/i;
const MEMBER_ACCESS = /^(\.[A-Za-z_]|\[[\d'"])/;
/** These are hashtables even where the configuration data is not at hand. */
const DATA_VARIABLES = new Set(['configurationdata', 'node', 'allnodes']);

/** An exporter that joins an object into its text writes the name of the object's type. */
export function warnOfTypeName(run: Run, { name, operator, start }: Command): void {
  if (run.configurationDepth === 0 || operator !== '') return;
  const written = run.source.slice(name);
  if (!DOT_NET_TYPE.test(written)) return;
  const [, property] = /(\w+)\s*=[\s@(]*$/.exec(run.source.text.slice(Math.max(0, start - 200), start)) ?? [];
  const [subject, lost] = property ? [property, 'its value'] : ['this line', 'blocks here'];
  const message = `${subject} is ${written}, the name of a .NET type: the exporter lost ${lost}, and PowerShell cannot run the script`;
  run.warn(`type name ${lost}`, message, start);
}

/** `"$Node.Name"` expands `$Node` alone, and the rest stays text. */
export function warnOfQuotedMember(run: Run, parts: readonly (string | Syntax)[]): void {
  parts.forEach((part, index) => {
    const next = parts[index + 1];
    if (typeof part === 'string' || part.kind !== 'variable' || typeof next !== 'string') return;
    if (!MEMBER_ACCESS.test(next)) return;
    const value = run.scope.find(part)?.value;
    const [first] = itemsOf(value ?? null);
    const isObject = first instanceof Table || first instanceof Account || (Array.isArray(value) && next[0] === '[');
    if (!isObject && (typeof first === 'string' || !DATA_VARIABLES.has(part.name))) return;
    const lineStart = run.source.text.slice(Math.max(0, part.start - 200), part.start);
    const [, property = 'this text'] = /(\w+)\s*=[^=\n;]*$/.exec(lineStart) ?? [];
    const variable = `$${part.written}`;
    const message = `the quotes around ${property} expand only the variable ${variable}, and what follows it stays text; write "$(${variable}...)" to get its member`;
    run.warn(`quoted member ${part.name}`, message, part.start);
  });
}
