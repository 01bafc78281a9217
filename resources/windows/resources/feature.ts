import { credential, ensure, key, option, readOnly, sameName, signIn, z, type Context } from '../../../src/kit.js';
import { defineNodeResource, nodeList } from './define.js';

const DESCRIPTIVE = ['displayName', 'subFeatures'];

const features = nodeList(
  'features',
  z.looseObject({
    name: z.string().min(1),
    displayName: z.string().optional(),
    installed: z.boolean().optional().describe('The default is true.'),
    subFeatures: z.array(z.string()).optional(),
  }),
  (_, field) => DESCRIPTIVE.includes(field),
  DESCRIPTIVE,
);

function lackingSubFeatures(name: string, context: Context): { installed?: boolean }[] {
  const byName = new Map(context.section(features)!.map((feature) => [feature.name.toLowerCase(), feature]));
  // A set visits what is added to it on the way.
  const family = new Set([byName.get(name.toLowerCase())]);
  for (const member of family) for (const sub of member?.subFeatures ?? []) family.add(byName.get(sub.toLowerCase()));
  return [...family].flatMap((member) => (member?.installed === false ? [member] : []));
}

export const windowsFeature = defineNodeResource({
  name: 'WindowsFeature',
  className: 'MSFT_WindowsFeature',
  description: 'A role or feature of Windows Server that is installed.',
  formerNames: ['xWindowsFeature'],
  section: features,
  schema: z.object({
    Name: key(z.string()),
    Ensure: ensure(),
    IncludeAllSubFeature: option(z.boolean()).optional(),
    LogPath: option(z.string()).optional(),
    Credential: signIn(credential()).optional(),
    DisplayName: readOnly(z.string()).optional(),
  }),

  items: (context) => context.section(features)?.filter(({ installed }) => installed !== false) ?? [],
  read: ({ name, displayName }) => ({ Name: name, Ensure: 'Present' as const, DisplayName: displayName }),
  blank: ({ Name }) => ({ name: Name }),

  create({ Name }, context) {
    const list = context.ensure(features);
    const available = list.find(({ name }) => sameName(name, Name));
    if (available) return Object.assign(available, { installed: true });
    list.push({ name: Name, installed: true });
    return list.at(-1)!;
  },

  update(feature, { IncludeAllSubFeature }, context) {
    const lacking = IncludeAllSubFeature ? lackingSubFeatures(feature.name, context) : [];
    for (const subFeature of lacking) subFeature.installed = true;
    if (lacking.length > 0) context.forget();
  },

  remove(feature) {
    feature.installed = false;
  },

  reconcile(state, { IncludeAllSubFeature }, context) {
    if (IncludeAllSubFeature) state.IncludeAllSubFeature = lackingSubFeatures(state.Name!, context).length === 0;
  },
});
