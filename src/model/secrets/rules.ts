// Where secrets stand inside a text. Every pattern is bounded or anchored, so that a scan stays linear.
import { WITHHELD, type Span } from './marker.js';
import { isLookAlike, namesSecret } from './names.js';

/** Nearly every text fails this one test, and is looked at no further. Each rule below must be reachable through it. */
export const MAY_HOLD_SECRET =
  /pass|pw|secret|token|key|psk|pat[=:]|sig(?:nature)?=|code=|kennwort|wachtwoord|:\/\/[^/\s]*@|[-/]r?[pu][ :]|-p\S|bearer |basic |net(?:\.exe)? +use|securestring|networkcredential|appendchar|eyJ|gh[pousr]_|github_pat|glpat-|xox|hooks\.slack|webhookb2|AIza|sk[-_]|SG\.|npm_|\dQ~|\(withheld\)|[\ufdd0\ufdef]/i;

const TOKEN_SHAPES = new RegExp(
  String.raw`(?<![\w-])(?:` +
    [
      String.raw`eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]*`, // JSON Web Token
      String.raw`[\w~.-]{3}\dQ~[\w~.-]{31,34}`, // Entra client secret
      String.raw`gh[pousr]_[A-Za-z\d]{36,}|github_pat_\w{60,}|glpat-[\w-]{20,}|npm_[A-Za-z\d]{36}`,
      String.raw`xox[abeoprs]-[\w-]{10,}|AIza[\w-]{35}|SG\.[\w-]{22}\.[\w-]{43}`,
      String.raw`sk_(?:live|test)_[A-Za-z\d]{16,}|sk-(?:ant|proj)-[\w-]{32,}`,
    ].join('|') +
    ')',
  'g',
);

const QUOTED = String.raw`\\"[^"\r\n]*\\"|"[^"\r\n]*"|'[^'\r\n]*'`;
const ARGUMENT = String.raw`(?:${QUOTED}|[^\s"']\S*)`;
// XML may stand in JSON, which escapes its quotes.
const NAME_IN_QUOTES = String.raw`\\?["'](?<name>[^"'<>]{1,100})["']`;
const [LESS, MORE] = ['(?:<|&lt;)', '(?:>|&gt;)'];
const ATTRIBUTES = String.raw`(?:\s[^<>]{0,200}?)?(?<!/)`;
const CONTENT = String.raw`\s{0,200}(?:<!\[CDATA\[(?<data>[^]{0,8000}?)\]\]>|(?<secret>(?:(?!&lt;)[^<])+))`;

/** `secret` or `data` is what is withheld. Where there is a `name`, it must name a secret. */
const PATTERNS = [
  String.raw`-----BEGIN [A-Z ]{0,30}PRIVATE KEY(?: BLOCK)?-----\s*(?<secret>[^]*?)(?=-----END|$)`,
  String.raw`://[^/\s:@?#]{0,200}(?:@[^/\s:@?#]{1,200})?:(?!\d{1,5}[/?#])(?<secret>[^/\s"<>]{1,500})@`,
  String.raw`https?://(?<secret>[a-z\d_-]{32,500})@`,
  String.raw`(?:hooks\.slack\.com/services|webhook\.office\.com/webhookb2)/(?<secret>[\w@/-]+)`,
  String.raw`authorization\W{1,8}(?:bearer|basic|token) +(?<secret>[^\s"'<;,]+)`,
  String.raw`\bbearer +(?<secret>(?=[a-z]{0,100}[\d_.-]\w)[\w.~+/=-]{12,})`,
  String.raw`${LESS}(?<name>[\w:.-]{1,80})${ATTRIBUTES}${MORE}(?:\s{0,200}${LESS}value${MORE})?${CONTENT}`,
  String.raw`\s(?:name|key)=${NAME_IN_QUOTES}${ATTRIBUTES}>(?:\s{0,200}<value>)?${CONTENT}`,
  String.raw`\b(?:name|key)"?\s?[=:]\s?${NAME_IN_QUOTES}[^<>{}]{0,100}?\bvalue"?\s?[=:]\s?(?<secret>${QUOTED})`,
  String.raw`\svalue=(?<secret>${QUOTED})\s{1,20}(?:name|key)=${NAME_IN_QUOTES}`,
  String.raw`(?<![^\s"'])(?:--?|/)(?<name>\w[\w.-]{0,80})[ \t]+(?![-/(])(?<secret>${ARGUMENT})`,
  String.raw`\bnet(?:\.exe)? +use +(?:(?:[a-z]:|\*) +)?["']?\\\\(?:[^"'\r\n]{1,260}["']|\S+)(?: +/\S+){0,5} +(?![/|>}#;]|2>)(?<secret>${ARGUMENT})`,
  String.raw`\bnet(?:\.exe)? +user +${ARGUMENT}(?: +/\S+){0,5} +(?![/|>}#;]|2>)(?<secret>${ARGUMENT})`,
  String.raw`\s(?:-u|--user) +["']?[^\s:"']{1,200}:(?<secret>[^\s"']+)`,
  // In a sentence only what no word looks like counts, so "Password reset desk" stays.
  String.raw`\b(?:password|passphrase|pwd?|kennwort|passwort)(?: (?:is|was|ist|set to))? +(?<secret>${QUOTED}|(?=\S{0,60}[a-z])(?=\S{0,60}[\d!#$%*@])[^\s=:(<]\S{5,})`,
  String.raw`\b(?:password|passphrase|pwd?) is +(?<secret>\w+[-_]\S+)`,
].map((source) => new RegExp(source, 'dgi'));

