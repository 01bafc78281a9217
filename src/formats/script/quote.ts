// What an editor, git's line-ending conversion or the eye would lose: controls but tab and line feed, lone surrogates,
// and marks that hide or reorder text.
const FRAGILE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff\p{Cs}]/u;
const ESCAPED = new RegExp(`["“”„$\`\t\n]|${FRAGILE.source}`, 'gu');
const SHORT_ESCAPES: Record<string, string> = {
  '\0': '`0',
  '\x07': '`a',
  '\b': '`b',
  '\t': '`t',
  '\n': '`n',
  '\v': '`v',
  '\f': '`f',
  '\r': '`r',
};

function escaped(character: string, inDataFile: boolean): string {
  if (!FRAGILE.test(character) || character in SHORT_ESCAPES) return SHORT_ESCAPES[character] ?? `\`${character}`;
  return inDataFile ? character : `$([char]0x${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')})`;
}

/**
 * The one way that text gets into PowerShell: a literal on one line, in which nothing expands.
 * A data file allows no subexpression, so there a rare control character stands as itself.
 */
export function quote(text: string, inDataFile = false): string {
  if (!/[^ -&(-~]/.test(text)) return `'${text}'`;
  // PowerShell takes the typographic quotes for plain ones.
  if (!text.includes('\n') && !FRAGILE.test(text)) return `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`;
  return `"${text.replace(ESCAPED, (character) => escaped(character, inDataFile))}"`;
}

/** Text for a `#` comment, which a line break would end. */
export function commentText(text: string): string {
  return text.replace(new RegExp(`[\t\n]|${FRAGILE.source}`, 'gu'), ' ');
}

export const quotedList = (texts: readonly string[]): string => texts.map((text) => quote(text)).join(', ');
