import { RevdscError, removeItem, type Context } from '../../../../src/kit.js';
import { fold, reindex } from '../content/lookup.js';
import { ensureWeb } from '../../model/holders.js';
import { farmOf, farmSection, type ActiveFeature, type FeatureDefinition } from '../../model/index.js';
import { dependantsOf, markActive, markInactive, planActivation, type Activation } from './dependencies.js';
import { misplacedElements } from './definition-checks.js';
import { provision, repairInherits, withdraw, type Provisioning } from './provision.js';
import { allScopes, describeScope, findActive, findDefinition, requireScope } from './scopes.js';

// Each operation changes the dump and returns a line for each thing that it did. After an error the dump is not to be kept.

function requireDefinition(nameOrId: string, context: Context): FeatureDefinition {
  const definition = findDefinition(nameOrId, context);
  if (!definition) throw new RevdscError(`the feature ${nameOrId} is not installed; install it first`);
  return definition;
}

function noteReceiver({ name, receiverClass }: FeatureDefinition, context: Context): void {
  if (receiverClass) context.warn(`the receiver of ${name}, ${receiverClass}, is code that revdsc does not run`);
}

function jobFor({ definition, scope }: Activation, context: Context, force?: boolean): Provisioning | undefined {
  if (scope.kind !== 'Site' && scope.kind !== 'Web') return undefined;
  return { definition, place: ensureWeb(scope.url, context), context, force };
}

export function installFeature(context: Context, definition: FeatureDefinition, { force = false } = {}): string[] {
  const { id, name, scope, missingFiles = [] } = definition;
  if (definition.standIn) throw new RevdscError('an element manifest cannot be installed without its feature.xml');
  if (missingFiles.length > 0)
    throw new RevdscError(`${name} refers to files that it lacks: ${missingFiles.join(', ')}`);
  const misplaced = misplacedElements(definition);
  if (misplaced.length > 0)
    throw new RevdscError(`${name} has the scope ${scope}, which cannot have ${misplaced.join(', ')}`);
  const namesake = findDefinition(name, context);
  if (namesake && fold(namesake.id) !== fold(id))
    throw new RevdscError(`another feature, ${namesake.id}, is named ${name}`);

  const installed = (context.ensure(farmSection).featureDefinitions ??= []);
  const existing = findDefinition(id, context);
  if (existing && JSON.stringify(existing) === JSON.stringify(definition)) return [];
  if (existing && !force) throw new RevdscError(`${existing.name} is installed already; use --force to replace it`);
  if (existing && existing.scope !== scope) requireInactive(existing, 'its scope cannot change', context);
  installed[existing ? installed.indexOf(existing) : installed.length] = structuredClone(definition);
  reindex(installed, context);
  noteReceiver(definition, context);
  return [`${existing ? 'replaced' : 'installed'} feature ${name}`];
}

function requireInactive({ id, name }: FeatureDefinition, consequence: string, context: Context): void {
  for (const scope of allScopes(context)) {
    if (findActive(scope, id, context))
      throw new RevdscError(`${name} is active on ${describeScope(scope)}, so ${consequence}`);
  }
}

function namelessActivations(context: Context): Map<string, ActiveFeature[]> {
  const byId = new Map<string, ActiveFeature[]>();
  for (const { holder } of allScopes(context)) {
    for (const active of holder.features?.filter(({ name }) => name === undefined) ?? []) {
      const id = fold(active.id ?? '');
      if (!byId.get(id)?.push(active)) byId.set(id, [active]);
    }
  }
  return byId;
}

/** Takes a definition off the farm. Where it is still active, the activation stays behind under its ID and name. */
export function removeDefinition(definition: FeatureDefinition, context: Context): void {
  for (const active of context.cached(namelessActivations).get(fold(definition.id)) ?? [])
    active.name ??= definition.name;
  removeItem(farmOf(context)!.featureDefinitions, definition);
}

export function uninstallFeature(context: Context, nameOrId: string, { force = false } = {}): string[] {
  const definition = requireDefinition(nameOrId, context);
  if (!force) requireInactive(definition, 'deactivate it first, or use --force', context);
  removeDefinition(definition, context);
  noteReceiver(definition, context);
  return [`uninstalled feature ${definition.name}`];
}

export interface ActivateOptions {
  /** Of the web application, site collection or web. A farm feature needs none. */
  url?: string;
  /** Provision again where it is active, overwrite columns and content types, and pass over unknown dependencies. */
  force?: boolean;
  /** Copy onto the installed content types what Inherits="TRUE" makes activation ignore. */
  repairInherits?: boolean;
}

export function activateFeature(context: Context, nameOrId: string, options: ActivateOptions = {}): string[] {
  const { url, force = false, repairInherits: repair = false } = options;
  const definition = requireDefinition(nameOrId, context);
  const target = { definition, scope: requireScope(definition, url, context) };
  if (findActive(target.scope, definition.id, context) && !force) {
    const job = repair ? jobFor(target, context) : undefined;
    return job ? [...repairInherits(job)] : [];
  }
  return planActivation(target, { visible: false, unknown: force }, context).flatMap((step) => {
    const job = jobFor(step, context, force);
    const lines = job ? [...provision(job, repair)] : [];
    const again = findActive(step.scope, step.definition.id, context);
    if (!again) markActive(step);
    noteReceiver(step.definition, context);
    return [`activated ${step.definition.name} on ${describeScope(step.scope)}${again ? ' again' : ''}`, ...lines];
  });
}

export function deactivateFeature(
  context: Context,
  nameOrId: string,
  options: Omit<ActivateOptions, 'repairInherits'> = {},
): string[] {
  const definition = requireDefinition(nameOrId, context);
  const target = { definition, scope: requireScope(definition, options.url, context) };
  if (!findActive(target.scope, definition.id, context)) return [];
  const [dependant] = options.force ? [] : dependantsOf(target, context);
  if (dependant) {
    const other = `${dependant.definition.name} on ${describeScope(dependant.scope)}`;
    throw new RevdscError(`${other} depends on ${definition.name}; deactivate that first, or use --force`);
  }
  return markInactive(target, context).flatMap((step) => {
    const job = jobFor(step, context);
    noteReceiver(step.definition, context);
    return [`deactivated ${step.definition.name} on ${describeScope(step.scope)}`, ...(job ? withdraw(job) : [])];
  });
}
