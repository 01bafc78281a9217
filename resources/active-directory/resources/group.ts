import { dn, dotNetEnum, firstRdn, key, option, parentDn, refersTo, withRoles, z } from '../../../src/kit.js';
import { GROUP_TEXT } from '../model/attributes.js';
import { BY_DN, container, defineEntryResource, dnAlias, lifeCycle, newAccount, place, principal } from './define.js';
import { accountNameOf, markUnknown } from '../model/entries.js';
import { groupFlags, plainFields, shapeOf } from './fields.js';
import { MEMBERSHIP_ATTRIBUTES, readMembership, reconcileMembership, writeMembership } from './members.js';
import { treeOf } from '../model/tree.js';

const FIELDS = [groupFlags, plainFields(GROUP_TEXT)];

const members = z.array(
  refersTo(dn(), { type: 'ADUser', by: 'UserName' }, 'ADGroup', { type: 'ADComputer', by: 'account' }, ...BY_DN),
);

export const adGroup = defineEntryResource({
  name: 'ADGroup',
  description: 'A security or distribution group, with its members.',
  kind: 'group',
  formerNames: ['xADGroup'],
  schema: z.object({
    GroupName: key(z.string()).describe('The sAMAccountName.'),
    CommonName: z.string().optional(),
    Path: container.optional(),
    GroupScope: dotNetEnum({ DomainLocal: 0, Global: 1, Universal: 2 }).optional(),
    Category: dotNetEnum({ Security: 1, Distribution: 0 }).optional(),
    ...shapeOf(GROUP_TEXT, z.string()),
    ManagedBy: principal,
    MembershipAttribute: option(z.enum(MEMBERSHIP_ATTRIBUTES)).optional(),
    Members: members.optional(),
    MembersToInclude: withRoles(members, { includes: 'Members' }).optional(),
    MembersToExclude: withRoles(z.array(dn()), { excludes: 'Members' }).optional(),
    ...lifeCycle,
  }),
  aliases: { dn: ({ CommonName, GroupName, Path }) => dnAlias('CN', CommonName ?? GroupName, Path) },
  keepOfBuiltIn: ['MembershipAttribute', 'Members', 'MembersToInclude'],

  key: (entry) => ({ GroupName: accountNameOf(entry) }),

  read(entry, state, context) {
    state.CommonName = firstRdn(entry.dn).value;
    state.Path = parentDn(entry.dn);
    for (const fields of FIELDS) fields.read(entry, state, context);
    readMembership(entry, state, context);
  },

  create(desired, context) {
    const name = desired.GroupName;
    const facts = { objectClass: ['top', 'group'], name, sAMAccountName: name, container: 'Users' };
    const entry = newAccount(facts, desired, context);
    if (!treeOf(context).domain.listed && !desired.MembersToExclude) markUnknown(entry, ['Members']);
    return entry;
  },

  update(entry, desired, context) {
    place(entry, desired, context);
    for (const fields of FIELDS) fields.write(entry, desired);
    writeMembership(entry, desired, context);
  },

  reconcile(state, desired, context, differences) {
    const entry = treeOf(context).find(state.DistinguishedName!)!;
    differences.push(...reconcileMembership(state, desired, entry, context));
  },
});
