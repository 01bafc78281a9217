import { compareNames } from '../../../model/canonical.js';
import { groupBy } from '../../../model/groups.js';
import { distinctNames, pascalCase } from '../../../model/names.js';
import { WITHHELD_VARIABLE } from '../../../model/secrets/asking.js';
import { freeVariables } from '../read/free-variables.js';
import type { Survey } from './survey.js';

/** A credential that the script asks for. */
export interface Account {
  /** The account's name, or the label of a secret. */
  account: string;
  /** It is a secret such as a passphrase, so the credential's user name is not used. */
  secret: boolean;
  /** The script's parameter, and the name of the Azure Automation asset. */
  variable: string;
  /** The source does not name the account, so the script asks for its user name too. */
  isAnyAccount?: boolean;
}

const PROVIDED =
  /^(true|false|null|_|PSItem|this|args|input|matches|Node|NodeName|AllNodes|SelectedNodes|ConfigurationData|OutputPath|InstanceName|PS(ScriptRoot|CommandPath|VersionTable|Home|BoundParameters|Cmdlet)|MyInvocation|ExecutionContext|HOME|Host|PWD|PID|Error)$/i;

/** The variables that kept expressions use. They become parameters, as PowerShell would take a missing one for empty. */
export function freeVariablesOf({ expressions, organizationParameters }: Survey): string[] {
  const names = new Map([...organizationParameters].map((name) => [name.toLowerCase(), name]));
  for (const text of new Set(expressions.map(({ expression }) => expression.$expression))) {
    for (const name of freeVariables(text)) if (!PROVIDED.test(name)) names.set(name.toLowerCase(), name);
  }
  return [...names.values()].sort(compareNames);
}

/** One for each account, whatever its letter case. */
export function accountsOf(found: Survey): Account[] {
  const accounts = [...groupBy(found.credentials, ({ account }) => account.toLowerCase()).values()]
    .map((uses) => ({
      account: [...new Set(uses.map(({ account }) => account))].sort(compareNames)[0]!,
      secret: uses.every(({ secret }) => secret),
    }))
    .sort((a, b) => compareNames(a.account, b.account));
  const taken = new Set(freeVariablesOf(found).map((name) => name.toLowerCase()));
  const subjects = new Map(found.credentials.map(({ account, subject }) => [account, subject]));
  // An expression may read the user name of an account that only a variable stands for, so that variable is kept.
  const placeholders = new Set([...found.types].map(({ traits }) => traits.tenancy?.accountProperty.toLowerCase()));
  const isAnyAccount = ({ account, secret }: Omit<Account, 'variable'>): boolean =>
    !secret && (taken.has(account.toLowerCase()) || placeholders.has(account.toLowerCase()));
  const variables = distinctNames(
    accounts,
    ({ account, secret }) => {
      if (isAnyAccount({ account, secret })) return account;
      const subject = subjects.get(account);
      const name = (subject ? WITHHELD_VARIABLE : 'Creds') + pascalCase(subject ?? account).slice(0, 80);
      return taken.has(name.toLowerCase()) ? `${name}Account` : name;
    },
    ({ account }) => account.toLowerCase(),
    '_',
  );
  return accounts.map((account, index) => ({
    ...account,
    variable: variables[index]!,
    ...(isAnyAccount(account) && { isAnyAccount: true }),
  }));
}

/** Windows' password dialog refuses some characters in a user name, which a secret's label may have. */
export function promptedName({ account, secret, variable }: Account): string {
  return secret && /["/[\]:;|=,+*?<>]|\\.*\\/.test(account) ? variable.replace(/^Creds(?=.)/, '') : account;
}
