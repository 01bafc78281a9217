// SharePointDsc: content databases, site collections, webs, and what is deployed to them.
import type { Situation } from '../../../../src/kit.js';
import { joinUrl } from '../../model/walk.js';
import {
  SETTING,
  cannotChange,
  cannotClear,
  cannotCreate,
  changesByRemoving,
  defaults,
  destroys,
  isEmpty,
  isFilled,
  isOneOf,
  isPresent,
  names,
  neverTestsTrue,
  numberOf,
  placesOf,
  refuses,
  refusesWhenAbsent,
  repairsUnlessOff,
  requiresOneOf,
  sees,
  textOf,
  type Facts,
} from './rules.js';

const ZONES = 'Intranet Internet Extranet Custom';

// To create a site, Set puts each value between single quotes without escaping it, and runs that as a command.
const PASTED = 'Set pastes it into a command line, where its apostrophe would end the text and the rest would run';
const endsQuoting = ({ action, state }: Situation, property: string | undefined): boolean =>
  action !== 'change' && /['‘’‚‛]/.test(textOf(state[property!]) ?? '');

const warningLevel = (warning: string, maximum: string): Facts[] => [
  { needs: { [warning]: [maximum] } },
  refuses(
    warning,
    `the resource refuses it unless ${maximum} is at least as large`,
    ({ state }) => numberOf(state[warning]) > (numberOf(state[maximum]) || 0),
  ),
];

/** The path of a host-named site collection, and that of the wildcard path which it may lie below. */
function hostNamedPaths(url: string): string[] {
  const path = url.replace(/^\w+:\/\/[^/]*\/?|\/$/g, '');
  return [`/${path}`, `/${path.replace(/\/?[^/]*$/, '')}`];
}

export const SITES: Record<string, Facts[]> = {
  SPContentDatabase: [
    cannotChange('DatabaseServer', 'Set throws rather than move a database to another server'),
    changesByRemoving('WebAppUrl', 'Set dismounts the database and mounts it again'),
    { needs: { WebAppUrl: names('DatabaseServer Enabled WarningSiteCount MaximumSiteCount') } },
    cannotChange('MaximumSiteCount', 'Set passes over a maximum of 0', { MaximumSiteCount: 0 }),
    neverTestsTrue('UseSQLAuthentication DatabaseCredentials', 'Test compares it, but Get does not return it'),
    destroys("the database's place in the farm, as it is dismounted with its site collections"),
    {
      holds: [
        { address: 'Name', held: { SPSite: 'ContentDatabase' } },
        // A site collection whose database is not known may be in any database of its web application.
        {
          address: 'WebAppUrl',
          below: 'url',
          held: { SPSite: (site) => (isFilled(site.ContentDatabase) ? undefined : placesOf(site)) },
        },
      ],
    },
  ],
  SPFarmSolution: [
    sees('Version Deployed WebAppUrls'),
    { defaults: { Version: '1.0.0.0', Deployed: true, WebAppUrls: [] } },
    cannotChange(
      'Version',
      'Set fails to upgrade a solution that is not deployed',
      ({ before }) => before?.Deployed === false,
    ),
    cannotChange(
      'WebAppUrls',
      'Set uses it only when it deploys or retracts the solution',
      ({ changed }) => !changed.has('Deployed'),
    ),
    destroys('the solution, with its files and features on every server'),
  ],
  SPFeature: [
    sees('Version'),
    changesByRemoving('Version', 'Set deactivates the feature and activates it again'),
    cannotClear('Version', 'an active feature always has a version'),
    destroys('whatever the feature takes away when it is deactivated'),
  ],
  SPManagedPath: [
    sees('Explicit HostHeader'),
    cannotChange('Explicit HostHeader', 'Set does not change a path that exists'),
    destroys('the path, without which its site collections cannot be reached'),
    {
      holds: [
        {
          when: { HostHeader: false },
          address: ({ WebAppUrl = '', RelativeUrl = '' }) =>
            joinUrl(String(WebAppUrl), String(RelativeUrl)).replace(/\/$/, ''),
          held: {
            SPSite: ({ Url = '' }) => {
              const url = String(Url).replace(/\/$/, '');
              return [url, url.replace(/\/[^/]*$/, '')];
            },
          },
          mustBeEmpty: true,
        },
        {
          when: { HostHeader: true },
          address: ({ RelativeUrl = '' }) => `/${String(RelativeUrl).replace(/^\/|\/$/g, '')}`,
          held: { SPSite: (site) => (site.HostHeaderWebApplication ? hostNamedPaths(String(site.Url)) : undefined) },
          mustBeEmpty: true,
        },
      ],
    },
  ],
  SPQuotaTemplate: [
    refusesWhenAbsent('StorageMaxInMB StorageWarningInMB MaximumUsagePointsSolutions WarningUsagePointsSolutions'),
    ...warningLevel('StorageWarningInMB', 'StorageMaxInMB'),
    ...warningLevel('WarningUsagePointsSolutions', 'MaximumUsagePointsSolutions'),
    destroys('the template, and its link to the site collections that use it'),
  ],
  SPSite: [
    sees('OwnerAlias SecondaryOwnerAlias QuotaTemplate AdministrationSiteType CreateDefaultGroups'),
    repairsUnlessOff('CreateDefaultGroups', 'gives default groups to a site that has none'),
    cannotChange('CreateDefaultGroups', 'Set does not take the default groups away', { CreateDefaultGroups: false }),
    cannotClear('SecondaryOwnerAlias QuotaTemplate', 'Set looks up the empty name, and fails'),
    refuses(
      'Name Description OwnerEmail SecondaryEmail SecondaryOwnerAlias QuotaTemplate ContentDatabase Template HostHeaderWebApplication',
      PASTED,
      endsQuoting,
    ),
    refuses(
      '',
      'Set pastes Url and OwnerAlias into a command line, where an apostrophe would end the text and the rest would run',
      (situation) => isPresent(situation) && ['Url', 'OwnerAlias'].some((name) => endsQuoting(situation, name)),
    ),
  ],
  SPSitePropertyBag: [SETTING, defaults('Value', '')],
  SPSiteUrl: [
    defaults(ZONES, ''),
    requiresOneOf(ZONES),
    cannotChange(
      '',
      'Set removes the URL of a zone that is omitted, and throws on one that the site has already',
      ({ state, before }) =>
        names(ZONES).some((zone) => isFilled(state[zone]) && isOneOf(before?.[zone], String(state[zone]))),
    ),
    {
      rewrites: [
        {
          write: (block) =>
            Object.fromEntries(names(ZONES).flatMap((zone) => (isEmpty(block[zone]) ? [[zone, undefined]] : []))),
          reason: 'a zone without a URL is omitted, as Set fails on an empty one',
        },
      ],
    },
  ],
  SPWeb: [
    sees('Name Description UniquePermissions UseParentTopNav RequestAccessEmail'),
    cannotChange('RequestAccessEmail', 'the resource ignores it on a web that inherits its permissions', {
      UniquePermissions: false,
    }),
    cannotCreate('RequestAccessEmail', 'Set does not use it when it creates the web'),
    destroys('the web, with its lists and documents'),
    {
      holds: [
        { address: 'Url', below: 'url', held: { SPWeb: 'Url' }, mustBeEmpty: true },
        { address: 'Url', below: 'url', held: { '*': placesOf } },
      ],
    },
  ],
};
