// Finds where a source mentions an account, a host or any other text.
import { textsAt } from '../engine/remediation/holdings.js';
import { parseAccount } from '../model/accounts.js';
import { keyText, lastKeyPart } from '../model/canonical.js';
import type { Configuration, Instance } from '../model/configuration.js';
import { canonicalDn } from '../model/dn.js';
import { globMatcher, isLiteral } from '../model/globs.js';
import { RevdscError } from '../model/problems.js';
import { isNested, type Value } from '../model/values.js';
import type { Mention } from '../reports/mentions.js';
import { load, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';

/** The distinguished names of the objects that have this name, as a manager or an owner is given by one. */
function distinguishedNames({ instances }: Configuration, name: string): Set<string> {
  const named = instances.filter(({ schema, key }) => schema.traits.aliases && lastKeyPart(key).toLowerCase() === name);
  const aliases = named.flatMap((one) =>
    Object.keys(one.schema.traits.aliases!).flatMap((alias) => textsAt(one, alias)),
  );
  return new Set(aliases.filter((alias) => alias.includes('=')).map(canonicalDn));
}

function mentionTest(configuration: Configuration, text: string): (value: string) => boolean {
  if (!isLiteral(text)) return globMatcher(`*${text}*`);
  const [folded, account] = [text.toLowerCase(), parseAccount(text)];
  const dns = distinguishedNames(configuration, account.name);
  // A group lists CONTOSO\ana as plain ana, and that is a mention too.
  const bare = account.form === 'name' ? account.name : undefined;
  return (value) => {
    const lower = value.toLowerCase();
    return (
      lower.includes(folded) || lower === bare || (dns.size > 0 && value.includes('=') && dns.has(canonicalDn(value)))
    );
  };
}

function visit(path: string, value: Value, found: (path: string, text: string) => void): void {
  if (Array.isArray(value)) for (const item of value) visit(path, item, found);
  else if (!isNested(value)) found(path, keyText(value));
  else for (const name in value) if (name !== '$class') visit(`${path}.${name}`, value[name]!, found);
}

/** What no resource models is searched too, but only as a report would show it: without its secrets. */
function fieldsOf(instance: Instance): [string, Value][] {
  const { properties, unmodelled = [] } = instance;
  return [properties, ...unmodelled.map((part) => part.withheld())].flatMap((fields) => Object.entries(fields));
}

/** Every property that holds the text, in any case. `*` and `?` are wildcards. */
export async function findText(
  sources: Source | readonly Source[],
  text: string,
  options: LoadOptions,
): Promise<Mention[]> {
  if (text.trim() === '') throw new RevdscError('give a text to find, such as the name of an account or a host');
  const { configuration } = await load(sources, { ...options, unmodelled: true });
  const mentions = mentionTest(configuration, text);
  const found: Mention[] = [];
  for (const instance of configuration.instances) {
    const { schema, node, key } = instance;
    for (const [name, field] of fieldsOf(instance))
      visit(name, field, (path, value) => {
        if (mentions(value)) found.push({ type: schema.name, node, key, path, value });
      });
  }
  return found;
}
