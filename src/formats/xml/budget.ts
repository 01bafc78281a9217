import { RevdscError } from '../../model/problems.js';

/** For all the XML of one source together. A parsed tag takes about a kilobyte of memory. */
export const XML_LIMITS = { megabytes: 64, tags: 1_000_000, attributes: 4_000_000 } as const;

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Counts XML before it is parsed: a small archive can hold very much, or name one file very often. */
export class XmlBudget {
  readonly #spent = { megabytes: 0, tags: 0, attributes: 0 };

  constructor(private readonly file: string) {}

  spendBytes(size: number): void {
    this.#spend('megabytes', size / 1024 / 1024);
  }

  /** Returns the text, if there is room to parse it. */
  admit(text: string): string {
    this.#spend('tags', occurrences(text, '<'));
    this.#spend('attributes', occurrences(text, '='));
    return text;
  }

  #spend(unit: keyof typeof XML_LIMITS, amount: number): void {
    if ((this.#spent[unit] += amount) <= XML_LIMITS[unit]) return;
    const limit = XML_LIMITS[unit].toLocaleString('en-US');
    throw new RevdscError(`has more than ${limit} ${unit} of XML, the limit for one source`, { file: this.file });
  }
}
