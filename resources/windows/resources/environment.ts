import { assign, ensure, key, option, sameName, z, type Resource } from '../../../src/kit.js';
import { defineNodeResource, nodeList } from './define.js';

const targets = z.array(z.enum(['Process', 'Machine']));

const variables = nodeList(
  'environment',
  z.looseObject({ name: z.string().min(1), value: z.string().optional(), target: targets.optional() }),
);

const foldersOf = (value: unknown): string[] => (typeof value === 'string' ? value.split(';').filter(Boolean) : []);
const has = (folders: string[], folder: string): boolean => folders.some((other) => sameName(other, folder));

function missingFolders(value: unknown, desired: unknown): string[] {
  const present = foldersOf(value);
  return foldersOf(desired).filter((folder) => !has(present, folder));
}

const variable = defineNodeResource({
  name: 'Environment',
  description: "One of the machine's environment variables.",
  formerNames: ['xEnvironment'],
  section: variables,
  schema: z.object({
    Name: key(z.string()),
    Value: z.string().optional(),
    Target: targets.optional(),
    Path: option(z.boolean()).optional().describe('Value lists folders to add or remove; the others stay.'),
    Ensure: ensure(),
  }),

  read: ({ name, value, target }) => ({ Name: name, Value: value, Target: target }),
  blank: ({ Name }) => ({ name: Name }),

  update(item, { Value, Target, Path }) {
    assign(item, 'target', Target);
    if (!Path || !item.value) assign(item, 'value', Value);
    else
      for (const folder of missingFolders(item.value, Value))
        item.value += `${item.value.endsWith(';') ? '' : ';'}${folder}`;
  },

  reconcile(state, desired) {
    if (desired.Path && missingFolders(state.Value, desired.Value).length === 0) desired.Value = undefined;
    state.Target ??= desired.Target ?? undefined;
  },
});

const removesFolders = ({ Ensure, Path, Value }: Record<string, unknown>): boolean =>
  Ensure === 'Absent' && Path === true && Boolean(Value);

/** With Path, `Ensure = 'Absent'` takes folders out of the variable and leaves the variable. */
export const environment: Resource = {
  ...variable,
  test(desired, context) {
    if (!removesFolders(desired)) return variable.test!(desired, context);
    const present = foldersOf(variable.get(desired, context)?.Value);
    const kept = present.filter((folder) => !has(foldersOf(desired.Value), folder));
    return kept.length === present.length ? [] : [{ path: 'Value', from: present.join(';'), to: kept.join(';') }];
  },
  set(desired, context) {
    if (!removesFolders(desired)) return variable.set(desired, context);
    for (const { to } of environment.test!(desired, context)) variable.set({ Name: desired.Name, Value: to }, context);
  },
};
