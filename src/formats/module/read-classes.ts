import { sameName } from '../../model/canonical.js';
import { soundsSecret, type PropertyType } from '../../model/schema.js';
import { KEY_VALUE_CLASS, own } from '../../model/values.js';
import type { ClassFacts, PropertyFacts, ResourceFacts } from './facts.js';
import { inside, outlineOf, type Part } from './outline.js';
import type { SchemaFile } from './read-schema.js';

const TYPES: Record<string, PropertyType> = {
  ...{ bool: 'boolean', boolean: 'boolean', char: 'char16', datetime: 'datetime', pscredential: 'credential' },
  ...{
    byte: 'uint8',
    uint16: 'uint16',
    ushort: 'uint16',
    uint32: 'uint32',
    uint: 'uint32',
    uint64: 'uint64',
    ulong: 'uint64',
  },
  ...{
    sbyte: 'sint8',
    int16: 'sint16',
    short: 'sint16',
    int32: 'sint32',
    int: 'sint32',
    int64: 'sint64',
    long: 'sint64',
  },
  ...{ single: 'real32', float: 'real32', double: 'real64' },
};

/** What stands in brackets before a class or member: attributes with their arguments, and a type. */
type Brackets = Part[][];

interface DeclaredClass {
  name: string;
  base: string | undefined;
  isResource: boolean;
  members: { name: string; brackets: Brackets }[];
}

const shortName = (part: Part | undefined): string => part?.text.slice(part.text.lastIndexOf('.') + 1) ?? '';

/** The arguments of an attribute, if it is there. */
function attribute(brackets: Brackets, name: string): Part[] | undefined {
  const found = brackets.find(
    ([word, list]) => list?.kind === '(' && sameName(shortName(word).replace(/Attribute$/i, ''), name),
  );
  return found && inside(found[1]).filter(({ kind }) => kind !== 'end');
}

function isSet(settings: Part[], name: string): boolean {
  const at = settings.findIndex(({ text }) => sameName(text, name));
  return at >= 0 && !(settings[at + 1]?.text === '=' && /^(\$false|0)$/i.test(settings[at + 2]?.text ?? ''));
}

/** Yields each part that is no bracket, with the brackets that stand before it. */
function* withBrackets(parts: Part[]): Iterable<[part: Part, brackets: Brackets, at: number]> {
  let brackets: Brackets = [];
  for (const [at, part] of parts.entries()) {
    if (part.kind === '[') brackets.push(inside(part));
    else if (part.kind !== 'end' && !/^(hidden|static)$/i.test(part.text)) {
      yield [part, brackets, at];
      brackets = [];
    }
  }
}

/** The classes and enumerations of a module's files, which may build on each other. */
export class ModuleClasses {
  readonly #classes = new Map<string, DeclaredClass>();
  readonly #enumerations = new Map<string, string[]>();

