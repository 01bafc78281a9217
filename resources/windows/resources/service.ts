import { RevdscError, assign, caseless, credential, dotNetEnum, ensure, isCredential } from '../../../src/kit.js';
import { key, option, refersTo, uint32, z } from '../../../src/kit.js';
import { defineNodeResource, nodeList } from './define.js';
import { perUserFault, withoutPerUser } from './per-user-services.js';

const services = nodeList(
  'services',
  z.looseObject({
    name: z.string().min(1),
    displayName: z.string().optional(),
    description: z.string().optional(),
    path: z.string().optional(),
    // ServiceStartMode and ServiceControllerStatus of System.ServiceProcess.
    startType: dotNetEnum({ Boot: 0, System: 1, Automatic: 2, Manual: 3, Disabled: 4 }).optional(),
    status: dotNetEnum({
      Unknown: 0,
      Stopped: 1,
      StartPending: 2,
      StopPending: 3,
      Running: 4,
      ContinuePending: 5,
      PausePending: 6,
      Paused: 7,
    }).optional(),
    account: z.string().optional().describe('The account that it runs as.'),
    serviceType: z.union([z.number(), z.string()]).optional().describe('Tells a per-user service, which is left out.'),
    desktopInteract: z.boolean().optional(),
    dependencies: z.array(z.string()).optional(),
  }),
  // StartupType has no value for a driver, and State has one for all that is neither running nor stopped.
  (row, field) =>
    field === 'serviceType' ||
    ['Boot', 'System', 'Paused'].some((value) => /^(startType|status)$/.test(field) && row[field] === value),
  ['serviceType'],
);

const STARTUP_TYPES = ['Automatic', 'Manual', 'Disabled'] as const;
const BUILT_IN_ACCOUNTS = ['LocalSystem', 'LocalService', 'NetworkService'] as const;

function builtInAccountOf(account: string): (typeof BUILT_IN_ACCOUNTS)[number] | undefined {
  const name = account.toLowerCase().replace(/^(nt authority|\.)\\| /g, '');
  return BUILT_IN_ACCOUNTS.find((known) => known.toLowerCase() === (name === 'system' ? 'localsystem' : name));
}

export const service = defineNodeResource({
  name: 'Service',
  description: 'A Windows service.',
  formerNames: ['xService'],
  section: services,
  schema: z.object({
    Name: key(z.string()),
    DisplayName: z.string().optional(),
    Description: z.string().optional(),
    Path: caseless().optional(),
    StartupType: z.enum(STARTUP_TYPES).optional(),
    State: z
      .enum(['Running', 'Stopped', 'Ignore'])
      .optional()
      .describe('Ignore where it is neither running nor stopped.'),
    BuiltInAccount: z.enum(BUILT_IN_ACCOUNTS).optional(),
    Credential: credential().optional().describe('The account that it runs as.'),
    DesktopInteract: z.boolean().optional(),
    Dependencies: z.array(refersTo(caseless(), 'Service')).optional(),
    Ensure: ensure(),
    StartupTimeout: option(uint32()).optional(),
    TerminateTimeout: option(uint32()).optional(),
  }),

  faultOf: ({ Name }) => perUserFault(Name),
  items: (context) => withoutPerUser(context.section(services) ?? [], context),

  read(item) {
    const { startType, status, account } = item;
    const builtIn = account ? builtInAccountOf(account) : undefined;
    return {
      Name: item.name,
      DisplayName: item.displayName,
      Description: item.description,
      Path: item.path,
      StartupType: STARTUP_TYPES.find((type) => type === startType),
      // Without a State the module would start it.
      State: status === 'Running' || status === 'Stopped' ? status : status && ('Ignore' as const),
      BuiltInAccount: builtIn,
      Credential: account && !builtIn ? { $credential: account } : undefined,
      DesktopInteract: item.desktopInteract,
      Dependencies: item.dependencies,
    };
  },

  blank: ({ Name }) => ({ name: Name }),

  update(item, desired) {
    const { BuiltInAccount, Credential, State } = desired;
    if (BuiltInAccount && Credential) throw new RevdscError('a service has BuiltInAccount or Credential, not both');
    assign(item, 'displayName', desired.DisplayName);
    assign(item, 'description', desired.Description);
    assign(item, 'path', desired.Path);
    assign(item, 'startType', desired.StartupType);
    assign(item, 'desktopInteract', desired.DesktopInteract);
    assign(item, 'dependencies', desired.Dependencies);
    assign(item, 'status', State === 'Ignore' ? (item.status ?? 'Unknown') : State);
    const account = BuiltInAccount ?? (isCredential(Credential) ? Credential.$credential : undefined);
    const inUse = builtInAccountOf(item.account ?? '');
    if (account === undefined) assign(item, 'account', inUse ? BuiltInAccount : (Credential as null | undefined));
    else if (account !== inUse) item.account = account;
  },

  reconcile(state, desired) {
    if (desired.State === 'Ignore') state.State = 'Ignore';
  },
});
