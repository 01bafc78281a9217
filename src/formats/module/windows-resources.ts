// Windows has its own Service, Registry and more, under the names that its successor module uses too. They are read and
// compared as one type. A source that uses Windows' says so by having that module, and not the successor, in `moduleVersions`.
import { windowsModule } from '../../../resources/catalog/index.js';
import { sameName } from '../../model/canonical.js';
import { describeInstance, type ConfigurationDocument, type Instance } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import type { Plan, Step } from '../../model/plan.js';
import type { Diagnostics } from '../../model/problems.js';
import { TypeSchema } from '../../model/schema.js';
import { own, ownInAnyCase } from '../../model/values.js';

const { name: WINDOWS, successor: SUCCESSOR, version } = windowsModule;

/** What the compiler writes for a module that is used without a version. */
const ANY_VERSION = '0.0';

const factsOf = memoised(
  (type: string) => ownInAnyCase(windowsModule.types, type) as (typeof windowsModule.types)[string] | undefined,
);

/** The module of a type that Windows has, in a script with these imports. */
export function moduleOfWindowsType(type: string, imports: readonly string[]): string | undefined {
  const facts = factsOf(type);
  if (!facts) return undefined;
  return !facts.onlyHere && imports.some((name) => sameName(name, SUCCESSOR)) ? SUCCESSOR : WINDOWS;
}

/** Records whether a document's rows are Windows' own resources. */
export function withWindowsModule(document: ConfigurationDocument): ConfigurationDocument {
  const modules = new Set(document.rows.map(({ type, module }) => factsOf(type)?.className && module?.toLowerCase()));
  const versions = Object.entries(document.moduleVersions ?? {});
  const others = versions.filter(([name]) => !sameName(name, WINDOWS));
  if (modules.has(SUCCESSOR.toLowerCase()) && others.length < versions.length)
    return { ...document, moduleVersions: Object.fromEntries(others) };
  if (modules.has(SUCCESSOR.toLowerCase()) || !modules.has(WINDOWS.toLowerCase())) return document;
  return others.length < versions.length
    ? document
    : { ...document, moduleVersions: { ...document.moduleVersions, [WINDOWS]: ANY_VERSION } };
}

/** Why Windows' own resource cannot stand for this instance, if it cannot. */
function obstacleOf(instance: Instance): string | undefined {
  const facts = factsOf(instance.schema.name);
  if (!facts) return `Windows has no ${instance.schema.name}`;
  for (const [name, values] of Object.entries(facts.lacks ?? {})) {
    const value = own(instance.properties, name);
    if (value !== undefined && (values === true || values.includes(value as string)))
      return `Windows' own resource does not take the ${name} of ${describeInstance(instance)}`;
  }
  return undefined;
}

/** A plan whose types are Windows' own, where its source's were and they can do all that it asks. */
export function withWindowsResources(plan: Plan, diagnostics: Diagnostics): Plan {
  const { configuration, nodes, departures } = plan;
  const { moduleVersions = {} } = configuration;
  if (!ownInAnyCase(moduleVersions, WINDOWS) || ownInAnyCase(moduleVersions, SUCCESSOR)) return plan;
  const isShared = ({ schema }: Instance): boolean => sameName(schema.module.name, SUCCESSOR);
  const instances = nodes.flatMap(({ steps }) => steps.map(({ instance }) => instance));
  const obstacle = instances.filter(isShared).map(obstacleOf).find(Boolean);
  if (obstacle) {
    diagnostics.warn(
      `the source uses Windows' own resources (${WINDOWS}), but ${obstacle}; ` +
        `those of ${SUCCESSOR} are written in their place, and the servers need that module`,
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
        className: factsOf(name)?.className,
        module: { name: WINDOWS, version },
      }),
  );
  const instanceOf = memoised((instance: Instance) =>
    isShared(instance) ? { ...instance, schema: schemaOf(instance.schema) } : instance,
  );
  // Prerequisites come first, so this never recurses deeply.
  const stepOf: (step: Step) => Step = memoised((step: Step) => ({
    ...step,
    instance: instanceOf(step.instance),
    dependsOn: step.dependsOn.map(stepOf),
  }));
  return {
    ...plan,
    departures: departures && {
      ...departures,
      rewritten: new Map([...departures.rewritten].map(([written, state]) => [instanceOf(written), state])),
    },
    configuration: { ...configuration, instances: configuration.instances.map(instanceOf) },
    nodes: nodes.map((node) => ({ ...node, steps: node.steps.map(stepOf) })),
  };
}
