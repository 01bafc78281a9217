import { assign, credential, ensure, key, option, secret, z } from '../../../src/kit.js';
import { accountFields, defineNodeResource, isBuiltInAccount, nodeList } from './define.js';

const flag = z.boolean().optional();

const users = nodeList(
  'users',
  z.looseObject({
    ...accountFields,
    fullName: z.string().optional(),
    disabled: flag,
    passwordNeverExpires: flag,
    passwordChangeRequired: flag,
    passwordChangeNotAllowed: flag,
  }),
);

users.redact = (list) => {
  for (const item of list) for (const name of Object.keys(item)) if (/^password$/i.test(name)) delete item[name];
};

export const user = defineNodeResource({
  name: 'User',
  description: 'A local user account.',
  formerNames: ['xUser'],
  section: users,
  schema: z.object({
    UserName: key(z.string()),
    FullName: z.string().optional(),
    Description: z.string().optional(),
    Disabled: flag,
    PasswordNeverExpires: flag,
    PasswordChangeRequired: flag,
    PasswordChangeNotAllowed: flag,
    Password: option(secret(credential())).optional().describe('Windows never tells it, so it is not tested.'),
    Ensure: ensure(),
  }),

  read: (item) => ({
    UserName: item.name,
    FullName: item.fullName,
    Description: item.description,
    Disabled: item.disabled,
    PasswordNeverExpires: item.passwordNeverExpires,
    PasswordChangeRequired: item.passwordChangeRequired,
    PasswordChangeNotAllowed: item.passwordChangeNotAllowed,
    $builtIn: isBuiltInAccount(item) || undefined,
    $objectIds: item.sid ? [item.sid] : undefined,
  }),

  blank: ({ UserName, $builtIn, $objectIds }) => ({
    name: UserName,
    ...($objectIds && { sid: $objectIds[0] }),
    ...($builtIn && { builtIn: true }),
  }),

  update(item, desired) {
    assign(item, 'fullName', desired.FullName);
    assign(item, 'description', desired.Description);
    assign(item, 'disabled', desired.Disabled);
    assign(item, 'passwordNeverExpires', desired.PasswordNeverExpires);
    assign(item, 'passwordChangeRequired', desired.PasswordChangeRequired);
    assign(item, 'passwordChangeNotAllowed', desired.PasswordChangeNotAllowed);
  },
});
