import { assign, firstRdn, key, parentDn, z } from '../../../src/kit.js';
import { container, defineEntryResource, dnAlias, joinDn, lifeCycle } from './define.js';
import { protection } from '../model/entries.js';
import { plainFields } from './fields.js';

const description = plainFields({ Description: 'description' });

export const adOrganizationalUnit = defineEntryResource({
  name: 'ADOrganizationalUnit',
  description: 'An organizational unit.',
  kind: 'organizationalUnit',
  formerNames: ['xADOrganizationalUnit'],
  schema: z.object({
    Name: key(z.string()),
    Path: key(container),
    Description: z.string().optional(),
    ProtectedFromAccidentalDeletion: z.boolean().optional().describe('Known where the security descriptor was read.'),
    ...lifeCycle,
  }),
  aliases: { dn: ({ Name, Path }) => dnAlias('OU', Name, Path) },

  key: ({ dn }) => ({ Name: firstRdn(dn).value, Path: parentDn(dn) }),

  read(entry, state, context) {
    description.read(entry, state, context);
    state.ProtectedFromAccidentalDeletion = protection(entry, 'protectedFromAccidentalDeletion');
  },

  create: ({ Name, Path }) => ({ dn: joinDn('OU', Name, Path), objectClass: ['top', 'organizationalUnit'] }),

  update(entry, desired) {
    description.write(entry, desired);
    assign(entry, 'protectedFromAccidentalDeletion', desired.ProtectedFromAccidentalDeletion);
  },
});
