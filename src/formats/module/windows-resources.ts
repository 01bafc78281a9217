// Windows has resources of its own, under the names that its successor module uses too. They are read and
// compared as one type. A source that uses Windows' says so by having that module, and not the successor, in `moduleVersions`.
import { sameName } from '../../model/canonical.js';
import { describeInstance, type ConfigurationDocument, type Instance } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import type { Plan } from '../../model/plan.js';
import type { Diagnostics } from '../../model/problems.js';
import { TypeSchema } from '../../model/schema.js';
import { own, ownInAnyCase } from '../../model/values.js';
import type { CatalogParts, WindowsModule } from '../../platform/catalog.js';
import { withNamesakes } from './namesakes.js';
import { WINDOWS_MODULE } from './versions.js';

/** What the compiler writes for a module that is used without a version. */
const ANY_VERSION = '0.0';

type Facts = WindowsModule['types'][string];

export function windowsModuleOf(platforms: readonly CatalogParts[] = []): WindowsModule | undefined {
  return platforms.find(({ windowsModule }) => windowsModule)?.windowsModule;
}

function factsOf({ types }: WindowsModule, type: string): Facts | undefined {
  return ownInAnyCase(types, type) as Facts | undefined;
}

/** The module of a type that Windows has, in a script with these imports. */
export function moduleOfWindowsType(
  type: string,
  imports: readonly string[],
  windows: WindowsModule | undefined,
): string | undefined {
  const facts = windows && factsOf(windows, type);
  if (!facts) return undefined;
  return !facts.onlyHere && imports.some((name) => sameName(name, windows.successor))
    ? windows.successor
    : WINDOWS_MODULE;
}

/** Records whether a document's rows are Windows' own resources. */
export function withWindowsModule(
  document: ConfigurationDocument,
  windows: WindowsModule | undefined,
): ConfigurationDocument {
  if (!windows) return document;
  const isShared = memoised((type: string) => {
    const facts = factsOf(windows, type);
    return facts !== undefined && !facts.onlyHere;
  });
  const modules = new Set(document.rows.map(({ type, module }) => isShared(type) && module?.toLowerCase()));
  const versions = Object.entries(document.moduleVersions ?? {});
  const others = versions.filter(([name]) => !sameName(name, WINDOWS_MODULE));
  if (modules.has(windows.successor.toLowerCase()) && others.length < versions.length)
    return { ...document, moduleVersions: Object.fromEntries(others) };
  if (modules.has(windows.successor.toLowerCase()) || !modules.has(WINDOWS_MODULE.toLowerCase())) return document;
  return others.length < versions.length
    ? document
    : { ...document, moduleVersions: { ...document.moduleVersions, [WINDOWS_MODULE]: ANY_VERSION } };
}

/** Why Windows' own resource cannot stand for this instance, if it cannot. */
function obstacleOf(instance: Instance, windows: WindowsModule): string | undefined {
  const facts = factsOf(windows, instance.schema.name);
  if (!facts) return `Windows has no ${instance.schema.name}`;
  for (const [name, values] of Object.entries(facts.lacks ?? {})) {
    const value = own(instance.properties, name);
    if (value !== undefined && (values === true || values.includes(value as string)))
      return `Windows' own resource does not take the ${name} of ${describeInstance(instance)}`;
  }
  return undefined;
}

/** A plan whose types are Windows' own, where its source's were and they can do all that it asks. */
export function withWindowsResources(plan: Plan, windows: WindowsModule | undefined, diagnostics: Diagnostics): Plan {
  if (!windows) return plan;
  const { configuration, nodes } = plan;
  const { moduleVersions = {} } = configuration;
  if (!ownInAnyCase(moduleVersions, WINDOWS_MODULE) || ownInAnyCase(moduleVersions, windows.successor)) return plan;
  const isShared = ({ schema }: Instance): boolean => sameName(schema.module.name, windows.successor);
  const instances = nodes.flatMap(({ steps }) => steps.map(({ instance }) => instance));
  const obstacle = instances
    .filter(isShared)
    .map((instance) => obstacleOf(instance, windows))
    .find(Boolean);
  if (obstacle) {
    diagnostics.warn(
      `the source uses Windows' own resources (${WINDOWS_MODULE}), but ${obstacle}; ` +
        `those of ${windows.successor} are written in their place, and the servers need that module`,
    );
    return plan;
  }

  const schemaOf = memoised(
    ({ name, properties, traits, inferred }: TypeSchema) =>
      new TypeSchema({
        name,
        properties,
        traits,
        inferred,
        className: factsOf(windows, name)?.className,
        module: { name: WINDOWS_MODULE, version: windows.version },
      }),
  );
  return withNamesakes(plan, (instance) => (isShared(instance) ? schemaOf(instance.schema) : undefined));
}
