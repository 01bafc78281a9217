// The names that tell most: those of the owner's domains and people. Nothing may keep one, whatever it looks like.
import type { Configuration } from '../../model/configuration.js';
import { isCredential } from '../../model/values.js';
import type { Vocabulary } from './vocabulary.js';

/** Domains are often called so, and the words say nothing of whose they are. */
const PLAIN_LABELS =
  /^(test|example|corp|lab|dev|prod|demo|home|domain|intra(net)?|internal|office|cloud|mail|int|lan)$/;

/** A shorter name is a part of other words too often. */
const SHORTEST_INSIDE = 5;

/** The label before the last, in a DN, an address or a URL. */
const DOMAIN_LABEL =
  /DC=([^,]+),\s*DC=[^,]+$|(?:@|:\/\/)(?:[^./@\s]+\.)*?([^./@\s]+)\.(?:[^./@\s]+\.(?=com\b|uk\b))??[a-z]+(?![\w.-])/i;

export interface Owner {
  /** Finds the name of one of the owner's domains, also inside a word. */
  domains: RegExp[];
  /** Whether a word is, or is made with, the name of a domain or a person. */
  isNamedBy(word: string): boolean;
}

export function ownerOf({ instances, organization }: Configuration, vocabulary: Vocabulary): Owner {
  const [domains, people] = [new Set([organization?.name?.split('.')[0]]), new Set<string>()];
  let previous: unknown;
  let personsNames: string[] = [];
  for (const { schema, properties } of instances) {
    if (schema !== previous)
      personsNames = schema.properties.flatMap(({ name }) =>
        vocabulary.place(schema.name, name).isPersonsName ? name : [],
      );
    previous = schema;
    for (const name of personsNames) if (typeof properties[name] === 'string') people.add(properties[name]);
    domains.add(schema.traits.domainOf?.(properties)?.split('.').slice(-2)[0]);
    for (const { name } of schema.keys) {
      const key = properties[name];
      const found = typeof key === 'string' && /[=@/]/.test(key) ? DOMAIN_LABEL.exec(key) : undefined;
      if (found) domains.add(found[1] ?? found[2]);
    }
    const account = properties.PsDscRunAsCredential ?? properties.Credential;
    if (isCredential(account)) domains.add(/^([^\\.]+)\\/.exec(account.$credential)?.[1]);
  }

  const known = vocabulary.words();
  const wordsOf = (texts: Iterable<string | undefined>): Set<string> => {
    const words =
      [...texts]
        .join(' ')
        .toLowerCase()
        .match(/[\p{L}\p{M}\p{N}]{3,}/gu) ?? [];
    return new Set(words.filter((word) => !known.has(word) && !PLAIN_LABELS.test(word) && /\D/.test(word)));
  };
  const patterns = [...wordsOf(domains)].map(
    (name) => new RegExp(name.length < SHORTEST_INSIDE ? `(?<![a-z\\d])${name}(?![a-z\\d])` : name, 'i'),
  );
  let names: Set<string> | undefined;
  return {
    domains: patterns,
    isNamedBy: (word) =>
      patterns.some((pattern) => pattern.test(word)) ||
      [word, ...word.split(/(?<=\p{Ll})(?=\p{Lu})/u)].some((part) =>
        (names ??= wordsOf(people)).has(part.toLowerCase()),
      ),
  };
}
