// A made-up module, so that each kind of fact is tested apart from any real one.
import { Registry } from '../../../src/engine/registry.js';
import { declareModule } from '../../../src/formats/module/declare.js';
import { listingOf, type ModuleFacts } from '../../../src/formats/module/facts.js';
import type { Overlay } from '../../../src/kit.js';

const text = (names: string) => names.split(' ').map((name) => ({ name, type: 'string' as const }));
const resource = (name: string, more: ModuleFacts['classes'][0]['properties']) => ({
  name,
  className: name,
  properties: [
    { name: 'Name', type: 'string' as const, key: true as const },
    ...more,
    { name: 'Ensure', type: 'string' as const, values: ['Present', 'Absent'] },
  ],
});

const facts: ModuleFacts = {
  name: 'Harbour',
  version: '1.0',
  classes: [],
  resources: [
    resource('Dock', text('Address Paint Depth Notes')),
    resource('Boat', [
      ...text('Dock Tows Motto Log Engine Hull Flag Limit Warning Sail'),
      { name: 'Locked', type: 'boolean' },
      { name: 'Crew', type: 'string', list: true },
      { name: 'Force', type: 'boolean' },
    ]),
    resource('Sign', text('Dock Text')),
    resource('Crane', text('Make Model')),
    resource('Hook', text('Crane')),
    resource('Office', text('Hours')),
  ],
};

const version = '1.0';
const overlay: Overlay = {
  module: 'Harbour',
  traits: { scope: 'environment' },
  properties: {
    Dock: { references: [{ type: 'Dock' }] },
    Tows: { references: [{ type: 'Boat' }] },
    Crane: { references: [{ type: 'Crane' }] },
    Crew: { ordered: true },
    Force: { option: true },
  },
  types: { Office: { runAs: { ask: 'HarbourMaster', reason: 'the machine may not enter' } } },
  behaviours: {
    Dock: {
      version,
      defaults: { Notes: '' },
      testSees: ['Paint', 'Depth', 'Notes'],
      changesByRemoving: [{ properties: ['Depth'], reason: 'Set digs a new dock' }],
      cannotCreate: [{ when: { Paint: 'gold' }, reason: 'Set has no gold' }],
      identifiedBy: ['Address'],
      removal: [{ destroys: 'the quay' }],
      holds: [{ address: 'Name', held: { Boat: 'Dock' } }],
    },
    Boat: {
      version,
      defaults: { Locked: true, Engine: 'on' },
      leaveAlone: { Engine: 'as is' },
      needs: { Warning: ['Limit'] },
      ignoresCase: ['Motto'],
      ignoresOrder: true,
      cannotChange: [{ properties: ['Hull'], reason: 'a hull is for good' }],
      cannotClear: [{ properties: ['Flag'], reason: 'a boat needs a flag' }],
      refuses: [{ properties: ['Sail'], when: { Hull: 'steel' }, reason: 'steel boats have no sail' }],
      mustExistFirst: ['Tows'],
      rewrites: [{ when: { Engine: 'idle' }, write: { Engine: 'as is', Force: true }, reason: 'Set refuses idle' }],
      removal: [{ destroys: 'its cargo' }],
    },
    Sign: { version, removal: [{ when: { Text: 'Danger' }, refused: 'it is bolted on' }, { setting: true }] },
  },
};

export const registry = new Registry().declare(declareModule(listingOf(facts), () => facts, overlay));
