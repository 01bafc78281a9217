import { assign, caseless, credential, ensure, key, refersTo, signIn, withRoles, z } from '../../../src/kit.js';
import { accountFields, defineNodeResource, isBuiltInAccount, nodeList } from './define.js';

const groups = nodeList('groups', z.looseObject({ ...accountFields, members: z.array(z.string()).optional() }));

const members = z.array(refersTo(caseless(), 'User'));

export const group = defineNodeResource({
  name: 'Group',
  description: 'A local group, with its members.',
  formerNames: ['xGroup'],
  section: groups,
  schema: z.object({
    GroupName: key(z.string()),
    Description: z.string().optional(),
    Members: members.optional(),
    MembersToInclude: withRoles(members, { includes: 'Members' }).optional(),
    MembersToExclude: withRoles(z.array(caseless()), { excludes: 'Members' }).optional(),
    Credential: signIn(credential()).optional(),
    Ensure: ensure(),
  }),
  keepOfBuiltIn: ['Members', 'MembersToInclude'],

  read: (item) => ({
    GroupName: item.name,
    Description: item.description,
    Members: item.members,
    $builtIn: isBuiltInAccount(item) || undefined,
    $objectIds: item.sid ? [item.sid] : undefined,
  }),

  blank: ({ GroupName, $builtIn, $objectIds }) => ({
    name: GroupName,
    ...($objectIds && { sid: $objectIds[0] }),
    ...($builtIn && { builtIn: true }),
  }),

  update(item, { Description, Members, MembersToInclude, MembersToExclude }) {
    assign(item, 'description', Description);
    assign(item, 'members', Members);
    if (!MembersToInclude && !MembersToExclude) return;
    const names = new Map(
      [...(MembersToInclude ?? []), ...(item.members ?? [])].map((name) => [name.toLowerCase(), name]),
    );
    for (const name of MembersToExclude ?? []) names.delete(name.toLowerCase());
    item.members = [...names.values()];
  },
});
