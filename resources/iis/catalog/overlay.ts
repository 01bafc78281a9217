import { CASELESS, ORDERED, each, nameOf, textOf } from '../../../src/kit-internal.js';
import type { Need, Overlay, Roles } from '../../../src/kit.js';
import { iisBehaviours } from './behaviours.js';

/** A text that lists names in any order, with or without spaces. */
const NAME_LIST: Roles = { text: (text) => (text.toLowerCase().match(/[^\s,]+/g) ?? []).sort().join() };

/** IIS has more values than the module's schema allows. They are read and compared, and a script leaves them out. */
const ANY_VALUE = { ...CASELESS, values: undefined };

/** The applications that lie above a path of a site must be made first. */
function* applicationsAbove(site: unknown, ...names: unknown[]): Iterable<Need> {
  const steps = names.flatMap((name) => textOf(name).split('/')).filter(Boolean);
  for (let depth = 1; depth < steps.length; depth++)
    yield { type: 'WebApplication', by: 'Path', value: [textOf(site), ...steps.slice(0, depth)].join('/') };
}

export const webAdministrationDsc: Overlay = {
  module: 'WebAdministrationDsc',
  behaviours: iisBehaviours,
  traits: { scope: 'node', follows: ['WindowsFeature'] },
  properties: { ...each('PhysicalPath LogPath', CASELESS), Website: nameOf('WebSite') },
  types: {
    WebAppPool: { properties: { logEventOnRecycle: NAME_LIST, Credential: { references: [{ type: 'User' }] } } },
    WebSite: {
      // A new site inherits the defaults for logging.
      follows: ['WindowsFeature', 'IisLogging'],
      properties: {
        ApplicationPool: nameOf('WebAppPool'),
        EnabledProtocols: NAME_LIST,
        DefaultPage: { ...ORDERED, ...CASELESS },
      },
    },
    WebApplication: {
      aliases: { Path: ({ Website, Name }) => `${textOf(Website)}/${textOf(Name).replace(/^\//, '')}` },
      needs: ({ Website, Name }) => applicationsAbove(Website, Name),
      properties: { WebAppPool: nameOf('WebAppPool') },
    },
    WebVirtualDirectory: {
      needs: ({ Website, WebApplication, Name }) => applicationsAbove(Website, WebApplication, Name),
    },
  },
  classes: {
    DSC_WebBindingInformation: {
      ...each('Protocol SslFlags', ANY_VALUE),
      ...each('BindingInformation IPAddress HostName CertificateThumbprint', CASELESS),
    },
  },
};

export const xWebAdministration: Overlay = {
  module: 'xWebAdministration',
  traits: { scope: 'node' },
  properties: { ...each('PhysicalPath LogPath', CASELESS), DefaultPage: { ...ORDERED, ...CASELESS } },
};
