import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sharePointDscBehaviours } from '../../../../resources/sharepoint/catalog/behaviours/sharepoint-dsc.js';
import { createRegistry } from '../../../../src/index.js';
import { findTypes } from '../../../../src/jobs/resources/describe.js';
import { describeWith } from '../../../support/needs.js';
import { pwsh } from '../../../support/powershell.js';
import { NEEDS_REAL_MODULES } from '../../../support/real-modules/index.js';

const registry = await createRegistry();
const farmTypes = findTypes(registry, { module: 'SharePointDsc' });
const allTypes = [...farmTypes, ...findTypes(registry, { module: 'SharePointContentDsc' })];
const propertiesOf = (schema) => schema.properties.map(({ name }) => name);

/** Every property of its own type that an entry names outside a function. */
function namedBy(entry): string[] {
  const listed = (value) => (Array.isArray(value) ? value : []);
  const keys = (value) => (typeof value === 'object' ? Object.keys(value) : []);
  const parts = Object.values(entry).flatMap(listed);
  return [
    ...parts.filter((part) => typeof part === 'string'),
    ...[entry.defaults, entry.leaveAlone, entry.needs].flatMap(keys),
    ...Object.values(entry.needs ?? {}).flat(),
    ...parts.flatMap(({ properties, when, write, address }) => [
      ...listed(properties),
      ...keys(when),
      ...keys(write),
      ...(typeof address === 'string' ? [address] : []),
    ]),
  ];
}

const wrongIn = (schemas, find) => schemas.flatMap((schema) => find(schema).map((what) => `${schema.name}.${what}`));

describe("the entries of SharePoint's modules", () => {
  it('are there for every type, and for no other', () => {
    expect(
      allTypes.filter(({ traits }) => !traits.behaviour?.version || !traits.runAs).map(({ name }) => name),
    ).toEqual([]);
    expect(Object.keys(sharePointDscBehaviours).sort()).toEqual(farmTypes.map(({ name }) => name).sort());
    expect([farmTypes.length, allTypes.length]).toEqual([130, 148]);
  });

  it('name only real properties', () => {
    const unknown = (schema) => namedBy(schema.traits.behaviour).filter((name) => !propertiesOf(schema).includes(name));
    expect(wrongIn(allTypes, unknown)).toEqual([]);
  });

  it('name only real types and properties as held', () => {
    const unknown = ({ traits }) =>
      (traits.behaviour.holds ?? [])
        .flatMap(({ held }) => Object.entries(held))
        .filter(([type, address]) => {
          const held = allTypes.find(({ name }) => name === type);
          return type !== '*' && (!held || (typeof address === 'string' && !propertiesOf(held).includes(address)));
        });
    expect(wrongIn(allTypes, unknown)).toEqual([]);
  });

  it('say what a removal does exactly where the type has Ensure', () => {
    const disagree = allTypes.filter(
      (schema) =>
        propertiesOf(schema).includes('Ensure') === /has no Ensure/.test(schema.traits.behaviour.removal[0].refused),
    );
    expect(disagree.map(({ name }) => name)).toEqual([]);
  });
});

describeWith(NEEDS_REAL_MODULES, 'the entries, beside the source of the real SharePointDsc', () => {
  let sources;
  const lower = (names: string[]) => new Set(names.map((name) => name.toLowerCase()));
  const sourceOf = ({ name }) => sources.get(name.toLowerCase());
  beforeAll(() => {
    const { stdout, stderr } = pwsh(['-File', join(import.meta.dirname, 'read-source.ps1')]);
    expect(stderr).toBe('');
    sources = new Map(Object.entries(JSON.parse(stdout)).map(([name, facts]) => [name.toLowerCase(), facts]));
  }, 120_000);

  it("state each default of Set's parameters that has an effect", () => {
    // Set reads these only from $PSBoundParameters, or only when it creates the instance.
    const inert =
      /^(SPDistributedCacheClientSettings|SPSecurityTokenServiceConfig)\.|\.(Ensure|SkipRegisterAsDistributedCacheHost|AutoReactivateUsers|UseWReplyParameter|EnableNetBIOS|NoILMUsed|UseClassic|AddToDefault)$|^SPUserProfileSyncConnection\.Port$/;
    const unstated = (schema) =>
      Object.entries(sourceOf(schema).defaults)
        .filter(([name, value]) => JSON.stringify(schema.traits.behaviour.defaults?.[name]) !== JSON.stringify(value))
        .map(([name]) => name);
    expect(wrongIn(farmTypes, unstated).filter((name) => !inert.test(name))).toEqual([]);
  });

  it('have Test see what ValuesToCheck lists, and nothing that Test never mentions', () => {
    const misjudged = (schema) => {
      const { checked, mentioned } = sourceOf(schema);
      const { testSees, cannotChange = [] } = schema.traits.behaviour;
      if (checked.length === 0) return [];
      const [listed, used] = [lower(checked), lower([...checked, ...mentioned])];
      const byHand = cannotChange.flatMap(({ properties = [], when }) => (when ? [] : properties));
      return schema.properties
        .filter(({ name, key, readOnly }) => !key && !readOnly && !/^(Ensure|Force|PsDscRunAsCredential)$/.test(name))
        .map(({ name }) => name)
        .filter((name) =>
          testSees?.includes(name) === false
            ? listed.has(name.toLowerCase())
            : !used.has(name.toLowerCase()) && !byHand.includes(name),
        );
    };
    // Get folds the first into Ensure, Test reads the second from $PSBoundParameters, and the third count only on 2013.
    const explained = [
      /^SPDatabaseAAG\.AGName$|\.ProviderRealms/,
      /\.(RunOnlyWhenWriteable|SiteDataServers)$/,
      /^SPUserProfileSyncConnection\.(ExcludedOUs|Server)$/,
    ];
    expect(wrongIn(farmTypes, misjudged).filter((name) => !explained.some((one) => one.test(name)))).toEqual([]);
  });

  it('refuse what is just outside each ValidateRange, and take its ends', () => {
    const misjudged = (schema) =>
      Object.entries<number[]>(sourceOf(schema).ranges).flatMap(([name, [least, most]]) => {
        const isRefused = (value: number) =>
          schema.traits.behaviour.refuses.some(
            ({ properties, when }) =>
              properties?.includes(name) && typeof when === 'function' && when({ state: { [name]: value } }, name),
          );
        return [least - 1, least, most, most + 1].map(isRefused).join() === 'true,false,false,true' ? [] : [name];
      });
    expect(wrongIn(farmTypes, misjudged)).toEqual([]);
  });

  it('write Ensure wherever the resource would miss its default', () => {
    const unwritten = farmTypes.filter((schema) => {
      const ensure = schema.find('Ensure');
      const isWritten = schema.traits.behaviour.rewrites?.some(({ write }) => write.Ensure === 'Present');
      return ensure && !ensure.required && sourceOf(schema).missesEnsure && !isWritten;
    });
    // Its Test branches on the variable, which does have the default.
    expect(unwritten.map(({ name }) => name)).toEqual(['SPQuotaTemplate']);
  });

  it('can rely on the schemas for the mandatory parameters', () => {
    const optional = (schema) => {
      const required = lower(schema.properties.filter(({ key, required }) => key || required).map(({ name }) => name));
      return sourceOf(schema).mandatory.filter((name) => !required.has(name.toLowerCase()));
    };
    expect(wrongIn(farmTypes, optional)).toEqual([]);
  });
});
