// Decides for each value, by its property's roles, whether it may stay. The rest goes to the renamer of texts.
import { sameName } from '../../model/canonical.js';
import type { Configuration } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import { TypeSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { scriptExpression, wasReadFromScript, type Expression, type Properties } from '../../model/values.js';
import { isEncoded, renameConfiguration, type Renamer } from '../compare/map-configuration.js';
import { ownerOf, type Owner } from './owner.js';
import type { StandIns } from './stand-ins.js';
import { TextRenamer } from './text.js';
import type { PlaceFacts, Vocabulary } from './vocabulary.js';

export type Direction = 'anonymize' | 'reveal';

/** A number, a size or a span of time. */
const QUANTITY =
  /^(?:[+-]?\d+(?:\.\d+)?(?: ?(?:[KMGT]B|%))?|0x[\da-fA-F]{1,8}|(?:\d+\.)?\d+:\d\d(?::\d\d(?:\.\d+)?)?|P(?=.)(?:\d+[YMWD])*(?:T(?:\d+[HMS])+)?|[\d.]+ [KMGT]?B \([\d,]+ bytes\))$/;

const isBase64 = (text: string): boolean =>
  text.length >= 16 &&
  ((isEncoded(text) && !/^[\da-f]+$/i.test(text)) || (text.length % 4 === 0 && /^[A-Za-z\d+/]+==?$/.test(text)));

/** An address has four numbers, and no part above 255. */
const isVersion = (text: string, place: PlaceFacts): boolean =>
  place.isVersion ? /^v?\d+(\.\d+)+$/.test(text) : /^\d{1,2}\.\d{1,2}\.\d+$|^\d{1,2}\.\d\.\d{4,5}\.\d+$/.test(text);

export class Anonymizer implements Renamer {
  readonly flag: string;
  readonly texts: TextRenamer;
  readonly owner: Owner;
  readonly #placesOf = memoised((schema: ClassSchema) =>
    memoised((name: string) => {
      if (!schema.find(name)) this.texts.keep(name, 'schema');
      return this.vocabulary.place(schema instanceof TypeSchema ? schema.name : schema.className, name);
    }),
  );

  /** `source` is all that was read, which may tell more of the owner than the part that is exported. */
  constructor(
    readonly direction: Direction,
    readonly standIns: StandIns,
    readonly vocabulary: Vocabulary,
    source: Configuration,
  ) {
    this.flag = `--${direction}`;
    this.owner = ownerOf(source, vocabulary);
    this.texts =
      direction === 'reveal'
        ? new TextRenamer(standIns.reveal, vocabulary, (word) => /\D/.test(word))
        : new TextRenamer(standIns.hide, vocabulary, this.owner.isNamedBy);
    if (direction === 'anonymize') this.#keepOrderOf(source.nodes);
  }

  /** The first server by name carries what belongs to no server, so it has to stay the first. */
  #keepOrderOf(nodes: Configuration['nodes']): void {
    if (nodes.length < 2) return;
    const words: string[] = [];
    const lister = new TextRenamer(
      (kind, text) => (kind === 'words' && words.push(text), text),
      this.vocabulary,
      () => false,
    );
    for (const { name } of nodes) lister.text(name);
    this.standIns.hideInOrder(words);
  }

  configuration(configuration: Configuration): Configuration {
    return renameConfiguration(configuration, this);
  }

  readonly text = (text: string): string => this.texts.text(text);

  fact(text: string, name: string): string {
    return this.inPlace(text, this.vocabulary.place('node', name));
  }

  data(value: unknown): unknown {
    if (typeof value === 'string') return this.inPlace(value, this.vocabulary.place('', ''));
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.data(item));
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [this.text(name), this.data(item)]));
  }

  expression(expression: Expression): Expression {
    const code = this.texts.code(expression.$expression);
    // Only letters and digits have changed, so it is the code that was read.
    return wasReadFromScript(expression) ? scriptExpression(code) : { $expression: code };
  }

  value(text: string, property: PropertySchema, schema: ClassSchema, state: Readonly<Properties>): string {
    if (property.values?.some((allowed) => sameName(allowed, text))) return this.texts.keep(text, 'allowed value');
    const place = this.#placesOf(schema)(property.name);
    // An account may be called by its employee's number, which then stands in other properties too.
    const isName = property.references !== undefined || schema.keys.some(({ name }) => state[name] === text);
    return this.inPlace(text, place, isName, state);
  }

  /** A text of a property, or of a field of a dump. */
  inPlace(text: string, place: PlaceFacts, isName = false, state?: Readonly<Properties>): string {
    const { texts, vocabulary } = this;
    if (text === '') return text;
    if (place.isPersonal) return texts.personal(text);
    if (place.phrases.size > 0 && place.phrases.has(text.toLowerCase())) return texts.keep(text, 'product');
    for (const pattern of place.patterns) if (pattern.test(text)) return texts.productText(text);
    if (state)
      for (const { defines } of vocabulary.namings)
        if (defines?.(place.name, text, state)) return texts.productText(text);
    if (vocabulary.allowed.size > 0 && vocabulary.allowed.has(text.toLowerCase())) return texts.keep(text, 'chosen');
    if ((!isName && QUANTITY.test(text)) || isVersion(text, place)) return texts.keep(text, 'number');
    if (isBase64(text)) return texts.encoded(text);
    // The stand-in of a file may be too short to look like one.
    const file = this.direction === 'reveal' ? this.standIns.reveal('contents', text) : text;
    return file === text ? texts.text(text) : file;
  }
}
