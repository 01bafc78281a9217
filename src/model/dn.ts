/** The index of the comma that ends a distinguished name's first part, or -1. */
function endOfFirstPart(dn: string): number {
  const comma = dn.indexOf(',');
  if (comma < 0 || (dn.lastIndexOf('\\', comma) < 0 && dn.lastIndexOf('"', comma) < 0)) return comma;
  let quoted = false;
  for (let at = 0; at < dn.length; at++) {
    if (dn[at] === '\\') at++;
    else if (dn[at] === '"') quoted = !quoted;
    else if (dn[at] === ',' && !quoted) return at;
  }
  return -1;
}

/** The container, as it is spelled in `dn`; empty for a name of one part. */
export function parentDn(dn: string): string {
  const end = endOfFirstPart(dn);
  return end < 0 ? '' : dn.slice(end + 1).trimStart();
}

function unescapeDnValue(written: string): string {
  if (!written.includes('\\') && !written.includes('"')) return written.trim();
  // A space at the end counts only when it is escaped.
  const value = written.trimStart().replace(/(\\[^])| +$/g, '$1');
  return value
    .replace(/^"([^]*)"$/, '$1')
    .replace(/((?:\\[0-9a-f]{2})+)|\\([^])/gi, (_, hex: string | undefined, character: string) =>
      hex ? Buffer.from(hex.replaceAll('\\', ''), 'hex').toString('utf8') : character,
    );
}

/** The first part of a distinguished name, with its escapes resolved. */
export function firstRdn(dn: string): { attribute: string; value: string } {
  const end = endOfFirstPart(dn);
  const part = end < 0 ? dn : dn.slice(0, end);
  const equals = part.indexOf('=');
  return { attribute: part.slice(0, Math.max(equals, 0)).trim(), value: unescapeDnValue(part.slice(equals + 1)) };
}

/** Escapes a name for use in a distinguished name, as RFC 4514 says. */
export function escapeDnValue(value: string): string {
  if (!/[\\,+"<>;=\0\r\n]|^[ #]| $/.test(value)) return value;
  return value
    .replace(/[\\,+"<>;=]|^[ #]| $/g, '\\$&')
    .replace(/[\0\r\n]/g, (character) => `\\0${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** One spelling for all that name the same entry. Text that is no distinguished name is only folded. */
export function canonicalDn(dn: string): string {
  if (!dn.includes('=') || !/[\\"#+<>;]|[,=] | [,=]|^ | $|=[^,]*=/.test(dn)) return dn.toLowerCase();
  const parts: string[] = [];
  for (let rest = dn; rest !== ''; rest = parentDn(rest)) {
    const { attribute, value } = firstRdn(rest);
    parts.push(`${attribute}=${escapeDnValue(value)}`);
  }
  return parts.join(',').toLowerCase();
}