  read(text: string, file: string): void {
    const parts = outlineOf(text, file);
    for (const [keyword, brackets, at] of withBrackets(parts)) {
      const name = parts[at + 1];
      if (keyword.kind !== 'word' || !/^(class|enum)$/i.test(keyword.text) || name?.kind !== 'word') continue;
      let end = at + 2;
      while (end < parts.length && parts[end]!.kind !== '{') end++;
      const body = inside(parts[end]);
      if (sameName(keyword.text, 'enum')) {
        const members = body.filter(({ kind }, index) => kind === 'word' && (body[index - 1]?.kind ?? 'end') === 'end');
        this.#enumerations.set(
          name.text.toLowerCase(),
          members.map((member) => member.text),
        );
        continue;
      }
      this.#classes.set(name.text.toLowerCase(), {
        name: name.text,
        base: parts.slice(at + 2, end).find(({ kind }) => kind === 'word')?.text,
        isResource: attribute(brackets, 'DscResource') !== undefined,
        members: [...withBrackets(body)]
          .filter(([{ text: word }, before]) => word.startsWith('$') && attribute(before, 'DscProperty'))
          .map(([{ text: word }, before]) => ({ name: word.slice(1), brackets: before })),
      });
    }
  }

  #type(written: Part[]): Pick<PropertyFacts, 'type' | 'list' | 'values' | 'class' | 'secret'> {
    const name = shortName(written[0]).toLowerCase();
    const list = written.some((part) => part.kind === '[' && part.parts.length === 0) ? { list: true as const } : {};
    if (name === 'nullable')
      return { ...this.#type(inside(written[1]).flatMap((part) => (part.kind === '[' ? part.parts : part))), ...list };
    if (name === 'hashtable') return { type: 'instance', list: true, class: KEY_VALUE_CLASS };
    if (name === 'securestring') return { type: 'string', ...list, secret: true };
    const nested = this.#classes.get(name);
    if (nested) return { type: 'instance', ...list, class: nested.name };
    // What is left is text, or an enumeration from elsewhere, which DSC holds as text.
    const values = this.#enumerations.get(name);
    return { type: own(TYPES, name) ?? 'string', ...list, ...(values && { values }) };
  }

  #property({ name, brackets }: DeclaredClass['members'][number]): PropertyFacts {
    const settings = attribute(brackets, 'DscProperty') ?? attribute(brackets, 'Parameter') ?? [];
    const allowed = attribute(brackets, 'ValidateSet')
      ?.filter(({ kind, text }) => kind === 'string' || /^-?\d+$/.test(text))
      .map(({ text }) => text);
    return {
      name,
      ...this.#type(brackets.find(([, list]) => list?.kind !== '(') ?? []),
      ...(isSet(settings, 'Key') && { key: true }),
      ...(isSet(settings, 'Mandatory') && !isSet(settings, 'Key') && { required: true }),
      ...(isSet(settings, 'NotConfigurable') && { readOnly: true }),
      ...(allowed?.length && { values: allowed }),
    };
  }

  #facts(declared: DeclaredClass): ClassFacts {
    const line = new Set([declared]);
    for (const { base } of line) {
      const parent = this.#classes.get(base?.toLowerCase() ?? '');
      if (parent) line.add(parent);
    }
    const members = [...line].reverse().flatMap((one) => one.members);
    const byName = new Map(members.map((member) => [member.name.toLowerCase(), member]));
    return { className: declared.name, properties: [...byName.values()].map((member) => this.#property(member)) };
  }

  /**
   * The composite resources of a `.schema.psm1`. They have no keys, so their mandatory parameters stand in.
   * One without any is left out, and a key is inferred for it from the script that uses it.
   */
  composites(text: string, file: string): ResourceFacts[] {
    const parts = outlineOf(text, file).filter(({ kind }) => kind !== 'end');
    return parts.flatMap((keyword, at) => {
      if (keyword.kind !== 'word' || !sameName(keyword.text, 'configuration')) return [];
      const body = inside(parts[at + 2]).filter(({ kind }) => kind !== 'end');
      const start = body.findIndex((part) => part.kind === 'word' && sameName(part.text, 'param'));
      const parameters = start < 0 ? [] : inside(body[start + 1]);
      const properties = [...withBrackets(parameters)]
        .filter(([{ text: word }, brackets]) => word.startsWith('$') && brackets.length > 0)
        .map(([{ text: word }, brackets]): PropertyFacts => {
          const { required, ...facts } = this.#property({ name: word.slice(1), brackets });
          const isKey = facts.type === 'string' && !facts.values && !facts.secret && !soundsSecret(facts.name);
          return { ...facts, ...(required && (isKey ? { key: true } : { required })) };
        });
      const name = parts[at + 1]?.text ?? '';
      return properties.some(({ key }) => key) ? [{ name, className: name, composite: true as const, properties }] : [];
    });
  }

  schemas(): SchemaFile {
    const all = [...this.#classes.values()];
    const resources = all
      .filter(({ isResource }) => isResource)
      .map((one) => ({ name: one.name, ...this.#facts(one) }));
    const others = all.map((one) => this.#facts(one));
    const used = new Set(others.flatMap(({ properties }) => properties.map((property) => property.class)));
    return { resources, classes: others.filter(({ className }) => used.has(className)) };
  }
}
