import {
  Sketch,
  condensed,
  counted,
  labelOf,
  type Diagram,
  type Picture,
  type Pictured,
} from '../../../src/kit-internal.js';
import { canonicalDn, escapeDnValue, groupBy, parentDn } from '../../../src/kit.js';

const MOST_UNITS = 30;

function drawUnits({ ofType }: Pictured): Diagram {
  const sketch = new Sketch();
  const members = { user: 'ADUser', group: 'ADGroup', computer: 'ADComputer' };
  const byPath = Object.entries(members).map(([noun, type]) => ({
    noun,
    within: groupBy(ofType(type), (instance) => canonicalDn(labelOf(instance, 'Path'))),
  }));
  const contents = (dn: string): string =>
    byPath.flatMap(({ noun, within }) => (within.has(dn) ? counted(within.get(dn)!.length, noun) : [])).join(', ');

  const units = ofType('ADOrganizationalUnit')
    .map((unit) => ({
      name: labelOf(unit, 'Name'),
      dn: canonicalDn(`OU=${escapeDnValue(labelOf(unit, 'Name'))},${labelOf(unit, 'Path')}`),
    }))
    // The upper units first, as only so many are drawn.
    .sort((a, b) => a.dn.split(',').length - b.dn.split(',').length);
  const boxes = new Map(
    units.map(({ name, dn }) => [dn, sketch.box({ kind: 'Organizational unit', name, detail: contents(dn) }, dn)]),
  );
  for (const [dn, box] of boxes) {
    const domain = [...dn.matchAll(/,dc=([^,]+)/g)].map(([, label]) => label).join('.');
    sketch.link(
      boxes.get(parentDn(dn)) ?? (domain ? sketch.box({ kind: 'Domain', name: domain, tone: 'plain' }) : undefined),
      box,
    );
  }
  return condensed(sketch, MOST_UNITS);
}

export const unitsPicture: Picture = {
  title: 'Directory',
  caption: 'The organizational units, with what each holds directly.',
  draw: drawUnits,
};
