import type { Check } from '../../../../src/kit.js';
import { allWebs, farmOf, joinUrl } from '../../model/index.js';
import { isActiveAround, isNarrower, isOlder } from './dependencies.js';
import { allScopes, definitionOf, describeScope, findActive, findDefinition, scopeAround, scopeAt } from './scopes.js';

const inactiveDependencies: Check = {
  id: 'feature-dependency-inactive',
  severity: 'error',
  title: 'An active feature depends on one that is not active',
  advice: 'Activate or upgrade the feature that it depends on.',
  *run(context) {
    for (const scope of allScopes(context)) {
      for (const active of scope.holder.features ?? []) {
        const definition = definitionOf(active, context);
        for (const { id, minimumVersion } of definition?.dependencies ?? []) {
          const needed = findDefinition(id, context);
          const around = needed && !isNarrower(needed, definition!) && scopeAround(scope, needed.scope, context);
          if (!around || !around.holder.features) continue;
          const found = findActive(around, id, context);
          const version = found?.version ?? needed.version;
          if (found && !isOlder(version, minimumVersion)) continue;
          const message = found
            ? `depends on version ${minimumVersion} of ${needed.name}, but ${version ?? '0.0.0.0'} is active`
            : `depends on ${needed.name}, which is not active on ${describeScope(around)}`;
          yield { subject: `${describeScope(scope)} ${definition!.name}`, message, source: active };
        }
      }
    }
  },
};

const wrongScopes: Check = {
  id: 'feature-active-in-wrong-scope',
  severity: 'error',
  title: 'A feature is active in a scope other than that of its definition',
  advice:
    'Its scope was changed while it was active. Deactivate it by its ID with -Force, then activate it in its new scope.',
  *run(context) {
    for (const scope of allScopes(context)) {
      for (const active of scope.holder.features ?? []) {
        const definition = definitionOf(active, context);
        if (!definition || definition.scope === scope.kind) continue;
        const message = `is active in the scope ${scope.kind}, but its definition has ${definition.scope}`;
        yield { subject: `${describeScope(scope)} ${definition.name}`, message, source: active };
      }
    }
  },
};

const leftFiles: Check = {
  id: 'feature-file-left-behind',
  severity: 'info',
  title: 'A file stayed after its feature was deactivated',
  advice: 'Deactivation removes no files. Delete it if it is no longer needed.',
  *run(context) {
    for (const { site, web } of allWebs(farmOf(context))) {
      for (const file of site.features && web.features ? (web.files ?? []) : []) {
        const [feature = ''] = file.source?.split(/[\\/]/) ?? [];
        const definition = findDefinition(feature, context);
        if (!definition || isActiveAround(scopeAt('Web', web.url, context)!, definition.id, context)) continue;
        yield {
          subject: joinUrl(web.url, file.url),
          message: `came with ${feature}, which is not active`,
          source: file,
        };
      }
    }
  },
};

export const activationChecks = [inactiveDependencies, wrongScopes, leftFiles];