// `-p` is as often a port or a path, so it counts only beside a user.
const USER_SWITCH = /(?:^|\s)(?:--?|\/)(?:r?u|user(?:name)?)[\s:=]|\s-u\w/i;
const SHORT_SWITCH = new RegExp(
  String.raw`\s(?:[-/]r?p(?:[:=]|[ \t]+)|-p(?=\S{0,60}[\d!#$%*@]))(?![-/]|\d{1,5}(?::\d+)?(?:\s|$))(?<secret>${ARGUMENT})`,
  'dgi',
);

function trimmed(text: string, [start, end]: Span): Span {
  while (end > start && /\s/.test(text[end - 1]!)) end--;
  if (end - start > 3 && text.startsWith('\\"', start) && text.endsWith('\\"', end)) return [start + 2, end - 2];
  // A remark in parentheses.
  if (
    text[end - 1] === ')' &&
    /\([^()]*$/.test(text.slice(Math.max(0, start - 40), end - 1)) &&
    !text.slice(start, end).includes('(')
  )
    end--;
  const isQuoted = end - start > 1 && /["']/.test(text[start]!) && text[end - 1] === text[start];
  return isQuoted ? [start + 1, end - 1] : [start, end];
}

function* matched(text: string, pattern: RegExp): Iterable<Span> {
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    const { name, secret, data } = match.indices!.groups!;
    if (!name || namesSecret(text.slice(...name))) yield trimmed(text, (secret ?? data)!);
    else pattern.lastIndex = Math.max(match.index + 1, Math.min(name[1], match.index + match[0].length));
  }
}

const ASSIGNMENT = /(?<![\w.])([\w.]{1,80}(?:-\w{1,40}){0,4})(\\?["'\]]{0,2}[ \t]{0,40})([=:])([ \t]{0,40})/g;
const URL_ONLY_NAME = /^(?:sig|(?:x-\w+-)?signature|key|code)$/i;
// A closing mark is doubled or escaped inside. One that never closes takes the rest.
const ENCLOSED =
  /@(["'])\r?\n(?<here>[^]*?)(?:\r?\n\1@|$)|\\"(?<escaped>.*?)(?:\\"|$)|"(?<double>(?:[^"]|""|(?<=[`\\])"(?![\s;,}]|$))*)|'(?<single>(?:[^']|'')*)|[‘“„](?<curly>[^’”“]*)|\{(?<braced>(?:[^}]|\}\})*)|&quot;(?<entity>.*?)(?:&quot;|$)/dy;
const IN_URL = /(?:(?!&quot;)[^&#\s"<])*/y;
const IN_CONNECTION_STRING =
  /(?:&(?:amp|lt|gt|apos|#\d+);|(?!<\/|\]\]>|\\?["'](?:\s|\/?>|[,;)}]|$)|\s{1,20}(?:[-/]\w|\w{1,80}=))[^;\r\n])*/y;
const ONE_WORD = /(?:(?!<\/|[;,.](?:\s|$)|[;,]\w{1,80}=|\\?["'](?:\s|\/?>|[,;)}]|$))\S)*/y;
const ORDINARY_WORD =
  /^(?:an?|the|it|is|in|at|as|to|of|for|if|not|see|ask|use|call|same|stored|kept|expire[sd]|reset|changed?|contact|managed|unknown|please|must|will|has|only|cannot|expected|give)$/i;

function take(pattern: RegExp, text: string, start: number): Span {
  pattern.lastIndex = start;
  return [start, start + pattern.exec(text)![0].length];
}

/** The value after `name=` or `name:`. Where it ends depends on the kind of text, which shows in what comes before. */
function assignedValue(text: string, match: RegExpExecArray): Span | undefined {
  const [whole, name, beforeSign, sign, afterSign] = match as unknown as string[];
  const before = text.slice(Math.max(0, match.index - 30), match.index);
  const start = match.index + whole!.length;
  const inUrl = sign === '=' && /(?:[?&]|&amp;)$/.test(before);
  if (inUrl && URL_ONLY_NAME.test(name!)) {
    const span = take(IN_URL, text, start);
    return /sig/i.test(name!) || span[1] - start >= 16 ? span : undefined;
  }
  if (!namesSecret(`${/[a-z]+ $/i.exec(before)?.[0] ?? ''}${name}`) || text[start] === sign) return undefined;
  if (inUrl) return take(IN_URL, text, start);

  // In `connectionString="User=a;Password="` the quote ends the whole.
  if (before.endsWith(';') && /^["'](?:\s|\/?>|$)/.test(text.slice(start, start + 3))) return undefined;
  ENCLOSED.lastIndex = start;
  const enclosed = ENCLOSED.exec(text);
  if (
    enclosed?.groups!.braced !== undefined &&
    (sign === ':' || isLookAlike(text.slice(...take(ONE_WORD, text, start))))
  )
    return undefined;
  if (enclosed) return Object.values(enclosed.indices!.groups!).find(Boolean);

  if (sign === '=') {
    const isCode = before.endsWith('$') || (afterSign !== '' && /^[$([]|^\w+-\w+ /.test(text.slice(start, start + 40)));
    if (isCode) return /\d/.test(text[start] ?? '') ? take(ONE_WORD, text, start) : undefined;
    const isPair = /(?:^|[;"'>])\s*(?:[a-z]+[ :]){0,3}$/i.test(before) && text.includes(';');
    return trimmed(text, take(isPair || match.index === 0 ? IN_CONNECTION_STRING : ONE_WORD, text, start));
  }
  // A host with a port, a scope or a prefix of XML has a colon too.
  if (beforeSign === '' && afterSign === '' && /(?:\/\/|[<$@:]|<\/)$/.test(before)) return undefined;
  const span = trimmed(text, take(ONE_WORD, text, start));
  return ORDINARY_WORD.test(text.slice(...span)) || /^[[\\]|^\/\//.test(text.slice(start, start + 2))
    ? undefined
    : span;
}

function* assigned(text: string): Iterable<Span> {
  ASSIGNMENT.lastIndex = 0;
  for (let match; (match = ASSIGNMENT.exec(text));) {
    const span = assignedValue(text, match);
    if (!span) continue;
    yield span;
    ASSIGNMENT.lastIndex = span[1];
  }
}

const MAKES_SECRET_FROM_TEXT = /ConvertTo-SecureString\s|(?<!Get)NetworkCredential\b|\.AppendChar\(/i;
const MAKES_SECRET =
  /ConvertTo-SecureString|(?<!Get-?)(?:PS|Network)Credential(?<!AutomationPSCredential)\b|\.AppendChar\(/i;

/** Code that makes a secure string may have the password anywhere, under any name. */
export function makesSecretFromText(code: string): boolean {
  return MAKES_SECRET_FROM_TEXT.test(code);
}

/** Also true for code that only makes a credential, which an expression has no other reason to do. */
export function makesSecret(expression: string): boolean {
  return MAKES_SECRET.test(expression);
}

/** The secrets in a text, in any order. They may overlap. */
export function secretSpans(text: string): Span[] {
  if (makesSecretFromText(text)) return [[0, text.length]];
  const patterns = USER_SWITCH.test(text) ? [...PATTERNS, SHORT_SWITCH] : PATTERNS;
  const spans = [...assigned(text), ...patterns.flatMap((pattern) => [...matched(text, pattern)])];
  for (const { index, 0: token } of text.matchAll(TOKEN_SHAPES)) spans.push([index, index + token.length]);
  // What follows a marker was left in sight when the marker was written, so a second pass changes nothing.
  return spans.filter((span) => !isLookAlike(text.slice(...span)) && !text.startsWith(WITHHELD, span[0]));
}
