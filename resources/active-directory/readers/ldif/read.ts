import { isUtf8 } from 'node:buffer';
import { markUnknown } from '../../model/entries.js';
import type { Entry } from '../../model/section.js';
import type { Diagnostics, Input, RawDump } from '../../../../src/kit-internal.js';
import { RevdscError, canonicalDn } from '../../../../src/kit.js';
import {
  addBytes,
  addText,
  attributeNamer,
  compacted,
  isBinary,
  isWholeRange,
  newEntry,
  type Attribute,
} from './attribute-values.js';
import { directoryDump } from './directory-dump.js';
import { readLines, type Line } from './lines.js';
import { PAGING_ADVICE, SearchNotes } from './search-notes.js';
import { SetAside } from './set-aside.js';

const [SPACE, HASH, COLON, LESS_THAN] = [32, 35, 58, 60];
const ATTRIBUTE_NAME = /^[a-z\d][\w.;=*-]{0,255}$/i;
/** The lines of ldapsearch's records that are no entries. */
const NOT_AN_ENTRY = /^(version|ref|search|result|text|matchedDN|control|pagedresults|sortResult|vlvResult\w*)$/;
/** How many entries Active Directory gives to a search without paging. */
const DEFAULT_SIZE_LIMIT = 1000;

const NOT_AN_EXPORT = 'describes a change to a directory; revdsc reads exports, which list its entries';

interface Name {
  folded: string;
  attribute: Attribute;
}

/** Text in base64 is UTF-8. Zero bytes within it show UTF-16, which a Unicode file from Windows may have. */
function textOf(bytes: Buffer): string {
  if (bytes.length % 2 === 0 && bytes.subarray(0, -1).includes(0)) return bytes.toString('utf16le');
  if (isUtf8(bytes)) return bytes.toString();
  throw new RevdscError('has a value in base64 that is not text in UTF-8');
}

class LdifReader {
  readonly entries: Entry[] = [];
  readonly lineNumbers: number[] = [];
  readonly notes = new SearchNotes();
  readonly #names = new Map<string, Name>();
  readonly #attributeOf;
  readonly #memberRanges = new Set<NonNullable<Attribute['range']>>();
  readonly #byDn = new Map<string, Entry>();
  #indexed = 0;
  #entry: Entry | undefined;
  #modifies = false;

  constructor(aside: SetAside | undefined) {
    this.#attributeOf = attributeNamer(aside);
  }

