import type { Configuration } from '../../model/configuration.js';

/** A type such as `Microsoft.Windows.Registry` is a native DSC v3 resource, which no script can have. */
export function scriptFormatsOf({ instances }: Configuration): ['ps1' | 'dsc3'] {
  return [instances.some(({ schema }) => schema.inferred && schema.name.includes('.')) ? 'dsc3' : 'ps1'];
}
