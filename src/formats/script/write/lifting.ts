import { compareNames } from '../../../model/canonical.js';
import { RevdscError } from '../../../model/problems.js';
import { organizationPattern } from '../../../model/tenancy.js';
import { quote } from '../quote.js';

const WORD = String.raw`[\p{L}\p{N}_-]`;

/** `sql-a` is found in `sql-a\two` and `sql-a.contoso.test`, but not in `sql-archive`. */
function wholeWord(text: string): string {
  const before = new RegExp(`^${WORD}`, 'u').test(text) ? `(?<!${WORD})` : '';
  const after = new RegExp(`${WORD}$`, 'u').test(text) ? `(?!${WORD})` : '';
  return before + text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&') + after;
}

/** Replaces values by entries of the data file. Letter case counts, so that the MOF is the same with or without. */
export class Lifter {
  readonly entries: [name: string, value: string][];
  readonly used = new Set<string>();
  readonly #names = new Map<string, string>();
  readonly #pattern: RegExp;

  /** The values of `ofOrganization` are also found next to a hyphen or an underscore. */
  constructor(params: Readonly<Record<string, string>>, ofOrganization: Readonly<Record<string, string>> = {}) {
    this.entries = Object.entries({ ...params, ...ofOrganization }).sort(([a], [b]) => compareNames(a, b));
    const seen = new Set<string>();
    for (const [name, value] of this.entries) {
      if (!/^[A-Za-z]\w*$/.test(name))
        throw new RevdscError(`--param ${name}: a name is a letter, then letters, digits and _`);
      if (value === '') throw new RevdscError(`--param ${name} has no value`);
      if (seen.has(name.toLowerCase())) throw new RevdscError(`--param ${name} is given twice`);
      if (this.#names.has(value))
        throw new RevdscError(`--param ${name} and ${this.#names.get(value)} have the same value`);
      seen.add(name.toLowerCase());
      this.#names.set(value, name);
    }
    const longestFirst = [...this.#names.keys()].sort((a, b) => b.length - a.length);
    const patternOf = (text: string): string =>
      Object.values(ofOrganization).includes(text) ? organizationPattern(text).source : wholeWord(text);
    this.#pattern = new RegExp(`(${longestFirst.map(patternOf).join('|')})`, 'u');
  }

  /** PowerShell for the text. */
  lift(text: string): string {
    const pieces = this.entries.length > 0 ? text.split(this.#pattern) : [text];
    if (pieces.length === 1) return quote(text);
    const parts = pieces.flatMap((piece, index) => {
      if (index % 2 === 0) return piece === '' ? [] : quote(piece);
      this.used.add(piece);
      return `$ConfigurationData.NonNodeData.${this.#names.get(piece)}`;
    });
    return parts.length === 1 ? parts[0]! : `(${parts.join(' + ')})`;
  }
}
