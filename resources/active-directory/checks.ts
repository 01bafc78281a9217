// Settings of a directory that make its accounts easy to take over.
import type { Instance } from '../../src/kit-internal.js';
import type { CheckedInstances, Occurrence, PlatformCheck } from '../../src/kit.js';
import { kindOf } from './model/entries.js';
import { directorySection } from './model/section.js';

const FLAG = { disabled: 0x2, domainController: 0x2000, delegation: 0x80000, noPreAuthentication: 0x400000 };

/** Microsoft's security baseline asks for more: 14 characters, and 24 remembered passwords. */
const LEAST_PASSWORD_LENGTH = 12;

type Found = Omit<Occurrence, 'source'> & { type?: string };

const usersWith = (checked: CheckedInstances, flag: string): Instance[] =>
  checked.instancesOf('ADUser').filter(({ properties }) => properties[flag] === true);

/** Nobody can sign in with a disabled account, such as Guest, which needs no password from the start. */
const isEnabled = ({ properties }: Instance): boolean => properties.Enabled !== false;

/** Enabled accounts by a flag that no DSC property shows, so that only a dump of the directory tells it. */
function accountsWith(checked: CheckedInstances, flag: number, without = 0): Omit<Found, 'message'>[] {
  return (checked.section(directorySection)?.entries ?? []).flatMap((entry) => {
    const flags = entry.userAccountControl ?? 0;
    if (!(flags & flag) || flags & (FLAG.disabled | without) || entry.isDeleted) return [];
    return { type: kindOf(entry) === 'computer' ? 'ADComputer' : 'ADUser', subject: entry.sAMAccountName ?? entry.dn };
  });
}

const POLICIES = ['ADDomainDefaultPasswordPolicy', 'ADFineGrainedPasswordPolicy'] as const;

const policiesOf = (checked: CheckedInstances): Instance[] => POLICIES.flatMap((type) => checked.instancesOf(type));

function weaknessesOf({ properties }: Instance): string[] {
  const { MinPasswordLength: length, ComplexityEnabled, LockoutThreshold, PasswordHistoryCount } = properties;
  const isShort = typeof length === 'number' && length < LEAST_PASSWORD_LENGTH;
  return [
    isShort && `allows passwords of ${length} characters (MinPasswordLength)`,
    ComplexityEnabled === false && 'allows simple passwords (ComplexityEnabled)',
    LockoutThreshold === 0 && 'never locks an account (LockoutThreshold)',
    PasswordHistoryCount === 0 && 'lets a password be used again at once (PasswordHistoryCount)',
  ].filter((weakness) => weakness !== false);
}

export const directoryChecks: readonly PlatformCheck[] = [
  {
    id: 'directory-no-password',
    severity: 'error',
    title: 'An enabled account needs no password',
    advice:
      'Its password may be empty whatever the policy says, and then anyone can sign in as it. Give it a password, and clear PasswordNotRequired.',
    types: ['ADUser'],
    run: (checked) =>
      usersWith(checked, 'PasswordNotRequired')
        // Windows sets the flag on the accounts of trusts, and gives them passwords itself.
        .filter((user) => isEnabled(user) && !String(user.properties.UserName).endsWith('$'))
        .map(({ key }) => ({ subject: key, message: 'is enabled, and needs no password (PasswordNotRequired)' })),
  },
  {
    id: 'directory-no-preauthentication',
    severity: 'error',
    title: 'An account needs no Kerberos pre-authentication',
    advice:
      'Anyone on the network can ask for data that is encrypted with its password, and guess the password offline. Run Set-ADAccountControl -DoesNotRequirePreAuth $false.',
    types: ['ADUser', 'ADComputer'],
    run: (checked) =>
      accountsWith(checked, FLAG.noPreAuthentication).map((account) => ({
        ...account,
        message: 'needs no Kerberos pre-authentication (DONT_REQ_PREAUTH)',
      })),
  },
  {
    id: 'directory-unconstrained-delegation',
    severity: 'error',
    title: 'An account other than a domain controller has unconstrained delegation',
    advice:
      'It receives the ticket of everyone who connects to it, so whoever takes it over can act as any of them. Use constrained delegation instead.',
    types: ['ADUser', 'ADComputer'],
    run: (checked) =>
      [
        ...usersWith(checked, 'TrustedForDelegation')
          .filter(isEnabled)
          .map(({ key }) => ({ subject: key })),
        ...accountsWith(checked, FLAG.delegation, FLAG.domainController).filter(({ type }) => type === 'ADComputer'),
      ].map((account) => ({ ...account, message: 'is trusted for unconstrained delegation, to any service' })),
  },
  {
    id: 'directory-reversible-password',
    severity: 'error',
    title: 'Passwords are stored with reversible encryption',
    advice:
      "Whoever can read the directory's database or a backup of it gets the password itself. Turn this off, and then change the passwords.",
    types: ['ADUser', ...POLICIES],
    run: (checked) =>
      [
        ...usersWith(checked, 'AllowReversiblePasswordEncryption'),
        ...policiesOf(checked).filter(({ properties }) => properties.ReversibleEncryptionEnabled === true),
      ].map(({ schema, key }) => ({
        type: schema.name,
        subject: key,
        message: 'stores passwords with reversible encryption',
      })),
  },
  {
    id: 'directory-weak-password-policy',
    severity: 'warning',
    title: 'A password policy is weak',
    advice: `Short or simple passwords can be guessed, above all where nothing stops the guessing. Ask for at least ${LEAST_PASSWORD_LENGTH} characters, complexity, a history and a lockout.`,
    types: POLICIES,
    run: (checked) =>
      policiesOf(checked).flatMap((policy): Found[] => {
        const message = weaknessesOf(policy).join('; ');
        return message ? [{ type: policy.schema.name, subject: policy.key, message }] : [];
      }),
  },
];
