import { basename, dirname, extname } from 'node:path';
import { Input } from '../../../io/input.js';
import { RevdscError } from '../../../model/problems.js';
import type { ReadContext } from '../../format.js';
import { flagSecretEntries } from './data-entries.js';
import { Table, isNull, type Datum } from './evaluate/data.js';
import { INTERPRETER, outputOf } from './evaluate/statements.js';
import { Run, type Surroundings } from './evaluate/run.js';
import { findFile, writtenPath } from './neighbours.js';
import { Source } from './syntax/source.js';
import { parseScript } from './syntax/statements.js';

/** For PowerShell that is worked out by itself, and reaches no other file. */
export function aloneIn(context: ReadContext): Surroundings {
  const nothing = (): undefined => undefined;
  return {
    context,
    assets: {},
    isWrittenByRevdsc: false,
    configurationData: nothing,
    dataFile: nothing,
    script: nothing,
    composite: nothing,
  };
}

/** Finds and reads the .psd1 files of one script. */
export class DataFiles {
  readonly #tables = new Map<string, Table | undefined>();

  constructor(
    private readonly script: Input,
    private readonly source: Source,
    private readonly context: ReadContext,
    /** revdsc names the entries of its own data after properties, and puts no secret there. */
    private readonly isWrittenByRevdsc = false,
  ) {}

  /** `--data`; or else what the script passes; or else, if it passes nothing, the file beside it. */
  configurationData(passed: Datum, at: number, mayHaveComposites = (): boolean => false): Table | undefined {
    const { data, diagnostics } = this.context;
    if (data !== undefined) return this.#required(data);
    if (passed instanceof Table) return passed;
    // Most exports name a file and use nothing of it. A composite resource may read it all the same.
    const isMentioned = /\$\{?(?:ConfigurationData|AllNodes|Node)\b/i.test(this.source.text);
    if (!isMentioned && !mayHaveComposites()) return undefined;
    const path = writtenPath(passed, '.psd1');
    const file = path === undefined ? undefined : this.#find(path);
    if (file) return isMentioned ? this.#required(file) : this.#read(file);
    const beside = path === undefined ? this.#beside() : undefined;
    if (!isMentioned || (beside && isNull(passed))) return beside?.table;
    const message = beside
      ? `the configuration data that is passed here is not known, so ${basename(beside.file)} is read in its place`
      : 'the configuration data was not found, so what comes from it stays an expression; name its file with --data';
    diagnostics.warnOnce(`${this.source.file} data`, message, () => this.source.place(at));
    return beside?.table;
  }

  dataFile(path: Datum): Table | undefined {
    const file = this.#find(writtenPath(path, '.psd1'));
    return file === undefined ? undefined : this.#read(file);
  }

  #find(path: string | undefined): string | undefined {
    return path === undefined || !this.script.path ? undefined : findFile(dirname(this.script.path), path);
  }

  #beside(): { file: string; table: Table } | undefined {
    const { name } = this.script;
    for (const candidate of [`${basename(name, extname(name))}.psd1`, 'ConfigurationData.psd1']) {
      const file = this.#find(candidate);
      const table = file === undefined ? undefined : this.#read(file);
      // A module's manifest is a .psd1 too.
      if (table?.get('AllNodes') !== undefined) return { file: file!, table };
    }
    return undefined;
  }

  #required(file: string): Table {
    const table = this.#read(file);
    if (!table)
      throw new RevdscError('is not configuration data; expected one hashtable, @{ AllNodes = ... }', { file });
    return table;
  }

  #read(file: string): Table | undefined {
    if (!this.#tables.has(file)) {
      const { context } = this;
      const source = new Source(file, Input.ofFile(file, context.diagnostics).text());
      const { body } = parseScript(source).script;
      const [table] =
        body.length === 1 && body[0]!.kind === 'table'
          ? outputOf(new Run(source, aloneIn(context), INTERPRETER), body)
          : [];
      if (!this.isWrittenByRevdsc) flagSecretEntries(table);
      this.#tables.set(file, table instanceof Table ? table : undefined);
    }
    return this.#tables.get(file);
  }
}
