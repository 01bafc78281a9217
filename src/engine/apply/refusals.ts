// Refuses, before anything is changed, the changes that no `set` could make.
import type { Change } from '../../model/comparison.js';
import { describeInstance, type Configuration, type Instance } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { Normaliser } from '../../model/normalise.js';
import type { Diagnostics } from '../../model/problems.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { own, type Properties } from '../../model/values.js';
import type { IgnoreMatcher } from '../compare/ignore.js';
import { hasExpression, unresolvedRemovals } from '../drift/expressions.js';

const VERBS = { added: 'create', changed: 'update', removed: 'remove' } as const;

export function cannot(change: Change): string {
  return `cannot ${VERBS[change.change]} ${describeInstance((change.from ?? change.to)!)}`;
}

/** Why a dump cannot hold a property of the desired state. */
function objection({ schema, properties }: Instance, name: string, relaxed: boolean): string | undefined {
  const value = own(properties, name);
  if (hasExpression(value))
    return `${name} is an expression, which only PowerShell can work out; give its value or the script's --data`;
  if (!relaxed || value === undefined) return undefined;
  if (!schema.find(name)) return `the catalog's ${schema.name} has no ${name}; give the module with --module-path`;
  let found: string | undefined;
  const error = (path: string, message: string): void => {
    if (rootOf(path) === name) found ??= `${path} ${message}`;
  };
  new Normaliser('desired', { error, warn: error, kept: () => undefined }).row(schema, { [name]: value });
  return found;
}

/** A new instance gets its ignored and sign-in properties too. This drops those of them that a dump cannot hold. */
export function withoutUnstorable(
  desired: Configuration,
  ruleFor: IgnoreMatcher,
  diagnostics: Diagnostics,
): Configuration {
  const relaxed = desired.relaxed ?? false;
  const instances = desired.instances.map((instance) => {
    const { schema, key, node, properties } = instance;
    let kept: Properties | undefined;
    for (const name in properties) {
      if (!relaxed && typeof properties[name] !== 'object') continue;
      const { signIn, key: isKey } = schema.property(name);
      if (isKey || !(signIn || ruleFor(schema.name, key, name, node))) continue;
      const reason = objection(instance, name, relaxed);
      if (reason === undefined) continue;
      if (signIn) diagnostics.warnOnce(`sign-in ${name}`, `a sign-in property is not applied: ${reason}`);
      delete (kept ??= { ...properties })[name];
    }
    return kept ? { ...instance, properties: carrySecrets(properties, kept) } : instance;
  });
  return { ...desired, instances };
}

function* objections(change: Change, relaxed: boolean): Iterable<string> {
  const { from, to, type } = change;
  if (change.change === 'removed') {
    if (from!.builtIn) yield 'it is built in';
    return;
  }
  const { schema, properties, builtIn } = to!;
  if (schema.inferred) return yield `${type} is not in the catalog; give its module with --module-path`;
  const creating = change.change === 'added';
  for (const name of creating ? Object.keys(properties) : new Set(change.properties.map(({ path }) => rootOf(path)))) {
    const reason =
      !creating && schema.property(name).createOnly
        ? `${name} differs, and can be set only when the instance is created; remove the instance first`
        : objection(to!, name, relaxed);
    if (reason) yield schema.find(name)?.key ? reason : `${reason}, or use --ignore ${type}.${name}`;
  }
  for (const { name, key, required, values } of creating ? schema.properties : []) {
    const needed = key ? values?.length !== 1 : required && !builtIn;
    if (needed && properties[name] === undefined) yield `the desired state lacks ${name}, which is required`;
  }
}

/** Reports an error for each change that no `set` could make. `selected` is the desired state to be applied. */
export function refuseImpossible(changes: readonly Change[], selected: Configuration, diagnostics: Diagnostics): void {
  for (const change of changes) {
    for (const reason of objections(change, selected.relaxed ?? false))
      diagnostics.error(`${cannot(change)}: ${reason}`);
  }
  for (const instance of unresolvedRemovals(selected))
    diagnostics.error(`cannot remove ${describeInstance(instance)}: its key is an expression`);
}
