import { childElement, childElements, where, type Element } from '../../../src/kit-internal.js';
import { Settings, attributeOf, remaining, required } from './elements.js';
import { POOL } from './schema.js';
import { takeCredential, type Tables } from './tables.js';

const DEFAULTS = 'applicationPoolDefaults';

function timeOf(entry: Element): string {
  required(entry, 'value');
  return attributeOf(entry, 'value', 'time') as string;
}

export function readPools(section: Element, tables: Tables): void {
  const entries = childElements(section).filter(({ localName }) => /^(add|remove|clear)$/.test(localName ?? ''));
  const defaults = childElement(section, DEFAULTS);
  for (const pool of remaining(entries, (entry) => required(entry, 'name'))) {
    const settings = new Settings([defaults, pool]);
    const Name = settings.text('name')!;
    const properties = tables.properties('WebAppPool', settings, POOL);
    const account = takeCredential(settings, 'processModel.');
    const isSpecific = properties.identityType === 'SpecificUser';
    if (account && !isSpecific && !tables.context.unmodelled)
      tables.context.warn(
        `the pool ${Name} has an account that it does not run as; the module's Set removes that`,
        where(pool),
      );
    tables.add('WebAppPool', pool, {
      Name,
      Ensure: 'Present',
      ...properties,
      Credential: isSpecific ? account : undefined,
      restartSchedule: remaining(settings.entries('recycling.periodicRestart.schedule'), timeOf).map(timeOf),
    });
    tables.leave('WebAppPool', Name, settings);
  }
  tables.leave(
    'section',
    'system.applicationHost/applicationPools',
    new Settings([section], ['add', 'remove', 'clear', DEFAULTS]),
  );
}
