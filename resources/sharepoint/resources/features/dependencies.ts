import { RevdscError, type Context } from '../../../../src/kit.js';
import { fold } from '../content/lookup.js';
import { FEATURE_SCOPES, type FeatureDefinition } from '../../model/index.js';
import {
  allScopes,
  definitionOf,
  describeScope,
  findActive,
  findDefinition,
  scopeAround,
  type Scope,
} from './scopes.js';

export interface Activation {
  definition: FeatureDefinition;
  scope: Scope;
}

export function isNarrower(needed: FeatureDefinition, dependant: FeatureDefinition): boolean {
  return FEATURE_SCOPES.indexOf(needed.scope) > FEATURE_SCOPES.indexOf(dependant.scope);
}

export function isHiddenElsewhere(needed: FeatureDefinition, dependant: FeatureDefinition): boolean {
  return needed.hidden === true && needed.scope !== dependant.scope;
}

export function isOlder(version: string | undefined, minimum: string | undefined): boolean {
  const [has, needs] = [version, minimum].map((text) => (text ?? '').split('.').map(Number)) as [number[], number[]];
  const differences = [0, 1, 2, 3].map((at) => (has[at] ?? 0) - (needs[at] ?? 0));
  return (differences.find(Boolean) ?? 0) < 0;
}

/** Whether a feature is active in a scope or one around it, whether or not the dump has its definition. */
export function isActiveAround(scope: Scope, id: string, context: Context): boolean {
  return FEATURE_SCOPES.slice(0, FEATURE_SCOPES.indexOf(scope.kind) + 1).some((kind) => {
    const around = scopeAround(scope, kind, context);
    return around && findActive(around, id, context);
  });
}

export interface DependencyPolicy {
  /** Activate visible dependencies too, which SharePoint wants active already. */
  visible: boolean;
  /** Pass over dependencies that the dump has no definition of. */
  unknown: boolean;
}

/** What must be activated for a feature to be, in order and with the feature last. Changes nothing. */
export function planActivation(target: Activation, policy: DependencyPolicy, context: Context): Activation[] {
  const plan: Activation[] = [];
  const visit = ({ definition, scope }: Activation, path: FeatureDefinition[]): void => {
    const refuse = (reason: string): RevdscError => new RevdscError(`${definition.name} depends on ${reason}`);
    for (const { id, minimumVersion } of definition.dependencies ?? []) {
      const needed = findDefinition(id, context);
      if (!needed) {
        if (policy.unknown || isActiveAround(scope, id, context)) continue;
        throw refuse(`the feature ${id}, which is not installed`);
      }
      if (isNarrower(needed, definition)) throw refuse(`${needed.name}, whose scope ${needed.scope} is narrower`);
      if (isHiddenElsewhere(needed, definition)) throw refuse(`${needed.name}, which is hidden and has another scope`);
      const around = scopeAround(scope, needed.scope, context);
      const active = around && findActive(around, id, context);
      if (isOlder(active?.version ?? needed.version, minimumVersion) && !policy.unknown)
        throw refuse(`version ${minimumVersion} or later of ${needed.name}`);
      if (!around || active || plan.some((step) => step.definition === needed)) continue;
      if (needed === definition || path.includes(needed)) throw refuse(`${needed.name}, which depends on it in turn`);
      if (!needed.hidden && !policy.visible)
        throw refuse(`${needed.name}; activate that on ${describeScope(around)} first`);
      visit({ definition: needed, scope: around }, [...path, definition]);
    }
    plan.push({ definition, scope });
  };
  visit(target, []);
  return plan;
}

const dependsOn = (dependant: FeatureDefinition | undefined, { id }: FeatureDefinition): boolean =>
  dependant?.dependencies?.some((dependency) => fold(dependency.id) === fold(id)) ?? false;

/** The active features that need this one, in its scope or those inside it. */
export function* dependantsOf({ definition, scope }: Activation, context: Context): Iterable<Activation> {
  // Nothing may depend on a hidden feature from another scope, and no scope lies inside a web.
  for (const inner of definition.hidden || scope.kind === 'Web' ? [scope] : allScopes(context)) {
    for (const active of inner.holder.features ?? []) {
      const dependant = definitionOf(active, context);
      if (dependsOn(dependant, definition) && scopeAround(inner, scope.kind, context)?.holder === scope.holder)
        yield { definition: dependant!, scope: inner };
    }
  }
}

/** Marks a feature as active. What it provisions is not touched. */
export function markActive({ definition: { id, name, version }, scope }: Activation): void {
  (scope.holder.features ??= []).push({ id, name, ...(version && { version }) });
}

/** Marks a feature as not active, and each hidden one of which it was the last dependant. Returns them all. */
export function markInactive({ definition, scope }: Activation, context: Context): Activation[] {
  const active = findActive(scope, definition.id, context);
  scope.holder.features = scope.holder.features!.filter((other) => other !== active);
  const gone = [{ definition, scope }];
  for (const { id } of definition.dependencies ?? []) {
    const needed = findDefinition(id, context);
    if (!needed?.hidden || !findActive(scope, id, context)) continue;
    const [other] = dependantsOf({ definition: needed, scope }, context);
    if (!other) gone.push(...markInactive({ definition: needed, scope }, context));
  }
  return gone;
}
