// What the Test and Set of each resource of SharePointContentDsc do. Its Test compares as revdsc does.
import type { Behaviour, Resource } from '../../../../src/kit.js';
import { CONTENT_MODULE } from '../../model/farm.js';
import {
  SETTING,
  cannotChange,
  cannotClear,
  cannotCreate,
  changesByRemoving,
  destroys,
  isFilled,
  joinFacts,
  names,
  placesOf,
  refuses,
  restates,
  rowsOf,
  textOf,
  type Facts,
} from './rules.js';
import { RUN_AS } from './sharepoint-dsc.js';

const COLUMN = destroys('the column, and its value in every item');

const CONTENT_TYPE: Facts[] = [
  cannotChange('', 'Set does not change a content type that stays read-only or sealed', ({ state, before }) =>
    ['ReadOnly', 'Sealed'].some((lock) => before?.[lock] === true && state[lock] !== false),
  ),
  cannotChange(
    'FieldLinks FieldLinksToInclude',
    "the object model cannot set a field link's DefaultValue",
    ({ state, before }, list) => {
      const earlier = new Map(
        rowsOf(before?.[list!]).map((link) => [String(link.Id).toLowerCase(), link.DefaultValue]),
      );
      return rowsOf(state[list!]).some(
        (link) => isFilled(link.DefaultValue) && link.DefaultValue !== earlier.get(String(link.Id).toLowerCase()),
      );
    },
  ),
];

const NO_SOURCE = 'a configuration does not hold the content of a file, and this one has no Source';
const fromSource = (properties: string): Facts[] => [
  restates(`Source ${properties}`),
  cannotCreate('', NO_SOURCE, { Source: null }),
  cannotChange(properties, NO_SOURCE, { Source: null }),
];

const ENTRIES: Record<string, Facts[]> = {
  SPContentType: [
    ...CONTENT_TYPE,
    destroys('the content type'),
    {
      holds: [
        {
          address: 'Id',
          held: {
            SPListContentType: 'ParentId',
            SPList: (list) => rowsOf(list.ContentTypes).flatMap((binding) => textOf(binding.ParentId) ?? []),
          },
          mustBeEmpty: true,
        },
      ],
    },
  ],
  SPDataConnectionFile: [destroys('the connection file, with any password in it')],
  SPDocumentIdSettings: [
    { needs: { ProviderClass: ['ProviderAssembly'], ProviderAssembly: ['ProviderClass'] } },
    SETTING,
  ],
  SPDocumentTemplate: [...fromSource('Sha256'), destroys('the template file')],
  SPEventReceiver: [
    cannotCreate('', 'a new receiver needs its Assembly', { Assembly: null }),
    destroys("the receiver's registration, so that its code no longer runs"),
  ],
  SPFeatureDefinition: [
    cannotChange(
      `FeatureScope Title Description Hidden ReceiverAssembly ReceiverClass Properties Dependencies ElementManifests
       ElementFiles Elements`,
      "Set does not write a feature's files, which come with its solution",
    ),
    destroys("the feature's definition in the farm"),
    { holds: [{ address: 'Name', held: { SPFeature: 'Name' }, mustBeEmpty: true }] },
  ],
  SPFormLink: [
    cannotCreate('', 'a configuration does not hold what was filled in'),
    destroys('the form, with what was filled in'),
  ],
  SPFormTemplate: [
    ...fromSource('SolutionVersion SolutionName'),
    destroys('the template, without which its forms do not open'),
  ],
  SPList: [
    cannotClear('ContentTypes', 'a list must keep a content type'),
    refuses('ReadSecurity', 'Set takes only 1 or 2', ({ state }) => ![1, 2].includes(Number(state.ReadSecurity))),
    refuses(
      'WriteSecurity',
      'Set takes only 1, 2 or 4',
      ({ state }) => ![1, 2, 4].includes(Number(state.WriteSecurity)),
    ),
    destroys('the list, with its items and documents'),
    { holds: [{ address: 'Url', below: 'url', held: { '*': placesOf } }] },
  ],
  SPListColumn: [COLUMN],
  SPListContentType: [
    ...CONTENT_TYPE,
    cannotChange('ParentId', 'a content type cannot get another parent'),
    destroys("the list's copy of the content type, with its own links and template"),
  ],
  SPListView: [
    cannotChange('Page Type BaseViewId', 'SharePoint fixes it when the view is created'),
    cannotCreate('BaseViewId', 'SharePoint chooses it', ({ state }) => Number(state.BaseViewId ?? 1) !== 1),
    destroys('the view and its page'),
  ],
  SPProvisionedFile: [
    ...fromSource('Sha256'),
    cannotChange('Type', 'it follows from where the file is'),
    destroys('the file'),
  ],
  SPPublishedContentType: [
    { removal: [{ when: { Orphaned: true }, refused: 'a type that was deleted cannot be unpublished' }] },
    destroys("the subscribers' link to the hub's content type"),
  ],
  SPSavedListTemplate: [
    cannotCreate('', 'a configuration does not hold the content of a .stp file'),
    cannotChange('FeatureId TemplateType', 'it is part of the .stp file'),
    destroys('the .stp file, with any content that was saved in it'),
  ],
  SPSiteColumn: [COLUMN, cannotCreate('', 'a new column needs its Type', { Type: null })],
  SPTargetedDocumentTemplate: [
    { restates: 'all', testSees: names('PendingSites') },
    // The content types that it made stay.
    SETTING,
  ],
  SPWebPart: [
    cannotChange('Type List', 'SharePoint fixes it when the web part is added'),
    changesByRemoving('Xml', 'Set replaces the web part, which loses its connections and personal settings'),
    { needs: { Xml: ['Zone', 'Order'] } },
    cannotCreate(
      '',
      'a new web part needs its Zone, and its List or Xml',
      ({ state }) => !isFilled(state.Zone) || !(isFilled(state.List) || isFilled(state.Xml)),
    ),
    destroys('the web part, with its content, connections and personal settings'),
  ],
};

/** Gives a resource of SharePointContentDsc its entry. Those of SharePointDsc get theirs from the catalog. */
export function withBehaviour(resource: Resource): Resource {
  const facts = ENTRIES[resource.name];
  if (!facts) return resource;
  const behaviour: Behaviour = { version: CONTENT_MODULE.version!, ignoresLineEndings: true, ...joinFacts(...facts) };
  return { ...resource, behaviour, runAs: RUN_AS };
}
