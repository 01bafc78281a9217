// SharePointDsc: search.
import {
  SETTING,
  cannotChange,
  cannotCreate,
  cannotRemove,
  changesByRemoving,
  defaults,
  destroys,
  isFilled,
  isOneOf,
  itemsOf,
  names,
  numberOf,
  onlyAdds,
  onlyAtCreation,
  range,
  refuses,
  refusesEmpty,
  removalNeeds,
  repairsUnlessOff,
  requires,
  requiresOneOf,
  restates,
  sees,
  type Facts,
} from './rules.js';
import { APPLICATION } from './service-applications.js';

const WITH_ACCOUNT = ['NTLMAccountRuleAccess', 'BasicAccountRuleAccess'];
const SIGN_IN = 'AuthenticationType AuthenticationCredentials CertificateName';
const SCHEDULES_AND_SCOPE =
  'Addresses CrawlSetting ContinuousCrawl IncrementalSchedule FullSchedule Priority LOBSystemSet';
const FAILS_AFTER_REMOVING = cannotRemove('Set deletes it, then tries to change it, and fails');

export const SEARCH: Record<string, Facts[]> = {
  SPSearchAuthoritativePage: [
    restates('Action Level'),
    range('Level', 0, 2),
    cannotChange('Action Level', "Set looks for the page under the service application's name"),
    cannotRemove("Set looks for the page under the service application's name"),
  ],
  SPSearchContentSource: [
    // Set replaces the addresses, and turns continuous crawls off unless it is told to turn them on.
    defaults('Addresses', []),
    restates('CrawlSetting ContinuousCrawl'),
    removalNeeds('CrawlSetting'),
    refuses('LimitServerHops', 'the resource refuses it for every type of content source'),
    refuses('LimitPageDepth', 'the resource takes it only for a Website', {
      ContentSourceType: ['SharePoint', 'FileShare', 'Business'],
    }),
    refuses('ContinuousCrawl', 'the resource refuses it for this type of content source', {
      ContentSourceType: ['Website', 'Business'],
    }),
    refuses('CrawlSetting', 'the resource refuses Custom for a FileShare', {
      ContentSourceType: 'FileShare',
      CrawlSetting: 'Custom',
    }),
    refuses(
      '',
      'the resource throws unless the CrawlSetting of a SharePoint source is CrawlVirtualServers or CrawlSites',
      ({ state }) =>
        isOneOf(state.ContentSourceType, 'SharePoint') &&
        !isOneOf(state.CrawlSetting, 'CrawlVirtualServers', 'CrawlSites'),
    ),
    onlyAtCreation('CrawlSetting LOBSystemSet'),
    cannotChange('LimitPageDepth', 'Set never writes it'),
    cannotCreate('LimitPageDepth', 'Set never writes it'),
    cannotCreate('CrawlSetting', 'Set writes it only for a SharePoint source', {
      ContentSourceType: ['Website', 'FileShare', 'Business'],
    }),
    changesByRemoving(
      'ContentSourceType',
      'Set deletes the content source, with its part of the index, and creates it again',
    ),
    {
      needs: { ContentSourceType: names(SCHEDULES_AND_SCOPE) },
      rewrites: [
        {
          when: ({ action }) => action === 'change',
          write: (block, { before }) =>
            isOneOf(before?.ContentSourceType, String(block.ContentSourceType)) ? undefined : { Force: true },
          reason: 'Set changes the type only with Force',
        },
      ],
    },
    destroys('the content source, and its part of the index'),
  ],
  SPSearchCrawlDatabase: [sees(''), destroys('the crawl database')],
  SPSearchCrawlerImpactRule: [
    SETTING,
    defaults('RequestLimit WaitTime', 0),
    refuses(
      'WaitTime',
      'the resource refuses it beside a RequestLimit',
      ({ state }) => numberOf(state.RequestLimit) > 0 && numberOf(state.WaitTime) > 0,
    ),
    {
      rewrites: [
        {
          write: ({ WaitTime }) => (numberOf(WaitTime) > 0 ? { RequestLimit: undefined } : undefined),
          reason: 'Set ignores WaitTime beside any RequestLimit, even 0',
        },
      ],
    },
  ],
  SPSearchCrawlMapping: [SETTING],
  SPSearchCrawlRule: [
    SETTING,
    restates(`RuleType ${SIGN_IN}`),
    refusesEmpty('CertificateName'),
    refuses(SIGN_IN, 'the resource refuses it in an exclusion rule', { RuleType: 'ExclusionRule' }),
    refuses(
      'CrawlConfigurationRules',
      'the resource takes only CrawlComplexUrls in an exclusion rule',
      ({ state }) =>
        isOneOf(state.RuleType, 'ExclusionRule') &&
        itemsOf(state.CrawlConfigurationRules).some((item) => isOneOf(item, 'CrawlAsHTTP', 'FollowLinksNoPageCrawl')),
    ),
    refuses('AuthenticationType', 'the resource refuses it without its account or certificate', ({ state }) =>
      isOneOf(state.AuthenticationType, ...WITH_ACCOUNT)
        ? !isFilled(state.AuthenticationCredentials)
        : isOneOf(state.AuthenticationType, 'CertificateRuleAccess') && !isFilled(state.CertificateName),
    ),
    refuses(
      'AuthenticationCredentials CertificateName',
      'the resource refuses it for this AuthenticationType',
      ({ state }, property) =>
        !isOneOf(
          state.AuthenticationType,
          ...(property === 'CertificateName' ? ['CertificateRuleAccess'] : WITH_ACCOUNT),
        ),
    ),
    cannotChange('', "Set passes the certificate's name as that of an account", ({ state }) =>
      isFilled(state.CertificateName),
    ),
    cannotChange('ServiceAppName', 'Set adds the rule there and leaves it where it was'),
    onlyAdds('CrawlConfigurationRules'),
  ],
  SPSearchFileType: [
    requires('Description MimeType'),
    changesByRemoving('Description MimeType', 'Set removes the file format and adds it again'),
    restates('Enabled'),
    destroys('the file format, so that such files are no longer parsed'),
  ],
  SPSearchIndexPartition: [sees('Servers'), restates('RootDirectory')],
  SPSearchManagedProperty: [
    // Set writes every one of these, whether or not it is given.
    defaults(
      `Searchable Queryable Retrievable HasMultipleValues Refinable Sortable SafeForAnonymous TokenNormalization
       NoWordBreaker IncludeAllCrawledProperties`,
      false,
    ),
    defaults('Aliases CrawledProperties', []),
    refuses('CrawledProperties', 'Set refuses it beside IncludeAllCrawledProperties', {
      IncludeAllCrawledProperties: true,
    }),
    cannotChange('', 'Set replaces the mappings, and refuses to be given them beside IncludeAllCrawledProperties', {
      IncludeAllCrawledProperties: true,
    }),
    changesByRemoving('PropertyType', 'Set deletes the managed property and creates it again'),
    FAILS_AFTER_REMOVING,
  ],
  SPSearchMetadataCategory: [
    defaults('AutoCreateNewManagedProperties DiscoverNewProperties MapToContents', false),
    FAILS_AFTER_REMOVING,
  ],
  SPSearchResultSource: [sees(''), destroys('the result source, which queries and web parts name by its ID')],
  SPSearchServiceApp: [
    APPLICATION,
    sees(`ApplicationPool ProxyName SearchCenterUrl AlertsEnabled DefaultContentAccessAccount FixFarmAccountPermissions
      ErrorDeleteCountAllowed ErrorDeleteIntervalAllowed ErrorCountAllowed ErrorIntervalAllowed DeleteUnvisitedMethod
      RecrawlErrorCount RecrawlErrorInterval`),
    repairsUnlessOff('FixFarmAccountPermissions', 'makes the farm account an owner of the search databases', {
      trueMeansDue: true,
    }),
    restates('ProxyName'),
    cannotChange(
      '',
      'Set renames the proxy unless it is given its ProxyName, which is not known',
      ({ state, before }) => [state, before].every((one) => !isFilled(one?.ProxyName)),
    ),
  ],
  SPSearchServiceSettings: [requiresOneOf('PerformanceLevel ContactEmail WindowsServiceAccount')],
  SPSearchTopology: [sees('Admin Crawler ContentProcessing AnalyticsProcessing QueryProcessing IndexPartition')],
};
