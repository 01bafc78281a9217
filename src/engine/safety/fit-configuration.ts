import { describeStep, describeSubject, stepFor, type Purpose } from '../../model/behaviour.js';
import { keyText } from '../../model/canonical.js';
import type { Configuration, Instance, NodeFacts } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import type { Departures } from '../../model/plan.js';
import type { Diagnostics } from '../../model/problems.js';
import { withhold } from '../../model/secrets/text.js';
import { defaultNodeFinder } from '../placement.js';
import { IN_A_CIRCLE, propertiesInCircles } from './circles.js';
import { NOTHING_CHANGED } from './conditions.js';
import { fitBlock, unknownDefaults } from './fit-block.js';

/** What is known of the server that runs an instance's block. */
export function serverFinder(configuration: Configuration): (instance: Instance) => NodeFacts | undefined {
  const defaultNodeOf = defaultNodeFinder(configuration);
  const named = new Map(configuration.nodes.map((node) => [node.name, node]));
  return ({ node, schema }) => named.get(node ?? defaultNodeOf(schema));
}

const SHARES_ITS_KEY = 'another object of the organization has its key, and a script can have only one of them';

/** An organization allows two objects with one name, which DSC does not compile. */
function isNamesake(previous: Instance | undefined, { schema, identity, node, properties }: Instance): boolean {
  if (!schema.traits.tenancy || schema.inferred || previous?.schema !== schema) return false;
  return previous.identity === identity && previous.node === node && !identical(previous.properties, properties);
}

function addsOnlyOptions(
  schema: Instance['schema'],
  block: Instance['properties'],
  fitted: Instance['properties'],
): boolean {
  if (fitted === block || Object.keys(block).some((name) => fitted[name] !== block[name])) return false;
  return Object.keys(fitted).every((name) => name in block || schema.property(name).option);
}

/**
 * Adjusts every block to what the real modules accept, and records where the script then departs from the true
 * state.
 */
export function fitConfiguration(
  configuration: Configuration,
  purpose: Purpose | undefined,
  diagnostics: Diagnostics,
  initialPassword = false,
): { configuration: Configuration; departures: Departures } {
  const departures: Departures = { rewritten: new Map(), omitted: [], remarks: [] };
  // A remediation's blocks were fitted while it was planned, as that takes both states.
  if (purpose === undefined || purpose === 'remediate') return { configuration, departures };
  // These were named when their source was read.
  for (const step of configuration.byHand ?? [])
    departures.remarks.push({ text: withhold(describeStep(step)), node: step.node ?? undefined });
  const serverOf = serverFinder(configuration);
  const circles = propertiesInCircles(configuration.instances);
  // Whoever wrote a script chose its options, such as Force, and an export of it must compile to the same values.
  const isOwnersScript = purpose === 'export' && configuration.relaxed && !configuration.collected;
  // A reader names a step by hand whose value stays in the instance, and once is enough.
  const named = new Set(diagnostics.warnings.map(({ message }) => /^by hand: set (.+?): /.exec(message)?.[1]));
  const remark = (text: string, node?: string, subject = ''): void => {
    if (!named.has(subject)) diagnostics.warn(text);
    departures.remarks.push({ text, node });
  };

  const instances: Instance[] = [];
  for (const instance of configuration.instances) {
    const { schema, properties: state } = instance;
    const server = serverOf(instance);
    if (isNamesake(instances.at(-1), instance)) {
      remark(describeStep(stepFor(instance, 'add', SHARES_ITS_KEY)), server?.name);
      departures.omitted.push({ instance, node: instance.node ?? server?.name });
      continue;
    }
    const inCircle = circles.get(instance);
    const block = inCircle
      ? Object.fromEntries(Object.entries(state).filter(([name]) => !inCircle.includes(name)))
      : state;
    for (const property of inCircle ?? [])
      remark(describeStep(stepFor(instance, 'add', IN_A_CIRCLE, property)), server?.name);

    const situation = {
      schema,
      purpose,
      action: 'declare',
      state,
      changed: NOTHING_CHANGED,
      node: server,
      initialPassword,
    } as const;
    const { properties: fitted, shortfalls } = fitBlock(block, situation);
    const properties = isOwnersScript && fitted && addsOnlyOptions(schema, block, fitted) ? block : fitted;
    for (const { property, reason, kind } of shortfalls) {
      const subject = describeSubject(stepFor(instance, 'add', reason, property));
      if (kind === 'kept')
        diagnostics.warnOnce(`${schema.name} ${property} ${reason}`, `${subject} is written, but ${reason}`);
      else if (kind !== 'empty')
        remark(`${purpose === 'onboard' ? 'not managed' : 'left out'}: ${subject}: ${reason}`, server?.name, subject);
    }
    if (!properties) {
      departures.omitted.push({ instance, node: instance.node ?? server?.name });
      continue;
    }

    for (const [name, value] of purpose === 'onboard' && !configuration.relaxed
      ? unknownDefaults(schema, properties)
      : []) {
      if (name in state) continue;
      const subject = describeSubject(stepFor(instance, 'add', '', name));
      const message = `the source does not tell ${subject}, and the module takes it to be ${keyText(value)}`;
      diagnostics.warnOnce(`${schema.name} ${name} default`, message);
    }
    const written = properties === state ? instance : { ...instance, properties };
    if (written !== instance) departures.rewritten.set(written, state);
    instances.push(written);
  }
  return { configuration: { ...configuration, instances }, departures };
}
