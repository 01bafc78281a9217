import { expect, it } from 'vitest';
import { listChecks } from '../../../../../src/jobs/check.js';
import { registry } from '../../../../support/load.js';
import { CORE_FEATURE, DEAL_DOCUMENT, STAGE, testFarm } from '../../farm.js';
import { open } from '../../open.js';

const UNKNOWN = '99999999-0000-4000-8000-000000000000';
const template = ({ tracker }: any) => tracker.elements.listTemplates[0];
const edit = (document: any, from: string, to: string) => (document.xml = document.xml.replace(from, to));

type Change = (parts: any) => unknown;

/** For each check: a change that raises it, what it says, and a like change that does not. */
const CASES: Record<string, [Change, RegExp, Change]> = {
  'content-type-id-malformed': [
    ({ emea }) => emea.contentTypes.push({ id: '0x010100AB', name: 'A' }),
    /A has the ID 0x010100AB, but a 00 is not followed/,
    ({ emea }) => emea.contentTypes.push({ id: '0x0101ab', name: 'A' }),
  ],
  'content-type-parent-missing': [
    ({ emea }) => emea.contentTypes.push({ id: `${DEAL_DOCUMENT}0701`, name: 'A' }),
    /A has the parent 0x\w+07, which is not in this web or one above/,
    ({ emea }) => emea.contentTypes.push({ id: `${DEAL_DOCUMENT.toLowerCase()}07`, name: 'A' }),
  ],
  'content-type-field-missing': [
    ({ emea }) => emea.contentTypes.push({ id: '0x01EE', name: 'A', fieldLinks: [{ id: UNKNOWN, name: 'Gone' }] }),
    /A links to the column Gone/,
    ({ emea }) => emea.contentTypes.push({ id: '0x01EE', name: 'A', fieldLinks: [{ id: `{${STAGE.toUpperCase()}}` }] }),
  ],
  'list-content-type-drifted': [
    ({ list }) => (list.contentTypes[1].fieldLinks[1].required = false),
    /Pitch Document differs from the site content type in: column Client$/,
    ({ list }) => list.contentTypes[1].fieldLinks.push({ id: STAGE }),
  ],
  'xml-document-invalid': [
    ({ root }) => root.contentTypes[0].xmlDocuments.push({ xml: '<a/>' }),
    /its XML document has no namespace/,
    ({ root }) => root.contentTypes[0].xmlDocuments.push({ xml: btoa('<a xmlns="urn:a"/>') }),
  ],
  'content-type-inherits-ignored': [
    ({ root }) => root.contentTypes[2].xmlDocuments.shift(),
    /Pitchbook lacks of its definition: the XML document .*allowedcontenttypes$/,
    ({ root }) => edit(root.contentTypes[2].xmlDocuments[0], '2024', '2025'),
  ],
  'document-set-type-missing': [
    ({ root }) => edit(root.contentTypes[2].xmlDocuments[0], '/>', '/><AllowedContentType id="0x0101EE"/>'),
    /allows the content type 0x0101EE/,
    ({ root }) => edit(root.contentTypes[2].xmlDocuments[0], '/>', '/><AllowedContentType id="0x0101"/>'),
  ],
  'document-set-field-missing': [
    ({ root }) => root.contentTypes[2].fieldLinks.pop(),
    /in its WelcomePageFields, but not among its columns/,
    ({ root }) => root.contentTypes[2].fieldLinks.shift(),
  ],
  'web-part-view-diverged': [
    ({ list }) => list.views[1].fields.pop(),
    /differs from the view By Grouping in its columns$/,
    ({ list }) => (list.views[1].query = "<OrderBy>\n<FieldRef Name='FileLeafRef'/></OrderBy>"),
  ],
  'receiver-registered-twice': [
    ({ list }) => list.receivers.push({ ...list.receivers[0], type: 3, name: 'Again' }),
    /HoldReceiver registered 2 times for ItemDeleting/,
    ({ list }) => list.receivers.push({ ...list.receivers[0], type: 10003 }),
  ],
  'receiver-updating-without-adding': [
    ({ root, list }) => [root, list].forEach(({ contentTypes }) => contentTypes[1].receivers.shift()),
    /deals Pitch Document has .*GroupingReceiver on ItemUpdating but not on ItemAdding/,
    ({ root }) => root.contentTypes[1].receivers.pop(),
  ],
  'feature-dependency-narrower': [
    ({ core }) => (core.scope = 'Web'),
    /of the narrower scope Web/,
    ({ core }) => (core.scope = 'Farm'),
  ],
  'feature-dependency-hidden': [
    ({ tracker }) => tracker.dependencies.push({ id: CORE_FEATURE }),
    /Fernhill_Core, which is hidden and has the scope Site/,
    ({ core }) => (core.hidden = true),
  ],
  'feature-dependency-missing': [
    ({ farm, core }) => [
      (core.dependencies = [{ id: UNKNOWN }]),
      farm.featureDefinitions.push({ id: 'x', name: 'Fields', scope: 'Site', builtIn: true }),
    ],
    /depends on 9{8}.*not installed/,
    ({ core }) => (core.dependencies = [{ id: UNKNOWN }]),
  ],
  'feature-dependency-inactive': [
    ({ site }) => site.features.shift(),
    /Fernhill_Pitchbook depends on Fernhill_Core, which is not active/,
    ({ site }) => site.features.pop(),
  ],
  'feature-active-in-wrong-scope': [
    ({ emea }) => emea.features.push({ id: CORE_FEATURE }),
    /active in the scope Web, but its definition has Site/,
    ({ emea }) => emea.features.push({ name: 'Fernhill_Tracker' }),
  ],
  'feature-element-scope': [
    ({ tracker }) =>
      Object.assign(tracker, { scope: 'WebApplication', elements: { modules: tracker.elements.modules } }),
    /scope WebApplication, which cannot have modules/,
    ({ tracker }) => (tracker.scope = 'Site'),
  ],
  'feature-file-missing': [
    ({ core }) => (core.missingFiles = ['a.css']),
    /refers to a.css/,
    ({ core }) => (core.missingFiles = []),
  ],
  'feature-file-left-behind': [
    ({ site }) => (site.features = []),
    /deals.css came with Fernhill_Core/,
    ({ site }) => site.features.pop(),
  ],
  'list-template-base-type': [
    (parts) => (template(parts).baseType = 2),
    /BaseType 2/,
    (parts) => (template(parts).baseType = 5),
  ],
  'list-template-type': [
    (parts) => parts.tracker.elements.listTemplates.push({ ...template(parts), name: 'B' }),
    /B has the Type 10100, as Tracker does/,
    (parts) => parts.tracker.elements.listTemplates.push({ ...template(parts), name: 'B', type: 10101 }),
  ],
  'list-template-security-bits': [
    (parts) => (template(parts).securityBits = '13'),
    /SecurityBits 13/,
    (parts) => (template(parts).securityBits = '24'),
  ],
  'list-schema-field-missing': [
    (parts) => template(parts).schema.contentTypes.push({ parentId: `${DEAL_DOCUMENT}01` }),
    /has the content type Pitch Document but not its fields Grouping$/,
    (parts) => template(parts).schema.contentTypes.push({ parentId: '0x0120' }),
  ],
  'module-file-not-replaced': [
    ({ tracker }) => (tracker.elements.modules[0].files[0].ignoreIfAlreadyExists = true),
    /will not replace SitePages\/Deals\/Tracker.aspx/,
    ({ core }) => (core.elements.modules[0].files[0].ignoreIfAlreadyExists = true),
  ],
  'saved-list-template-base-missing': [
    ({ farm }) => farm.featureDefinitions.pop(),
    /Pipeline.stp is based on the feature .*not installed/,
    ({ site }) => (site.savedListTemplates[0].featureId = '00bfea71-de22-43b2-a848-c05709900100'),
  ],
};

