import { Diagnostics, Input, diff, formatProblem } from '../../../src/index.js';
import { registry } from '../../support/load.js';

export const OLD = '1.24.1016.1';
export const NEW = '1.26.603.1';

/** An export with these blocks. Without a version, it names none. */
export const script = (blocks: string, version?: string) => `Configuration Tenant {
  Import-DscResource -ModuleName Microsoft365DSC ${version ? `-ModuleVersion '${version}'` : ''}
  Node localhost {
    ${blocks}
  }
}
`;

export const text = (content: unknown) =>
  Input.ofBytes('source', typeof content === 'string' ? content : JSON.stringify(content));

export async function compared(a: string | Input, b: string | Input, options = {}) {
  const diagnostics = new Diagnostics();
  const { comparison } = await diff(a, b, { registry, diagnostics, ...options });
  const paths = comparison.changes.flatMap(({ change, properties }) =>
    change === 'changed' ? properties.map(({ path }) => path) : change,
  );
  return { ...comparison, paths, warnings: diagnostics.warnings.map(formatProblem) };
}
