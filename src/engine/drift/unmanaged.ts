import { isAbsent, type Configuration } from '../../model/configuration.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { pairInstances } from '../compare/pairs.js';
import { Scope, SourceCoverage, type ScopeOptions } from '../compare/scope.js';

/** How many instances a strict test would report because the desired state does not name them. */
export function countUnmanaged(current: Configuration, desired: Configuration, rules: ScopeOptions): number {
  const [scope, coverage] = [new Scope(rules), new SourceCoverage(desired, [current, desired])];
  let count = 0;
  for (const row of pairInstances([current, desired], true)) {
    const [found, named] = row;
    if (named || !found || found.builtIn || isUnmodelled(found) || isAbsent(found) || scope.hides(row)) continue;
    if (coverage.whyMissing(found)?.cause !== 'left-out') count++;
  }
  return count;
}