function findingsAfter(change: Change, id: string) {
  const parts = testFarm();
  change(parts);
  return open(parts.dump).findings(id);
}

it('finds nothing in a sound farm', () => expect(open(testFarm().dump).findings()).toEqual([]));

it.each(Object.entries(CASES))('%s', (id, [raising, message, harmless]) => {
  expect(findingsAfter(raising, id)).toEqual([expect.stringMatching(message)]);
  expect(findingsAfter(harmless, id)).toEqual([]);
});

it('has a case for each check of these resources', () => {
  const types = new Set(listChecks(registry, { only: Object.keys(CASES) }).map(({ type }) => type));
  const ids = listChecks(registry).flatMap(({ id, type }) => (types.has(type) ? id : []));
  expect(ids).toEqual(Object.keys(CASES).sort());
});

it('says what Inherits will cost a definition that is not active yet', () => {
  const findings = findingsAfter(({ application }) => application.sites.pop(), 'content-type-inherits-ignored');
  expect(findings).toEqual([
    expect.stringMatching(/^content type Pitch Document will be installed without: the receiver/),
    expect.stringMatching(/^content type Pitchbook will be installed without: the XML document/),
  ]);
});

it('calls nothing missing that was not collected', () => {
  expect(findingsAfter(({ root }) => delete root.fields, 'content-type-field-missing')).toEqual([]);
});
