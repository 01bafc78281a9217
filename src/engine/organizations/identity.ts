// Decides whether sources are of one organization, and so what their object Ids mean to a comparison.
import { sameName } from '../../model/canonical.js';
import type { OrganizationLabels } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import { memoised } from '../../model/groups.js';
import { tenancyOf } from '../../model/tenancy.js';
import { ObjectIds, objectName, ownIdOf, ownIdProperties, organizationOf } from './object-ids.js';
import { IDS_IN_TEXT, rewriteIds } from './rewrite-ids.js';

export class OrganizationIdentity {
  /** The sources are not all of one organization. */
  readonly isAcrossOrganizations: boolean;

  constructor(private readonly sources: readonly Configuration[]) {
    const held = [...sources.keys()].filter((source) => tenancyOf(sources[source]!));
    this.isAcrossOrganizations = held.some((a) => held.some((b) => a < b && !this.#areOneOrganization(a, b)));
  }

  readonly idsOf = memoised((source: number) => new ObjectIds(this.sources[source]!));

  #areOneOrganization(a: number, b: number): boolean {
    const [one, other] = [a, b].map(
      (source) => this.sources[source]!.organization ?? organizationOf(this.sources[source]!),
    );
    if (one?.name && other?.name) return sameName(one.name, other.name);
    if (one?.id && other?.id) return one.id === other.id;
    return [...this.idsOf(a).objects.keys()].some((id) => this.idsOf(b).get(id));
  }

  readonly #withoutIds = memoised((source: number) =>
    memoised((instance: Instance): Instance => {
      const { properties } = rewriteIds(instance, this.idsOf(source));
      if (properties === instance.properties) return instance;
      const nameOf = (id: string): string | undefined =>
        id === ownIdOf(instance) ? objectName(instance) : this.idsOf(source).get(id)?.name;
      const identity = instance.identity.replace(IDS_IN_TEXT, (id) => nameOf(id)?.toLowerCase() ?? id);
      return { ...instance, properties, identity };
    }),
  );

  /** What pairs an instance before its key does. */
  pairingId(instance: Instance): string | undefined {
    return this.isAcrossOrganizations ? undefined : ownIdOf(instance);
  }

  /** What is paired by key in an instance's place. */
  standIn(instance: Instance, source: number): Instance {
    return this.isAcrossOrganizations && instance.schema.traits.tenancy ? this.#withoutIds(source)(instance) : instance;
  }

  /** Two paired instances as they are compared. Where one states no Id, as in a clone, the other's are no difference. */
  comparable(one: Instance, a: number, other: Instance, b: number): [Instance, Instance] {
    const given: [Instance, Instance] = [one, other];
    if (!one.schema.traits.tenancy || identical(one.properties, other.properties)) return given;
    const bare: [Instance, Instance] = [this.#withoutIds(a)(one), this.#withoutIds(b)(other)];
    return this.isAcrossOrganizations || bare[0] === one || bare[1] === other ? bare : given;
  }

  /** A field for the comparison's result. It is left out unless a source is an organization. */
  labels(): { organizations?: OrganizationLabels } {
    const tenancy = this.sources.map(tenancyOf).find(Boolean);
    if (!tenancy) return {};
    const workloads = new Map<string, string | undefined>();
    for (const { instances } of this.sources)
      for (const { name, traits } of new Set(instances.map(({ schema }) => schema)))
        workloads.set(name, traits.tenancy?.workloadOf(name));
    const nameOf = (id: string): string | undefined =>
      this.sources.map((_, source) => this.idsOf(source).get(id)?.name).find(Boolean);
    return { organizations: { plural: tenancy.plural, workloadOf: (type) => workloads.get(type), nameOf } };
  }

  /** The properties with own Ids that a comparison of these instances passes over. */
  uncomparedIds(row: readonly (Instance | undefined)[]): string[] {
    return this.isAcrossOrganizations ? row.flatMap((instance) => (instance ? ownIdProperties(instance) : [])) : [];
  }
}
