import { createHash } from 'node:crypto';
import { RevdscError, assign, caseless, credential, firstRdn, key, option, parentDn } from '../../../src/kit.js';
import { readOnly, sameName, secret, z } from '../../../src/kit.js';
import { USER_LISTS, USER_TEXT } from '../model/attributes.js';
import {
  container,
  defineEntryResource,
  dnAlias,
  dnOfDomain,
  lifeCycle,
  newAccount,
  place,
  principal,
} from './define.js';
import { accountNameOf, dnsNameOf, protection } from '../model/entries.js';
import { USER_FLAGS, bitFields, flag, plainFields, shapeOf, userFlags } from './fields.js';
import { treeOf } from '../model/tree.js';

const FIELDS = [
  plainFields(USER_TEXT),
  plainFields(USER_LISTS, { lists: true }),
  userFlags,
  bitFields('msDS-SupportedEncryptionTypes', 0, { CompoundIdentitySupported: flag(0x20000) }),
];

/** Written to `pwdLastSet`, these ask for a change at the next logon, and withdraw that. */
const MUST_CHANGE = '0';
const JUST_SET = '-1';

function refuseContradiction(mustChange: unknown, neverExpires: unknown): void {
  if (mustChange && neverExpires)
    throw new RevdscError('ChangePasswordAtLogon cannot be true for a password that never expires');
}

export const adUser = defineEntryResource({
  name: 'ADUser',
  description: 'A user account.',
  kind: 'user',
  formerNames: ['xADUser'],
  schema: z.object({
    DomainName: key(z.string()),
    UserName: key(z.string()).describe('The sAMAccountName.'),
    CommonName: z.string().optional(),
    Path: container.optional(),
    ...shapeOf(USER_TEXT, z.string()),
    Manager: principal,
    ...shapeOf(USER_LISTS, z.array(z.string())),
    ServicePrincipalNames: z.array(caseless()).optional(),
    ...shapeOf(USER_FLAGS, z.boolean()),
    CompoundIdentitySupported: z.boolean().optional(),
    CannotChangePassword: z.boolean().optional().describe('Known where the security descriptor was read.'),
    ChangePasswordAtLogon: z.boolean().optional(),
    Password: option(secret(credential())).optional().describe('A directory never tells it, so it is not tested.'),
    PasswordAuthentication: option(z.enum(['Default', 'Negotiate'])).optional(),
    PasswordNeverResets: option(z.boolean()).optional(),
    ...lifeCycle,
    ThumbnailPhotoHash: readOnly(z.string()).optional(),
  }),
  aliases: { dn: ({ CommonName, UserName, Path }) => dnAlias('CN', CommonName ?? UserName, Path) },

  key: (entry, context) => ({
    DomainName:
      (entry.domainName as string | undefined) ?? (treeOf(context).dnsNameOf(parentDn(entry.dn)) || undefined),
    UserName: accountNameOf(entry),
  }),

  read(entry, state, context) {
    state.CommonName = firstRdn(entry.dn).value;
    state.Path = parentDn(entry.dn);
    for (const fields of FIELDS) fields.read(entry, state, context);
    state.CannotChangePassword = protection(entry, 'cannotChangePassword');
    const mustChange = entry.pwdLastSet === undefined ? undefined : entry.pwdLastSet === MUST_CHANGE;
    // The module refuses the two together, and Windows asks for no change of a password that never expires.
    if (!(mustChange && state.PasswordNeverExpires)) state.ChangePasswordAtLogon = mustChange;
    if (state.ThumbnailPhoto)
      state.ThumbnailPhotoHash = createHash('md5').update(state.ThumbnailPhoto, 'base64').digest('hex').toUpperCase();
  },

  create(desired, context) {
    const { DomainName, UserName } = desired;
    refuseContradiction(desired.ChangePasswordAtLogon, desired.PasswordNeverExpires);
    const objectClass = ['top', 'person', 'organizationalPerson', 'user'];
    const domain = desired.Path ? undefined : dnOfDomain(DomainName);
    const facts = { objectClass, name: UserName, sAMAccountName: UserName, container: 'Users', domain };
    const entry = newAccount(facts, desired, context);
    const named = treeOf(context).dnsNameOf(parentDn(entry.dn));
    if (named && DomainName.includes('.') && !sameName(named, DomainName))
      throw new RevdscError(`Path lies in ${named}, not in ${DomainName}`);
    if (named !== DomainName) entry.domainName = DomainName;
    return entry;
  },

  update(entry, desired, context) {
    const { ChangePasswordAtLogon, Path } = desired;
    if (Path && Path !== parentDn(entry.dn) && !sameName(dnsNameOf(Path), dnsNameOf(entry.dn)))
      throw new RevdscError(`Path lies outside ${desired.DomainName}; a user cannot move to another domain`);
    const flags: { PasswordNeverExpires?: boolean } = {};
    if (ChangePasswordAtLogon) userFlags.read(entry, flags, context);
    refuseContradiction(ChangePasswordAtLogon, desired.PasswordNeverExpires ?? flags.PasswordNeverExpires);

    place(entry, desired, context);
    for (const fields of FIELDS) fields.write(entry, desired);
    assign(entry, 'cannotChangePassword', desired.CannotChangePassword);
    if (ChangePasswordAtLogon) entry.pwdLastSet = MUST_CHANGE;
    else if (ChangePasswordAtLogon === false && (entry.pwdLastSet ?? MUST_CHANGE) === MUST_CHANGE)
      entry.pwdLastSet = JUST_SET;
  },
});
