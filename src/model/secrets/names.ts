// Which names say that their value is a secret, and which values are none whatever their name.

const SECRET_PROPERTY =
  /(password|passphrase|passwd|secret|secretkey|productkey|presharedkey|privatekey|accesstokens?|(?:api|refresh|bearer)token|o(?:n|ff)boardingblob)$/i;

/** Whether a property is a secret by its name, where its schema does not say. All its values are then withheld, so few names count. */
export function soundsSecret(name: string): boolean {
  return SECRET_PROPERTY.test(name);
}

const KINDS_OF_KEY =
  'api|access|account|private|secret|shared|product|licen[cs]e|master|machine|(?:en|de)cryption|validation|signing|' +
  'subscription|functions?|registration|recovery|storage|session|client|app|auth|workspace|wpa|wep';
const SECRET_ENDING = new RegExp(
  `(?:pass ?(?:words?|wd|phrase|code|wort)|kennwort|wachtwoord|mot de passe|pwd|secrets?|token|(?:${KINDS_OF_KEY}) ?key|` +
    `key ?material|shared access signature|(?:^| )(?:pw|pass|psk|pat))` +
    `(?: ?(?:\\d+|value|text|string|plain|clear|hash|enc|encrypted|base|prod|production|test|dev|old|new))*$`,
);
const ONLY_ALIKE =
  /public ?key ?token|(?:by|first|second|single|multi|one|two) pass$|(?:page|skip|continuation) ?token/;
const MENTIONS_SECRET = /pass|pw|secret|token|key|psk|pat(?![a-z])|kennwort|wachtwoord|signature/i;

/** `SmtpPwd`, `SMTP_PWD` and `smtp.pwd` are all `smtp pwd`. */
function wordsOf(name: string): string {
  return name
    .slice(-100)
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replace(/[^A-Za-z\d]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** Whether a name that anyone may have made up ends in a word for a secret: `BUILD_TOKEN`, but not `TokenLifetime`. */
export function namesSecret(name: string): boolean {
  if (!MENTIONS_SECRET.test(name)) return false;
  const words = wordsOf(name);
  return SECRET_ENDING.test(words) && !ONLY_ALIKE.test(words);
}

const ABOUT_A_SECRET = new RegExp(
  ` (?:name|id|ur[il]|link|page|file|path|folder|store|vault|server|polic(?:y|ies)|rules?|length|age|days|count|` +
    `history|expir\\w*|lifetime|date|type|mode|hint|help|message|description|groups?|users?|account|e?mail|enabled)$`,
);

/** Whether an entry of configuration data is a secret: `SecretForPayroll` is, but `PasswordResetUrl` is only about one. */
export function namesSecretEntry(name: string): boolean {
  const words = wordsOf(name);
  return namesSecret(name) || (/\b(?:secret|password)s?\b/.test(words) && !ABOUT_A_SECRET.test(words));
}

const SWITCH =
  /^(?:|-?[01]|\$?(?:true|false|null)|yes|no|on|off|none|n\/a|(?:en|dis)abled?|required|optional|prompt|never|always|auto|(?:not ?)?(?:allow(?:ed)?|configured|set)|block(?:ed)?|deny|\*)$/i;
const PATH = /^(?:[a-z]:\\|\\\\[\w.-]+\\|%\w+%\\|HK\w+:?\\|\/(?:etc|home|var|run|opt|usr|mnt|tmp)\/)/i;
// `$ecret1` is a likelier password than variable, so a variable counts only where its name or form leaves no doubt.
const PLACEHOLDER =
  /^(?:%\w+%|\{\d\}|\{\{[\w .]+\}\}|\$\{[\w:.]+\}|\$\([$\w][^]*|\$(?:env|using|script|global):\w+|\$\w+(?:\.[a-z]+(?:\(\))?)+|\$[a-z]*(?:pass(?:word)?|pwd?|secret|token|key|cred)[a-z]*|@Microsoft\.KeyVault\(.*\))$/i;

/** Whether a value under a secret-sounding name is harmless: a switch, a path or a reference to where the secret is kept. */
export function isLookAlike(value: string): boolean {
  const text = value.trim();
  return SWITCH.test(text) || PATH.test(text) || PLACEHOLDER.test(text);
}

const OTHER_KEY = /(?:public|primary|foreign|sort|partition|row|hot|cache|lookup|resource|reg|registry|sub) key$/;

/** Whether the value of a setting, such as a variable or a registry value, is a secret as a whole. */
export function isSecretSetting(name: string, value: string): boolean {
  if (namesSecret(name)) return !isLookAlike(value);
  // Many things are called a key, so here the value must look like one too.
  if (!/key$/i.test(name) || !/^(?=.*[\d+=-])[\w+/=-]{8,}$/.test(value)) return false;
  const words = wordsOf(name);
  return words.endsWith(' key') && !OTHER_KEY.test(words);
}

const NAME_FIELD =
  /^(?:name|key|\w*(?:value|setting|property|parameter|variable)name|\w*uri|\w*configkey|settingdefinitionid)$/i;
const VALUE_FIELD = /^(?:values?|data|valuedata|\w*(?:setting|property|parameter|string|configkey)value)$/i;
const TYPE_FIELD = /type$/i;
// The numbers are those of a registry value's DWord and QWord.
const NUMBER_TYPE = /[dq]word|integer|boolean|^(?:4|11)$/i;

export function isValueField(field: string): boolean {
  return VALUE_FIELD.test(field);
}

/** The names that an object such as `{ Name, Value }` gives its value. A number or a flag needs none. */
export function settingNames(setting: Readonly<Record<string, unknown>>): string[] {
  const names: string[] = [];
  // Beside the name of a value, a key is only where the value is kept.
  let key: string[] = [];
  for (const field in setting) {
    const value = setting[field];
    if (TYPE_FIELD.test(field) && typeof value !== 'object' && NUMBER_TYPE.test(String(value))) return [];
    if (typeof value !== 'string' || value === '' || !NAME_FIELD.test(field)) continue;
    if (field.toLowerCase() === 'key') key = [value];
    else names.push(value);
  }
  return names.length > 0 ? names : key;
}
