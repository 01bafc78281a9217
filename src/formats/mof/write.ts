import { BYTE_ORDER_MARK } from '../../io/encode.js';
import { nodeFileName } from '../../io/file-names.js';
import type { OutputFile } from '../../io/output.js';
import { describeInstance } from '../../model/configuration.js';
import { resourceId, type NodePlan, type Plan, type Step } from '../../model/plan.js';
import type { Diagnostics } from '../../model/problems.js';
import { nestedSchema, type ClassSchema, type ModuleInfo, type PropertySchema } from '../../model/schema.js';
import type { NestedInstance, Properties, Scalar, Value } from '../../model/values.js';
import { pinnedVersion } from '../module/versions.js';
import { provenanceTrailer } from '../provenance.js';
import { fillerOf } from '../script/write/values.js';
import { MofCheck } from './check.js';
import { mofScalar, mofString } from './literals.js';

export interface MofOptions {
  /** Also write `<node>.meta.mof`, with these settings for the Local Configuration Manager. */
  lcm?: { mode?: string; frequencyMinutes?: number };
  diagnostics?: Diagnostics;
}

/** Writes instances, each after those that it embeds. */
class InstanceWriter {
  readonly #counts = new Map<string, number>();
  #text = '';

  /** Returns the instance's alias. `first` and `last` are lines around its properties. */
  write(className: string, schema: ClassSchema, properties: Readonly<Properties>, first = '', last = ''): string {
    let lines = first;
    for (const name in properties) {
      if (name === '$class') continue;
      const property = schema.property(name);
      if (!property.readOnly) lines += `    ${name} = ${this.#value(properties[name]!, property)};\n`;
    }
    // DSC's parser refuses an instance with no properties.
    const filler = lines === '' && (fillerOf(schema) ?? schema.properties.find(({ readOnly }) => !readOnly));
    if (filler) lines = `    ${filler.name} = NULL;\n`;
    const count = (this.#counts.get(className) ?? 0) + 1;
    this.#counts.set(className, count);
    // Without the underscore, the 11th Class and the first Class1 would share an alias.
    const alias = `$${className}${/\d$/.test(className) ? '_' : ''}${count}ref`;
    this.#text += `instance of ${className} as ${alias}\n{\n${lines}${last}};\n\n`;
    return alias;
  }

  #value(value: Value, property: PropertySchema): string {
    if (typeof value !== 'object') return mofScalar(value as Scalar, property.type);
    if (Array.isArray(value)) return list(value.map((item) => this.#value(item, property)));
    const nested = value as NestedInstance;
    return this.write(nested.$class, nestedSchema(property, nested.$class), nested);
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

function list(items: string[]): string {
  return items.length < 2 ? `{${items.join('')}}` : `{\n        ${items.join(',\n        ')}\n    }`;
}

function header(node: string): string {
  return `/*\n@TargetNode='${node}'\n@GeneratedBy=revdsc\n*/\n\n`;
}

function summary(name: string, additional: string[]): string {
  return `instance of OMI_ConfigurationDocument
{
    Version = "2.0.0";
    MinimumCompatibleVersion = "1.0.0";
    CompatibleVersionAdditionalProperties = ${list(additional.map(mofString))};
    Name = ${mofString(name)};
};
`;
}

function* documentText(plan: Plan, { node, steps }: NodePlan, name: string, mark: string): Iterable<string> {
  const moduleLines = new Map<ModuleInfo, string>();
  const linesOf = (module: ModuleInfo): string => {
    const lines =
      `    ModuleName = ${mofString(module.name)};\n` +
      `    ModuleVersion = ${mofString(pinnedVersion(plan.configuration, module))};\n` +
      `    ConfigurationName = ${mofString(name)};\n`;
    moduleLines.set(module, lines);
    return lines;
  };

  const writer = new InstanceWriter();
  yield mark + header(node);
  for (const step of steps) {
    const { schema, properties } = step.instance;
    const needs = step.dependsOn.map((earlier) => mofString(resourceId(earlier)));
    const first = `    ResourceID = ${mofString(resourceId(step))};\n`;
    const last =
      (needs.length > 0 ? `    DependsOn = ${list(needs)};\n` : '') +
      (moduleLines.get(schema.module) ?? linesOf(schema.module));
    writer.write(schema.className, schema, properties, first, last);
    yield writer.take();
  }
  yield `${summary(name, ['Omi_BaseResource:ConfigurationName'])}\n${provenanceTrailer(plan, '//', { node })}`;
}

function metaText(node: string, name: string, { mode, frequencyMinutes }: NonNullable<MofOptions['lcm']>): string {
  return (
    `${header(node)}instance of MSFT_DSCMetaConfiguration as $MSFT_DSCMetaConfiguration1ref\n{\n` +
    (mode === undefined ? '' : `    ConfigurationMode = ${mofString(mode)};\n`) +
    (frequencyMinutes === undefined ? '' : `    ConfigurationModeFrequencyMins = ${frequencyMinutes};\n`) +
    `};\n\n${summary(name, [])}`
  );
}

/** A MOF cannot ask for an account to run as, so it goes without the one that a script would ask for. */
function withoutAskedAccounts(plan: Plan, diagnostics: Diagnostics | undefined): Plan {
  const { departures } = plan;
  const rewritten = new Map(departures?.rewritten);
  const without = (step: Step): Step => {
    const { schema, properties } = step.instance;
    const source = rewritten.get(step.instance);
    if (!source || !schema.traits.runAs || source.PsDscRunAsCredential !== undefined) return step;
    const message = `the MOF has no PsDscRunAsCredential for ${describeInstance(step.instance)}, and ${schema.traits.runAs.reason}`;
    diagnostics?.warnOnce('MOF run as', `${message}; use --format ps1, whose script asks for one`);
    const { PsDscRunAsCredential: _asked, ...rest } = properties;
    const instance = { ...step.instance, properties: rest };
    rewritten.set(instance, source);
    return { ...step, instance };
  };
  const nodes = plan.nodes.map(({ node, steps }) => ({ node, steps: steps.map(without) }));
  return { ...plan, nodes, departures: departures && { ...departures, rewritten } };
}

/** `<node>.mof` for each node, as PowerShell would compile it. Throws if a value needs a password or is an expression. */
export function mofFiles(source: Plan, name: string, { lcm, diagnostics }: MofOptions = {}): OutputFile[] {
  const plan = withoutAskedAccounts(source, diagnostics);
  const check = new MofCheck();
  const beyondAscii = plan.nodes.filter((node) => check.inspect(node));
  check.throwIfFailed();
  return plan.nodes.flatMap((nodePlan) => {
    const { node } = nodePlan;
    const path = `${nodeFileName(node, 'MOF')}.mof`;
    const marked = beyondAscii.includes(nodePlan);
    if (marked) {
      diagnostics?.warnOnce(
        'MOF encoding',
        `${path} has letters beyond ASCII, in UTF-8. Before Windows applies it, save it as UTF-16, as its own compiler does: ` +
          '(Get-Content <file>) | Set-Content <file> -Encoding Unicode',
      );
    }
    const content = {
      [Symbol.iterator]: () => documentText(plan, nodePlan, name, marked ? BYTE_ORDER_MARK : '')[Symbol.iterator](),
    };
    return [{ path, content }, ...(lcm ? [{ path: `${node}.meta.mof`, content: metaText(node, name, lcm) }] : [])];
  });
}
