import { RevdscError } from '../../model/problems.js';
import type { SecretMarks } from '../../model/secrets/row.js';
import { ignoreMatcher, parseIgnoreRule } from '../compare/ignore.js';

/** The user's rules for what is a secret. Each rule is `Type.Property` or `Type.Property/key`, with wildcards. */
export interface SecretRules {
  /** Values to withhold whole. */
  secret?: readonly string[];
  /** Values in which no secret is looked for. A property that its schema calls secret stays one. */
  notSecret?: readonly string[];
}

function checked(flag: string, rules: readonly string[] = []): readonly string[] {
  const hasProperty = (rule: string): boolean => {
    try {
      return parseIgnoreRule(rule).path !== undefined;
    } catch {
      return false;
    }
  };
  const wrong = rules.find((rule) => !hasProperty(rule));
  if (wrong === undefined) return rules;
  throw new RevdscError(
    `${flag} ${wrong}: expected Type.Property or Type.Property/key, such as Environment.Value/LEDGER_*`,
  );
}

/** Where rules disagree, the value is withheld. Undefined if there are no rules. */
export function secretMarksOf(...all: (SecretRules | undefined)[]): SecretMarks | undefined {
  const more = all.flatMap((rules) => checked('--secret', rules?.secret));
  const fewer = all.flatMap((rules) => checked('--not-secret', rules?.notSecret));
  if (more.length + fewer.length === 0) return undefined;
  const [isSecret, isPlain] = [ignoreMatcher(more), ignoreMatcher(fewer)];
  return (type, key, path) => (isSecret(type, key, path) ? true : isPlain(type, key, path) ? false : undefined);
}
