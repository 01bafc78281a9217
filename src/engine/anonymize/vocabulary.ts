// What may stay: the platforms' own names, and the few that every product shares.
import type { Code, KnownTexts, Naming } from '../../platform/naming.js';

/** A list of names, with commas or line breaks between them. */
function namesIn(list: string): string[] {
  return list.trim().split(/\s*[,\n]\s*/);
}

const wordsIn = (list: string): string[] => list.trim().split(/\s+/);

const COMMON: Naming = {
  names: `true, false, yes, no, on, off, none, all, any, null, enabled, disabled, default, present, absent
    unlimited, automatic, manual, required, optional, allow, allowed, block, blocked, deny, unknown, localhost
    read, write, high, medium, low, daily, weekly, monthly, never, always, UTC, utf-8, utf-16, Initial password`,
  syntax: `cn ou dc uid http https ftp file ldap ldaps mailto smtp sip tel urn xml xmlns version encoding name value id
    type url path key password pwd provider server database culture publickeytoken`,
  codeWords: `ConfigurationData NonNodeData AllNodes Node NodeName PSScriptRoot env true false null Credential
    UserName Password Get GetNetworkCredential Split Join Replace Trim ToLower ToUpper ToString Substring Where Object
    ForEach New Path Content Date ConvertTo SecureString AsPlainText Force PSCredential System Management Automation
    string int bool if else eq ne gt lt ge le and or not in like match contains using envvar parameters variables concat`,
  codes: [
    { pattern: /\(withheld\)/ },
    { pattern: /\bhttps?:\/\/(?:www\.w3\.org|schemas\.(?:microsoft\.com|xmlsoap\.org|openxmlformats\.org))\/[\w/-]*/ },
  ],
};

const SETTINGS = namesIn('data source, initial catalog, integrated security, user id, persist security info');

/** These stay after a dot. */
const ENDINGS = new Set(
  wordsIn(`com net org local xml xsl xslt xsd json txt csv log ini config htm html asp aspx ascx asmx ashx svc css js
    exe dll msi msu cab zip ps1 psm1 psd1 cmd bat vbs cer crt pfx pem png jpg jpeg gif ico svg pdf doc docx dot dotx xls
    xlsx xltx ppt pptx potx wsp xsn udcx stp mdf ldf bak iso`),
);

const PERSONAL_NAME = /(surname|(given|first|last|middle|family)_?name)$/i;
const PERSONAL_DETAIL =
  /((phone|fax|mobile|pager)(s|_?numbers?)?|postal_?code|zip(_?code)?|street(_?address)?|initials|birth_?(day|date)|date_?of_?birth|(employee|badge|account|serial)_?(number|no)|employee_?id|ssn|iban)$/i;

/** What the platforms say of one property or field. */
export interface PlaceFacts {
  name: string;
  phrases: ReadonlySet<string>;
  patterns: readonly RegExp[];
  isPersonal: boolean;
  /** It holds a part of a person's name. */
  isPersonsName: boolean;
  /** Four numbers with dots are a version here, and not an address. */
  isVersion: boolean;
}

const lowerCased = (texts: readonly string[]): Set<string> => new Set(texts.map((text) => text.toLowerCase()));

export class Vocabulary {
  readonly namings: readonly Naming[];
  readonly names: ReadonlySet<string>;
  readonly syntax: ReadonlySet<string>;
  readonly codeWords: ReadonlySet<string>;
  readonly fields: ReadonlySet<string>;
  readonly endings: ReadonlySet<string> = ENDINGS;
  readonly codes: readonly Code[];
  /** The texts that the owner of the key has called harmless. */
  readonly allowed: ReadonlySet<string>;
  readonly #personal: ReadonlySet<string>;
  readonly #values = new Map<string, KnownTexts>();
  readonly #places = new Map<string, PlaceFacts>();

  constructor(namings: readonly Naming[], allowed: readonly string[]) {
    this.namings = [COMMON, ...namings];
    const all = (part: 'names' | 'syntax' | 'codeWords' | 'fields' | 'personal', split = wordsIn): Set<string> =>
      lowerCased(this.namings.flatMap((naming) => (naming[part] ? split(naming[part]) : [])));
    this.names = all('names', namesIn);
    this.syntax = new Set([...all('syntax'), ...SETTINGS]);
    this.codeWords = all('codeWords');
    this.fields = all('fields');
    this.#personal = all('personal');
    this.allowed = lowerCased(allowed);
    this.codes = this.namings.flatMap(({ codes = [] }) => codes);
    for (const [places, texts] of this.namings.flatMap(({ values = {} }) => Object.entries(values))) {
      for (const place of wordsIn(places.toLowerCase()))
        this.#values.set(place, [...(this.#values.get(place) ?? []), ...texts]);
    }
  }

  /** `owner` is a type, a class or a section. */
  place(owner: string, property: string): PlaceFacts {
    const name = `${owner}.${property}`;
    let facts = this.#places.get(name);
    if (facts) return facts;
    const spellings = [name.toLowerCase(), `*.${property.toLowerCase()}`];
    const known = spellings.flatMap((place) => this.#values.get(place) ?? []);
    const isPersonsName = PERSONAL_NAME.test(property);
    facts = {
      name,
      phrases: lowerCased(known.flatMap((text) => (typeof text === 'string' ? namesIn(text) : []))),
      patterns: known.filter((text) => typeof text !== 'string'),
      isPersonal:
        isPersonsName || PERSONAL_DETAIL.test(property) || spellings.some((place) => this.#personal.has(place)),
      isPersonsName,
      isVersion: /version|build/i.test(property),
    };
    this.#places.set(name, facts);
    return facts;
  }

  isOwnId(id: string): boolean {
    return /^(0{24}|f{32})/.test(id) || this.namings.some((naming) => naming.isOwnId?.(id));
  }

  /** Every word of the lists, in lower case. */
  words(): Set<string> {
    const texts = [...this.names, ...this.syntax, ...this.codeWords, ...this.endings, ...this.allowed];
    for (const known of this.#values.values()) texts.push(...known.map(String));
    return new Set(
      texts
        .join(' ')
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu),
    );
  }
}
