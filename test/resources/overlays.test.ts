import { describe, expect, it } from 'vitest';
import { catalogFacts } from '../support/catalog.js';
import type { ClassSchema, PropertySchema } from '../../src/index.js';
import { loadContent, registry } from '../support/load.js';

function* propertiesBelow(
  owner: string,
  schema: ClassSchema,
  seen: Set<string>,
): Iterable<[string, PropertySchema, ClassSchema]> {
  if (seen.has(schema.className)) return;
  seen.add(schema.className);
  for (const property of schema.properties) {
    yield [`${owner}.${property.name}`, property, schema];
    if (property.class) yield* propertiesBelow(property.class.className, property.class, seen);
  }
}

function propertiesOf(module: string) {
  const seen = new Set<string>();
  const { resources, version } = catalogFacts(module);
  return resources.flatMap(({ name }) => [
    ...propertiesBelow(name, registry.require(name, { [module]: version! }), seen),
  ]);
}

const overlays = registry.platforms.flatMap((platform) => platform.overlays ?? []);

describe.each(overlays)('the overlay of $module', (overlay) => {
  const { resources, classes, version } = catalogFacts(overlay.module);

  it('names only types, classes and properties that the module has', () => {
    const real = new Set([
      ...resources.flatMap(({ name, properties }) => [
        name,
        ...properties.flatMap((one) => [`*.${one.name}`, `${name}.${one.name}`]),
      ]),
      ...classes.flatMap(({ className, properties }) => properties.map((one) => `${className}.${one.name}`)),
    ]);
    const paths = (owner: string, properties = {}) => Object.keys(properties).map((name) => `${owner}.${name}`);
    const types = Object.entries(overlay.types ?? {});
    // A type may follow one of another module.
    const followed = [overlay.traits, ...types.map(([, type]) => type)]
      .flatMap((traits) => traits?.follows ?? [])
      .filter((name) => registry.find(name));
    const named = [
      ...paths('*', overlay.properties),
      ...types.flatMap(([name, type]) => [name, ...paths(name, type.properties)]),
      ...[overlay.traits, ...types.map(([, type]) => type)].flatMap((traits) => [
        ...(traits?.after ?? []),
        ...(traits?.follows ?? []),
      ]),
      ...Object.entries(overlay.classes ?? {}).flatMap(([name, properties]) => paths(name, properties)),
    ];
    expect(named.filter((name) => !real.has(name) && !followed.includes(name))).toEqual([]);
  });

  it('gives roles that fit their properties', () => {
    const faults = propertiesOf(overlay.module).flatMap(([path, property, owner]) => {
      const { references = [], includes, excludes, ordered, list, key, signIn, secret, option } = property;
      const part = includes ?? excludes;
      const isTarget = ({ type, by }) => {
        const target = registry.find(type);
        return target && (!by || target.find(by) || target.traits.aliases?.[by]);
      };
      const fits =
        references.every(isTarget) &&
        (!part || owner.find(part)?.list) &&
        (!ordered || list) &&
        !(key && (signIn || secret || option));
      return fits ? [] : path;
    });
    expect(faults).toEqual([]);
  });

  it('leaves the keys of each resource as the module has them', () => {
    for (const { name, properties } of resources) {
      const keys = properties.filter(({ key }) => key).map((property) => property.name);
      expect(
        registry
          .require(name, { [overlay.module]: version! })
          .keys.map((key) => key.name)
          .sort(),
        name,
      ).toEqual(keys.sort());
    }
  });
});

describe('the catalog', () => {
  it('marks these secrets and no others', () => {
    const secrets = overlays.flatMap(({ module }) => propertiesOf(module)).filter(([, { secret }]) => secret);
    expect([...new Set(secrets.map(([, { name }]) => name.toLowerCase()))].sort().join(' ')).toBe(
      `AccessTokens AdvancedThreatProtectionOffboardingBlob AdvancedThreatProtectionOnboardingBlob ApplicationCredentialKey
       ApplicationSecret AzureOperationalInsightsWorkspaceKey CertFilePassword CertificatePassword ClientSecret ConfigurationBlob Credentials
       MasterKey Passphrase Password Pkcs12Value PreSharedKey ProductKey SafeModeAdministratorPassword SdnApiToken`
        .toLowerCase()
        .replace(/\s+/g, ' '),
    );
  });

  it.each([
    ['AADGroup', 'CertificateThumbprint', true],
    ['ADGroup', 'Credential', true],
    ['SPTrustedRootAuthority', 'CertificateThumbprint', false],
    ['SPFarm', 'FarmAccount', false],
    ['Service', 'Credential', false],
    ['WindowsProcess', 'Credential', false],
  ])('%s.%s is for signing in: %s', (type, property, expected) => {
    expect(registry.require(type).find(property)!.signIn ?? false).toBe(expected);
  });

  it("takes a zone by SPUrlZone's number, as ConvertTo-Json writes it", async () => {
    const { statesOf } = await loadContent({
      resources: { SPAlternateUrl: [{ WebAppName: 'a', Zone: 2, Url: 'https://a.test' }] },
    });
    expect(statesOf('SPAlternateUrl')).toMatchObject([{ Zone: 'Internet' }]);
  });

  it.each([
    ['xADUser', 'DomainAdministratorCredential', 'Credential'],
    ['xADDomainController', 'DomainAdministratorCredential', 'Credential'],
    ['xADDomainTrust', 'TargetDomainAdministratorCredential', 'TargetCredential'],
  ])('reads %s.%s as %s', async (type, former, name) => {
    const { statesOf } = await loadContent(`Configuration C { ${type} a { ${former} = Get-Credential admin } }`);
    expect(statesOf(type.slice(1))).toEqual([{ [name]: { $credential: 'admin' } }]);
  });

  it.each([
    ['xADUser', 'ADUser'],
    ['xWaitForADDomain', 'WaitForADDomain'],
    ['xRegistry', 'Registry'],
    ['xSPSite', 'SPSite'],
    ['O365User', 'AADUser'],
  ])('knows %s as %s', (former, name) => {
    expect(registry.find(former)?.name).toBe(name);
  });
});
