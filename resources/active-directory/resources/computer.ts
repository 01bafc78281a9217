import { caseless, firstRdn, key, option, parentDn, readOnly, sameName, z } from '../../../src/kit.js';
import { COMPUTER_LISTS, COMPUTER_TEXT } from '../model/attributes.js';
import { container, defineEntryResource, dnAlias, lifeCycle, newAccount, place, principal } from './define.js';
import { sidOf } from '../model/entries.js';
import { computerFlags, plainFields, shapeOf } from './fields.js';

const FIELDS = [plainFields(COMPUTER_TEXT), plainFields(COMPUTER_LISTS, { lists: true })];

export const adComputer = defineEntryResource({
  name: 'ADComputer',
  description: 'A computer account.',
  kind: 'computer',
  formerNames: ['xADComputer'],
  schema: z.object({
    ComputerName: key(z.string()).describe('The sAMAccountName, without its $.'),
    Path: container.optional(),
    ...shapeOf(COMPUTER_TEXT, z.string()),
    DnsHostName: caseless().optional(),
    Manager: principal,
    ServicePrincipalNames: z.array(caseless()).optional(),
    EnabledOnCreation: option(z.boolean()).optional().describe('False for an account that is disabled.'),
    RequestFile: option(z.string()).optional(),
    ...lifeCycle,
    SID: readOnly(z.string()).optional(),
    SamAccountName: readOnly(z.string()).optional(),
    Enabled: readOnly(z.boolean()).optional(),
  }),
  aliases: {
    dn: ({ ComputerName, Path }) => dnAlias('CN', ComputerName, Path),
    account: ({ ComputerName }) => `${ComputerName}$`,
  },

  key(entry) {
    // The module finds a computer by its account name, which is cut at 15 characters.
    const name = firstRdn(entry.dn).value;
    const account = entry.sAMAccountName?.replace(/\$$/, '') || name;
    return { ComputerName: sameName(name, account) ? name : account };
  },

  read(entry, state, context) {
    state.Path = parentDn(entry.dn);
    for (const fields of [...FIELDS, computerFlags]) fields.read(entry, state, context);
    if (state.Enabled === false) state.EnabledOnCreation = false;
    state.SID = sidOf(entry);
    state.SamAccountName = entry.sAMAccountName;
  },

  create(desired, context) {
    const name = desired.ComputerName;
    const objectClass = ['top', 'person', 'organizationalPerson', 'user', 'computer'];
    return newAccount({ objectClass, name, sAMAccountName: `${name}$`, container: 'Computers' }, desired, context);
  },

  update(entry, desired, context) {
    place(entry, desired, context);
    for (const fields of FIELDS) fields.write(entry, desired);
    computerFlags.write(entry, { Enabled: desired.EnabledOnCreation });
  },

  reconcile(state) {
    state.EnabledOnCreation = state.Enabled;
  },
});
