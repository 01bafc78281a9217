import { compareNames } from '../../model/canonical.js';
import type { Instance } from '../../model/configuration.js';
import type { Diagnostics } from '../../model/problems.js';

const USE_THE_SCRIPT = 'Apply them with the script (--format ps1)';

/** The name of a native resource has its namespace. It is called without the adapter. */
const isClassic = ({ schema }: Instance): boolean => !schema.name.includes('.');

const listed = (names: Set<string>): string => [...names].sort(compareNames).join(', ');

/** Gathers what a document can say but DSC v3's adapter for Windows PowerShell cannot pass to a classic resource. */
export class AdapterLimits {
  readonly #runAs = new Set<string>();
  readonly #nested = new Set<string>();
  readonly #secrets = new Set<string>();

  runsAs(instance: Instance): void {
    this.#runAs.add(instance.schema.module.name);
  }

  nests(instance: Instance, property: string): void {
    if (isClassic(instance)) this.#nested.add(`${instance.schema.name}.${property}`);
  }

  takesSecretAsText(instance: Instance, property: string): void {
    this.#secrets.add(`${instance.schema.name}.${property}`);
  }

  report(diagnostics: Diagnostics): void {
    if (this.#runAs.size > 0) {
      diagnostics.warn(
        "DSC v3 drops PsDscRunAsCredential from the get that starts every set, which then runs under the machine's account. " +
          `Resources of ${listed(this.#runAs)} that need their own account will fail. ${USE_THE_SCRIPT}`,
      );
    }
    if (this.#nested.size > 0) {
      diagnostics.warn(
        'DSC v3 passes a nested instance as a hashtable, where the resource needs a CIM instance, ' +
          `so instances with these properties will fail: ${listed(this.#nested)}. ${USE_THE_SCRIPT}`,
      );
    }
    if (this.#secrets.size > 0) {
      diagnostics.warn(
        'DSC v3 cannot pass a secureString to a classic resource as text, ' +
          `so these secrets are plain parameters, which dsc may show in its output: ${listed(this.#secrets)}`,
      );
    }
  }
}
