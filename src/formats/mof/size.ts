import type { NodePlan, Plan } from '../../model/plan.js';
import type { Diagnostics } from '../../model/problems.js';
import type { ClassSchema } from '../../model/schema.js';
import { isNested, type Properties, type Value } from '../../model/values.js';

/** The default of WinRM's MaxEnvelopeSizekb, which a pushed MOF must fit. */
const DEFAULT_ENVELOPE_KB = 500;

// The characters around each part of a MOF, such as `instance of ... as $...1ref` and its braces.
const AROUND_INSTANCE = 30;
const AROUND_PROPERTY = 9;
const AROUND_ITEM = 10;
const AROUND_RESOURCE = 105;
/** A password is an instance of its own. */
const CREDENTIAL = 150;
/** The compiler adds the script's path and line to each resource. */
const SOURCE_INFO = 70;

function lengthOf(value: Value): number {
  if (typeof value !== 'object') return String(value).length + (typeof value === 'string' ? 2 : 0);
  if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + lengthOf(item) + AROUND_ITEM, 0);
  return isNested(value) ? AROUND_INSTANCE + 2 * value.$class.length + membersLength(value) : CREDENTIAL;
}

function membersLength(properties: Readonly<Properties>, schema?: ClassSchema): number {
  let length = 0;
  for (const name in properties)
    if (!schema?.find(name)?.readOnly) length += AROUND_PROPERTY + name.length + lengthOf(properties[name]!);
  return length;
}

/** So many resources of a large node stand for all of them. */
const SAMPLE = 5000;

/** About how many bytes a node's MOF has. What Windows has `compiled` from a script is UTF-16, and so twice as large. */
export function estimatedMofBytes({ steps }: NodePlan, compiled: boolean): number {
  let length = 0;
  const stride = Math.ceil(steps.length / SAMPLE);
  for (let at = 0; at < steps.length; at += stride) {
    const { instance, name, dependsOn } = steps[at]!;
    const { schema, properties } = instance;
    length += AROUND_INSTANCE + AROUND_RESOURCE + 2 * schema.className.length + schema.module.name.length;
    length += schema.name.length + name.length + membersLength(properties, schema);
    for (const step of dependsOn) length += 2 * AROUND_ITEM + step.instance.schema.name.length + step.name.length;
  }
  length *= stride;
  return compiled ? 2 * (length + SOURCE_INFO * steps.length) : length;
}

export function warnOfLargeMofs({ nodes }: Plan, compiled: boolean, diagnostics: Diagnostics): void {
  const large = nodes
    .map((plan) => ({ node: plan.node, size: Math.ceil(estimatedMofBytes(plan, compiled) / 1024) }))
    .filter(({ size }) => size > DEFAULT_ENVELOPE_KB);
  if (large.length === 0) return;
  // Room for the message around the MOF, and for saving a UTF-8 one as UTF-16.
  const enough = 2 ** Math.ceil(Math.log2(Math.max(...large.map(({ size }) => size)) * (compiled ? 2 : 4)));
  diagnostics.warn(
    `WinRM takes a MOF of up to ${DEFAULT_ENVELOPE_KB} KB by default, and that of ` +
      `${large.map(({ node, size }) => `${node} will have about ${size} KB`).join(', that of ')}. ` +
      `Raise the limit there first: Set-Item WSMan:\\localhost\\MaxEnvelopeSizekb ${enough}`,
  );
}
