import { describeInstance } from '../../../model/configuration.js';
import { resourceId, type Plan, type Step } from '../../../model/plan.js';
import { RevdscError } from '../../../model/problems.js';
import { withSecretsAsked } from '../../../model/secrets/asking.js';
import { commentText, quote } from '../quote.js';
import { survey } from './survey.js';
import { ValueWriter, aligned, listOf, type Assignment } from './values.js';
import { accountsOf } from './variables.js';

/** Assignments as templates get them. */
export function assignmentModels(
  assignments: readonly Assignment[],
): { name: string; paddedName: string; value: string }[] {
  const width = Math.max(0, ...assignments.map(([name]) => name.length));
  return assignments.map(([name, value]) => ({ name, paddedName: name.padEnd(width), value }));
}

/** What instance.hbs is given. */
export class Block {
  readonly type: string;
  readonly name: string;
  readonly body: string;
  readonly #assignments: Assignment[];

  constructor({ instance, name, dependsOn }: Step, values: ValueWriter, indent: string) {
    try {
      const properties = values.asksForSecrets ? withSecretsAsked(instance) : instance.properties;
      this.#assignments = values.members(instance.schema, properties, indent);
    } catch (error) {
      throw error instanceof RevdscError ? new RevdscError(`${describeInstance(instance)}: ${error.message}`) : error;
    }
    if (dependsOn.length > 0) {
      this.#assignments.push([
        'DependsOn',
        listOf(
          dependsOn.map((step) => quote(resourceId(step))),
          indent,
        ),
      ]);
    }
    this.type = instance.schema.name;
    this.name = quote(name);
    this.body = aligned(this.#assignments, indent);
  }

  /** Made on demand, as the shipped template has no use for it. */
  get properties(): ReturnType<typeof assignmentModels> {
    return assignmentModels(this.#assignments);
  }
}

/** Instances as blocks to paste into a configuration, under a comment for each node where there are several. */
export function* blocksText(plan: Plan): Iterable<string> {
  const values = new ValueWriter(accountsOf(survey(plan)));
  let separator = '';
  for (const { node, steps } of plan.nodes) {
    if (plan.nodes.length > 1 && steps.length > 0) {
      yield `${separator}# Node ${commentText(node)}\n`;
      separator = '';
    }
    for (const step of steps) {
      const { type, name, body } = new Block(step, values, '    ');
      yield `${separator}${type} ${name}\n{\n${body}\n}\n`;
      separator = '\n';
    }
  }
}
