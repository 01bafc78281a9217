import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compare } from '../../../src/engine/compare/compare.js';
import { RevdscError } from '../../../src/index.js';
import { testFarm } from './farm.js';
import { open } from './open.js';

/** What differs between two farms that are set up alike, as docs/platforms/sharepoint/README.md lists it. */
const NOT_STATE =
  /^sharepoint\.(centralAdminUrl|setupAccount|featureDefinitions\.solution)$|\.(features|sites|webs|lists)\.id$|\.metadatatimestamp$|\.bindings\b|\.sharedPackages\.(termStore\w+|modified)$/;

function altered(value: unknown) {
  if (typeof value === 'number') return value + 1;
  if (typeof value === 'boolean') return !value;
  if (Array.isArray(value)) return value.length > 0 ? value.slice(0, -1) : undefined;
  if (typeof value !== 'string') return undefined;
  if (/^[\da-f-]{36}$/i.test(value)) return value.slice(0, -1) + (value.endsWith('0') ? '1' : '0');
  return value.startsWith('<') ? value.replace(/\/?>/, ' z="1"$&') : `${value}01`;
}

/** The first value of each field that can be altered, by the field's path. */
function fieldsOf(holder: any, path = '', found = new Map<string, [any, string]>()) {
  for (const [name, value] of Object.entries(holder)) {
    const field = Array.isArray(holder) ? `${path}[]` : `${path}.${name}`;
    if (!found.has(field) && altered(value) !== undefined) found.set(field, [holder, name]);
    if (typeof value === 'object' && value !== null) fieldsOf(value, field, found);
  }
  return found;
}

it.each([
  ['the example', () => readFileSync('examples/production.json', 'utf8')],
  ['the test farm', () => JSON.stringify(testFarm().dump)],
])('sees a change in any field of %s', (_, text) => {
  const dump = { sharepoint: JSON.parse(text()).sharepoint };
  const state = () => open(structuredClone(dump)).state();
  const before = state();
  const outcomes = [...fieldsOf(dump)].map(([field, [holder, name]]) => {
    const value = holder[name];
    holder[name] = altered(value);
    try {
      return { field: field.slice(1).replaceAll('[]', ''), seen: compare(before, state()).changes.length > 0 };
    } catch (error) {
      if (error instanceof RevdscError) return { field, refused: true };
      throw error;
    } finally {
      holder[name] = value;
    }
  });
  expect(outcomes.filter(({ seen, field }) => seen === false && !NOT_STATE.test(field))).toEqual([]);
  expect(outcomes.filter(({ seen }) => seen).length).toBeGreaterThan(100);
});
