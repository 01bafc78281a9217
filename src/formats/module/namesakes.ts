// Two modules may have one resource, under one name or under a former and a present one. revdsc reads and compares them
// as one type, and writes each instance for the module that its source used.
import type { Instance } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import type { Plan, Step } from '../../model/plan.js';
import type { TypeSchema } from '../../model/schema.js';
import { carrySecrets } from '../../model/secrets/held.js';
import type { Properties } from '../../model/values.js';

/** The properties of `present`, under the names that `namesake` has for them. */
function renamed(properties: Readonly<Properties>, present: TypeSchema, namesake: TypeSchema): Readonly<Properties> {
  const nameOf = (name: string): string =>
    [name, ...(present.find(name)?.formerNames ?? [])].map((one) => namesake.find(one)?.name).find(Boolean) ?? name;
  if (Object.keys(properties).every((name) => nameOf(name) === name)) return properties;
  const entries = Object.entries(properties).map(([name, value]) => [nameOf(name), value]);
  return carrySecrets(properties, Object.fromEntries(entries) as Properties);
}

/** The same plan, in which each instance that `schemaOf` answers for is of that type. */
export function withNamesakes(plan: Plan, schemaOf: (instance: Instance) => TypeSchema | undefined): Plan {
  const { configuration, nodes, departures } = plan;
  if (!configuration.instances.some(schemaOf)) return plan;
  const instanceOf = memoised((instance: Instance): Instance => {
    const schema = schemaOf(instance);
    return schema
      ? { ...instance, schema, properties: renamed(instance.properties, instance.schema, schema) }
      : instance;
  });
  // Prerequisites come first, so this never recurses deeply.
  const stepOf: (step: Step) => Step = memoised((step: Step) => ({
    ...step,
    instance: instanceOf(step.instance),
    dependsOn: step.dependsOn.map(stepOf),
  }));
  const rewritten = [...(departures?.rewritten ?? [])].map(([before, state]) => {
    const after = instanceOf(before);
    return [after, after === before ? state : renamed(state, before.schema, after.schema)] as const;
  });
  return {
    ...plan,
    departures: departures && { ...departures, rewritten: new Map(rewritten) },
    configuration: { ...configuration, instances: configuration.instances.map(instanceOf) },
    nodes: nodes.map((node) => ({ ...node, steps: node.steps.map(stepOf) })),
  };
}

/** The type that an instance's script or MOF used, where that is another module's namesake of its schema. */
export function sourceSchemaOf(instance: Instance & { sourceSchema?: TypeSchema }): TypeSchema | undefined {
  return instance.sourceSchema;
}
