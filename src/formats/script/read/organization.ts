import type { DocumentRow } from '../../../model/configuration.js';
import { tenanciesOf, organizationNamed, type Tenancy, type Organization } from '../../../model/tenancy.js';
import { sameName } from '../../../model/canonical.js';
import type { ReadContext } from '../../format.js';
import { Table, Unknown, itemsOf, type Datum } from './evaluate/data.js';

/** Follows what a script and its configuration data say of the organization that was exported. */
export class OrganizationFacts {
  readonly #tenancies: Map<string, Tenancy>;
  readonly #assigned = new Map<Tenancy, Datum>();
  #data: Table | undefined;

  constructor(private readonly context: ReadContext) {
    this.#tenancies = tenanciesOf(context.types.platforms);
  }

  noteData(data: Table | undefined): Table | undefined {
    this.#data ??= data;
    return data;
  }

  #entry(name: string): Datum {
    const tables = itemsOf(this.#data?.get('NonNodeData')).filter((one) => one instanceof Table);
    return tables.map((table) => table.get(name)).find((value) => typeof value === 'string');
  }

  /** An export that signs in with an account takes the organization's name from that account. `--data` can supply it. */
  assigned(variable: string, value: Datum): Datum {
    for (const tenancy of this.#tenancies.values()) {
      if (!sameName(variable, tenancy.nameEntry)) continue;
      const isSupplied = value instanceof Unknown && this.context.data !== undefined;
      const name = (isSupplied && this.#entry(tenancy.nameEntry)) || value;
      this.#assigned.set(tenancy, name);
      return name;
    }
    return value;
  }

  organizationOf(rows: readonly DocumentRow[]): Organization | undefined {
    const modules = [...new Set(rows.map(({ module }) => module ?? ''))];
    const tenancy = modules.map((module) => this.#tenancies.get(module.toLowerCase())).find(Boolean);
    if (!tenancy) return undefined;
    const { nameEntry, idEntry, organizationProperty } = tenancy;
    const name = this.#assigned.get(tenancy) ?? this.#entry(nameEntry);
    // The name that an account gives is unknown, whatever the data file beside the script says.
    if (name instanceof Unknown) return undefined;
    return organizationNamed(name, this.#entry(idEntry), this.#entry(organizationProperty));
  }
}
