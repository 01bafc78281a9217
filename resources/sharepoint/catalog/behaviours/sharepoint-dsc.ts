// What the Test and Set of each resource of SharePointDsc do. A resource with no facts of its own has an empty list.
import type { Behaviour, RunAs } from '../../../../src/kit.js';
import { farmOf } from '../../model/farm-index.js';
import { FARM } from './farm.js';
import { isEmpty, isPresent, joinFacts, names, refuses, type Facts } from './rules.js';
import { SEARCH } from './search.js';
import { SERVICE_APPLICATIONS } from './service-applications.js';
import { SITES } from './sites.js';
import { TRUSTS } from './trusts.js';
import { WEB_APPLICATIONS } from './web-applications.js';

/** The code that was read: the main branch after this release. */
const VERSION = '5.7.1 (b6ee7311)';

/** The module compares with PowerShell's -ne and Compare-Object, and no parameter of it allows an empty value. */
const EVERY_RESOURCE: Facts = joinFacts(
  { ignoresCase: true, ignoresOrder: true },
  refuses('', 'PowerShell refuses an empty value for a key or required property', ({ schema, state }) =>
    schema.properties.some(({ name, key, required }) => (key || required) && isEmpty(state[name])),
  ),
);

/**
 * These have no default for Ensure, or read it from $PSBoundParameters, which a default is not put into.
 * Without it, Test may not notice that the instance is missing, and Set may take the branch that removes it.
 */
const NEED_ENSURE = names(`SPFarmPropertyBag SPInfoPathFormsServiceConfig SPIrmSettings SPPowerPointAutomationServiceApp
  SPPublishServiceApplication SPSearchAuthoritativePage SPSearchCrawlerImpactRule SPSearchManagedProperty
  SPSearchMetadataCategory SPServiceAppProxyGroup SPSitePropertyBag SPTrustedIdentityTokenIssuer
  SPTrustedIdentityTokenIssuerProviderRealms SPTrustedRootAuthority SPWebAppHttpThrottlingMonitor SPWebAppPropertyBag`);

const STATES_ENSURE: Facts = {
  rewrites: [
    {
      when: isPresent,
      write: { Ensure: 'Present' },
      reason: 'the resource does not take an omitted Ensure for Present',
    },
  ],
};

const NO_ENSURE: Facts['removal'] = [{ refused: 'the resource has no Ensure, so it cannot remove anything' }];

export const sharePointDscBehaviours: Record<string, Behaviour> = Object.fromEntries(
  Object.entries({ ...FARM, ...TRUSTS, ...WEB_APPLICATIONS, ...SITES, ...SERVICE_APPLICATIONS, ...SEARCH }).map(
    ([type, facts]) => [
      type,
      {
        version: VERSION,
        removal: NO_ENSURE,
        ...joinFacts(EVERY_RESOURCE, ...facts, NEED_ENSURE.includes(type) ? STATES_ENSURE : {}),
      },
    ],
  ),
);

export const RUN_AS: RunAs = {
  ask: 'SetupAccount',
  account: (context) => farmOf(context)?.setupAccount,
  reason: "SharePoint refuses the machine's own account",
};
