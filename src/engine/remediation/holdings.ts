// Finds what lies inside an instance, and would be lost with it.
import type { Address, Holding } from '../../model/behaviour.js';
import { canonicalText, containerOf } from '../../model/canonical.js';
import type { Instance } from '../../model/configuration.js';
import { addTo, memoised } from '../../model/groups.js';
import { own, type Value } from '../../model/values.js';
import { dependencyGraph } from '../dependencies.js';
import { NOTHING_CHANGED, isMet } from '../safety/conditions.js';
import { unlessExpression, textOf } from '../targets.js';

export interface Held {
  instance: Instance;
  /** The holder cannot be removed while this is there. */
  mustGoFirst: boolean;
}

/** The texts of an instance's property, alias or computed address. */
export function textsAt({ schema, properties }: Instance, address: Address): string[] {
  const compute = typeof address === 'function' ? address : own(schema.traits.aliases ?? {}, address);
  const found = compute ? unlessExpression(() => compute(properties)) : own(properties, address as string);
  return ([found].flat() as (Value | undefined)[]).flatMap((item) => textOf(item) ?? []);
}

function addressesOf(instance: Instance, address: Address, below: Holding['below']): string[] {
  return textsAt(instance, address).map((text) =>
    below === 'path' ? text.toLowerCase().replace(/\\$/, '') : canonicalText(text, below ?? 'caseless'),
  );
}

function above(address: string, below: Holding['below']): string | undefined {
  if (below !== 'path') return below && containerOf(address, below);
  return address.includes('\\') ? address.slice(0, address.lastIndexOf('\\')) : undefined;
}

/**
 * Finds an instance's content. If no overlay describes its type, all that refers to the instance counts as its
 * content.
 */
export function holdingsAmong(instances: readonly Instance[]): (holder: Instance) => Held[] {
  const indexOf = memoised(({ held, below }: Holding) => {
    const index = new Map<string, Instance[]>();
    for (const instance of instances) {
      const address = own(held, instance.schema.name) ?? held['*'];
      for (const start of address ? addressesOf(instance, address, below) : [])
        for (let at: string | undefined = start; at !== undefined; at = above(at, below)) addTo(index, at, instance);
    }
    return index;
  });
  let referrers: Map<Instance, Instance[]> | undefined;
  const referrersOf = (holder: Instance): Instance[] => {
    if (!referrers) {
      referrers = new Map();
      for (const { instance, needs } of dependencyGraph(instances))
        for (const target of needs) addTo(referrers, target.instance, instance);
    }
    return referrers.get(holder) ?? [];
  };

  return memoised((holder: Instance) => {
    const { schema, properties: state } = holder;
    const { behaviour, scope } = schema.traits;
    if (!behaviour) return referrersOf(holder).map((instance) => ({ instance, mustGoFirst: true }));
    const situation = {
      schema,
      purpose: 'remediate',
      action: 'remove',
      state,
      before: state,
      changed: NOTHING_CHANGED,
    } as const;
    const isNear = ({ node }: Instance): boolean => scope !== 'node' || !node || !holder.node || node === holder.node;
    return (behaviour.holds ?? [])
      .filter(({ when }) => isMet(when, situation))
      .flatMap((holding) =>
        addressesOf(holder, holding.address, holding.below)
          .flatMap((address) => indexOf(holding).get(address) ?? [])
          .filter((instance) => instance !== holder && isNear(instance))
          .map((instance) => ({ instance, mustGoFirst: holding.mustBeEmpty ?? false })),
      );
  });
}
