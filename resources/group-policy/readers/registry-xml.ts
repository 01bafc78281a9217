// Registry.xml of Group Policy Preferences, as MS-GPPREF defines it.
import {
  attribute,
  canonicalXmlWithout,
  childElement,
  childElements,
  expectRoot,
  itemsOf,
  readXml,
  serializeXml,
  where,
  type Element,
} from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import type { Policy, ReadFile } from './policy.js';
import { REGISTRY, numberValue, type RegistryValue } from './registry-value.js';
import { keyPath } from './registry-writes.js';

const isOn = (element: Element, name: string): boolean => /^(1|true)$/i.test(attribute(element, name) ?? '');

const canonicalXml = canonicalXmlWithout();

/** Filters or bit fields as one text, which is the same however the file is laid out. */
const asText = (elements: readonly Element[]): string | undefined =>
  elements.map((element) => canonicalXml(serializeXml(element)).replaceAll('{}', '')).join('') || undefined;

/** Windows replaces `%Name%` when it applies an item, and writes `%<Name>%` as `%Name%`. */
const unescaped = (text: string): string => text.replace(/%<([^<>%]+)>%/g, '%$1%');

function textsOf(properties: Element): string[] {
  const text = attribute(properties, 'value') ?? '';
  if (!childElement(properties, 'Values')) return [text];
  return itemsOf(properties, 'Values', 'Value').map((item) => item.textContent ?? '');
}

/** Undefined for a type that the resource lacks. */
function valueOf(properties: Element, type: string, name: string): RegistryValue | undefined {
  const text = attribute(properties, 'value') ?? '';
  if (type === 'REG_SZ') return { type: 'String', data: [unescaped(text)] };
  if (type === 'REG_EXPAND_SZ') return { type: 'ExpandString', data: [unescaped(text)] };
  if (type === 'REG_MULTI_SZ') {
    const data = textsOf(properties).map(unescaped);
    return { type: 'MultiString', data: data.join('') === '' ? [] : data };
  }
  let value: RegistryValue | undefined;
  if (type === 'REG_BINARY')
    value = /^([\da-f]{2})*$/i.test(text) ? { type: 'Binary', data: [text.toLowerCase()] } : undefined;
  else if (type !== 'REG_DWORD' && type !== 'REG_QWORD') return undefined;
  else if (/^(0x)?[\da-f]+$/i.test(text))
    value = numberValue(type === 'REG_DWORD' ? 'DWord' : 'QWord', BigInt(text.replace(/^(0x)?/i, '0x')));
  if (value) return value;
  throw new RevdscError(`${name} has a value that is no ${type} in hexadecimal`, where(properties));
}

function readItem(item: Element, filters: readonly Element[], policy: Policy): void {
  const place = where(item);
  const properties = childElement(item, 'Properties');
  if (!properties) throw new RevdscError('is a Registry item without Properties', place);
  if (isOn(properties, 'disabled')) return;
  const given = (name: string): string => attribute(properties, name) ?? '';
  const key = `${given('hive')}\\${given('key')}`;
  const path = keyPath(key);
  const action = given('action').toUpperCase() || 'U';
  if (!path) throw new RevdscError('has no known hive; expected one such as HKEY_LOCAL_MACHINE', place);
  if (!/^[CRUD]$/.test(action)) throw new RevdscError(`has the action ${action}; expected C, R, U or D`, place);
  const isDefault = isOn(properties, 'default');
  const name = isDefault ? '' : given('name');
  const isKey = !isDefault && name === '';
  const spelt = isKey ? key : `${key}\\${name || '@'}`;
  const type = given('type').toUpperCase();

  const byHand = (reason: string): void => {
    const bits = asText(childElements(properties, 'SubProp'));
    const value = { action, name, type, data: textsOf(properties), bits, filters: asText(filters) };
    policy.context.byHand(
      { type: REGISTRY, key: spelt, action: action === 'D' ? 'remove' : 'add', value, reason },
      place,
    );
  };
  if (filters.length > 0) return byHand('it applies only where its filters match');
  if (action === 'C') return byHand('it is written only where it is missing');
  if (isOn(properties, 'bitfield')) return byHand('it changes only some bits of the value');

  const { registry } = policy;
  if (isKey) {
    if (action !== 'U') registry.deleteKey(path, place);
    if (action !== 'D') registry.createKey(path, place);
    return;
  }
  if (action === 'D') return registry.write(path, { name, place });
  const value = valueOf(properties, type, spelt);
  if (!value) return byHand(`no resource can write a value of the type "${type}"`);
  if (/%\w+%/.test(type === 'REG_EXPAND_SZ' ? spelt : [spelt, ...textsOf(properties)].join()))
    policy.context.warn(`${spelt} has a %variable% that Group Policy replaces, and DSC writes as it is`, place);
  registry.write(path, { name, place, value });
}

function readCollection(collection: Element, outerFilters: readonly Element[], policy: Policy): void {
  if (isOn(collection, 'disabled')) return;
  const filters = [...outerFilters, ...itemsOf(collection, 'Filters')];
  for (const child of childElements(collection)) {
    const { localName } = child;
    if (localName === 'Collection') readCollection(child, filters, policy);
    else if (localName === 'Filters' || isOn(child, 'disabled')) continue;
    else if (localName === 'Registry') readItem(child, [...filters, ...itemsOf(child, 'Filters')], policy);
    else throw new RevdscError(`has the element ${localName}; expected Registry or Collection`, where(child));
  }
}

export const read: ReadFile = (file, policy) =>
  readCollection(expectRoot(readXml(file), 'RegistrySettings'), [], policy);