  read(line: Line): void {
    if (line.start === line.end) return this.endRecord();
    const first = line.raw.charCodeAt(line.start);
    if (first === HASH && this.#entry) return;
    line.unfold();
    const { raw, start, end } = line;
    if (first === HASH) return this.#comment(line);

    const colon = raw.indexOf(':', start);
    const name = colon < 0 || colon > end ? undefined : this.#nameOf(raw.slice(start, colon));
    if (!name) return this.#unnamed(raw.slice(start, end));
    const marker = raw.charCodeAt(colon + 1);
    if (marker === LESS_THAN) throw new RevdscError('takes a value from a URL, which revdsc does not follow');
    let from = colon + (marker === COLON ? 2 : 1);
    while (from < end && raw.charCodeAt(from) === SPACE) from++;

    if (!this.#entry || name.folded === 'dn' || name.folded === 'changetype' || this.#modifies) {
      const text = (): string => (marker === COLON ? textOf(line.base64(from)) : line.text(from));
      if (this.#structure(name, text, line)) return;
    }
    const { attribute } = name;
    if (attribute.syntax === 'dropped' && !attribute.aside) return;
    if (attribute.range && attribute.name === 'member') this.#memberRanges.add(attribute.range);
    if (marker !== COLON) addText(this.#entry!, attribute, line.text(from));
    else if (isBinary(attribute) || attribute.syntax === 'other' || attribute.syntax === 'dropped')
      addBytes(this.#entry!, attribute, line.base64(from));
    else addText(this.#entry!, attribute, textOf(line.base64(from)));
  }

  endRecord(): void {
    if (this.#memberRanges.size > 0 && !isWholeRange(this.#memberRanges)) markUnknown(this.#entry!, ['Members']);
    if (this.#memberRanges.size > 0) this.#memberRanges.clear();
    if (this.#entry && !this.#modifies) this.entries[this.entries.length - 1] = compacted(this.#entry);
    this.#entry = undefined;
    this.#modifies = false;
  }

  #comment(line: Line): void {
    if (/^(ext|base|filt|requ|page)/.test(line.raw.slice(line.start + 2, line.start + 6)))
      this.notes.comment(line.text(line.start + 2).trimEnd());
  }

  #nameOf(written: string): Name | undefined {
    let name = this.#names.get(written);
    if (!name && ATTRIBUTE_NAME.test(written)) {
      const copy = Buffer.from(written).toString();
      this.#names.set(copy, (name = { folded: copy.toLowerCase(), attribute: this.#attributeOf(copy) }));
    }
    return name;
  }

  #unnamed(text: string): void {
    if (text === '-' && this.#modifies) return;
    if (text.trim() === '') return this.endRecord();
    if (/limit exceeded \(\d+\)$/i.test(text))
      throw new RevdscError(`the search stopped at a limit, so entries are missing; ${PAGING_ADVICE}`);
    throw new RevdscError('is not LDIF here; expected "attribute: value", a comment or an empty line');
  }

  /** Takes a line that says what a record is. Returns false for an attribute's value. */
  #structure({ folded, attribute }: Name, text: () => string, line: Line): boolean {
    if (folded === 'dn') {
      if (this.#entry) throw new RevdscError('starts an entry with no empty line before it');
      this.entries.push((this.#entry = newEntry(text())));
      this.lineNumbers.push(line.number);
    } else if (!this.#entry) {
      if (!NOT_AN_ENTRY.test(attribute.name) && folded !== 'version')
        throw new RevdscError('has an attribute outside any entry; an entry starts with "dn:" and has no empty line');
      this.notes.line(folded, text());
    } else if (folded === 'changetype') this.#changeType(text().trim().toLowerCase());
    else if (folded === 'replace' || folded === 'delete') throw new RevdscError(NOT_AN_EXPORT);
    else return folded === 'add';
    return true;
  }

  /** `ldifde -m` writes the members of groups after all entries, as additions to them. */
  #changeType(type: string): void {
    if (type === 'add') return;
    if (type !== 'modify' || this.#modifies) throw new RevdscError(NOT_AN_EXPORT);
    const { dn } = this.entries.pop()!;
    this.lineNumbers.pop();
    for (; this.#indexed < this.entries.length; this.#indexed++) {
      const entry = this.entries[this.#indexed]!;
      this.#byDn.set(canonicalDn(entry.dn), entry);
    }
    this.#entry = this.#byDn.get(canonicalDn(dn));
    if (!this.#entry) throw new RevdscError(NOT_AN_EXPORT);
    this.#modifies = true;
  }
}

/** Reads a directory's entries as ldapsearch and ldifde write them. */
export async function readLdif(input: Input, diagnostics: Diagnostics, forVerdict = false): Promise<RawDump> {
  const file = input.name;
  const aside = forVerdict ? new SetAside() : undefined;
  const reader = new LdifReader(aside);
  await readLines(input, (line) => reader.read(line));
  reader.endRecord();
  const { entries, lineNumbers, notes } = reader;
  if (notes.isUnfinished)
    throw new RevdscError('ends before the search did, so entries may be missing; export the directory again', {
      file,
    });
  if (entries.length === DEFAULT_SIZE_LIMIT && !notes.hasResult) {
    const message = `has exactly ${DEFAULT_SIZE_LIMIT} entries, where Active Directory cuts a search short`;
    diagnostics.warn(`${message}; if some are missing, ${PAGING_ADVICE}`, { file });
  }
  const dump = directoryDump(file, entries, notes.searches, (at) => ({ file, line: lineNumbers[at] }), diagnostics);
  return { ...dump, unmodelled: aside && (() => aside.data(entries)) };
}
