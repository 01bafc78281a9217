// Which values are Ids that a tenant gave. It goes by the names in the schemas, so that it holds for later versions too.
import type { IdReference, Tenancy } from '../../src/kit-internal.js';
import type { ClassSchema, Overlay, PropertySchema } from '../../src/kit.js';

const WORKLOADS: [prefix: RegExp, workload: string][] = [
  [/^AAD/i, 'Entra'],
  [/^EXO/i, 'Exchange'],
  [/^Intune/i, 'Intune'],
  [/^Teams/i, 'Teams'],
  [/^(SPO|OD)/i, 'SharePoint'],
  [/^SC/i, 'Purview'],
  [/^ADO/i, 'Azure DevOps'],
  [/^(Azure|Sentinel)/i, 'Azure'],
  [/^Defender/i, 'Defender'],
  [/^Fabric/i, 'Fabric'],
  [/^Planner/i, 'Planner'],
  [/^PP/i, 'Power Platform'],
];

const OWN_IDS = ['Id', 'Identity', 'ObjectId'];
const GROUP_ID = /^(Autopatch|PolicyScope)?GroupIds?$/i;
/** References that need not have a name beside them. Most other properties that end in Id hold one of Microsoft's. */
const BARE_REFERENCE =
  /(Filter|Certificates?(For\w+)?|NotificationTemplate|AccessPackage|^Catalog|^User|^Reviewer|^Team|MobileApp|SensitivityLabel|TunnelSite|VpnConfiguration|AudioFile|UserObject|ResourceAccount|CustomExtension|OnPremisesConnection|SecretReferenceValue)Ids?$|^TargetedMobileApps$/i;
/** These have a name beside them, but are the same in every tenant. */
const MICROSOFTS = /^(Template|Image|RoleDefinition)Id$|(App|Package)Id$/i;

function referenceOf(owner: ClassSchema, { name, references }: PropertySchema): IdReference | undefined {
  if (references?.[0]) return { kind: references[0].type, takesName: true };
  const [, stem, plural] = /^(.+)Id(s?)$/i.exec(name) ?? [];
  const isCategory = /MobileAppCategory$/i.test(owner.className) && /^Id$/i.test(name);
  const besides = isCategory ? ['DisplayName'] : stem ? [`${stem}DisplayName${plural}`, `${stem}Name${plural}`] : [];
  const nameProperty = besides.map((beside) => owner.find(beside)?.name).find(Boolean);
  // A type that no catalog has does not list the name, which every version calls so.
  if (GROUP_ID.test(name))
    return { kind: 'AADGroup', nameProperty: owner.properties.length === 0 ? besides[0] : nameProperty };
  if (!BARE_REFERENCE.test(name) && (!nameProperty || MICROSOFTS.test(name))) return undefined;
  return { kind: isCategory ? owner.className : name, nameProperty };
}

const tenancy: Tenancy = {
  plural: 'tenants',
  nameEntry: 'OrganizationName',
  idEntry: 'TenantGuid',
  organizationProperty: 'TenantId',
  accountProperty: 'Credential',
  ownIdsOf(type, { Id, IsBuiltIn, TemplateId }) {
    // Built-in roles and authentication strengths have the same Id in every tenant.
    if (type === 'AADRoleDefinition' && (IsBuiltIn === true || Id === TemplateId)) return [];
    if (type === 'AADAuthenticationStrengthPolicy' && String(Id).startsWith('00000000-0000-0000-0000-')) return [];
    return type === 'AADApplication' ? [...OWN_IDS, 'AppId'] : OWN_IDS;
  },
  nameProperties: ['DisplayName', 'Name'],
  unsearchedKeys: ['MailNickname'],
  referenceOf,
  isExemption: (property, { dataType }) =>
    /exclu|except/i.test(property) || (typeof dataType === 'string' && /exclusion/i.test(dataType)),
  workloadOf: (type) => WORKLOADS.find(([prefix]) => prefix.test(type))?.[1] ?? 'Other workloads',
};

export const tenants: Overlay = { module: 'Microsoft365DSC', traits: { tenancy } };
