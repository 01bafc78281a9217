// Packages for Azure machine configuration, laid out as New-GuestConfigurationPackage does it.
import { Input } from '../../io/input.js';
import { batches, type OutputFile } from '../../io/output.js';
import { sameName } from '../../model/canonical.js';
import { describeInstance } from '../../model/configuration.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { NodePlan, Plan } from '../../model/plan.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { ownInAnyCase } from '../../model/values.js';
import type { CatalogParts } from '../../platform/catalog.js';
import { zipBytes } from '../archive/zip.js';
import type { ModuleFolder } from '../module/read-module.js';
import { compareVersions } from '../../model/versions.js';
import { WINDOWS_MODULE, sourceVersion } from '../module/versions.js';
import { windowsModuleOf } from '../module/windows-resources.js';
import { mofFiles } from '../mof/write.js';
import { filesOf, installedModules, meets, requirementsOf, type Requirement } from './modules.js';

const MEGABYTE = 1024 * 1024;
const MAX_UNPACKED = 100 * MEGABYTE;
const METACONFIG = `${JSON.stringify({ Type: 'Audit', Version: '1.0.0' }, undefined, 2)}\n`;

export interface GuestOptions {
  modulePaths?: readonly string[];
  platforms: readonly CatalogParts[];
  diagnostics: Diagnostics;
}

function warnOfInterruptions({ nodes }: Plan, { platforms, diagnostics }: GuestOptions): void {
  const effectOf = memoised((type: string) =>
    platforms.map(({ interruptions = {} }) => ownInAnyCase(interruptions, type) as string | undefined).find(Boolean),
  );
  for (const { instance } of nodes.flatMap(({ steps }) => steps)) {
    const effect = effectOf(instance.schema.name);
    if (effect)
      diagnostics.warn(`${describeInstance(instance)} ${effect}, which Azure machine configuration does not do`);
  }
}

function describeRequirement({ name, least, most, by }: Requirement): string {
  const versions =
    least && least === most ? ` ${least}` : `${least ? ` from ${least}` : ''}${most ? ` up to ${most}` : ''}`;
  return `the module ${name}${versions}${by ? `, which ${by} requires,` : ''}`;
}

/** The modules that a node uses and all that they require. What is wrong goes into `faults`. */
function modulesFor(
  { steps }: NodePlan,
  installed: readonly ModuleFolder[],
  { platforms }: GuestOptions,
  faults: Set<string>,
): ModuleFolder[] {
  const used = groupBy(new Set(steps.map(({ instance }) => instance.schema)), ({ module }) => module.name);
  // A type of unknown origin is refused when the MOF is written.
  const wanted: Requirement[] = [...used.keys()].filter(Boolean).map((name) => ({ name }));
  const chosen = new Map<string, ModuleFolder>();
  for (const requirement of wanted) {
    const { name, by } = requirement;
    if (sameName(name, WINDOWS_MODULE)) {
      const users = by
        ? `${by} requires it`
        : `it has ${used
            .get(name)!
            .map((type) => type.name)
            .join(', ')}`;
      const successor = windowsModuleOf(platforms)?.successor;
      faults.add(
        `a package cannot hold ${WINDOWS_MODULE}, and ${users}; use the resources of ${successor} or of another module`,
      );
      continue;
    }
    const earlier = chosen.get(name.toLowerCase());
    const module = earlier ?? installed.find((one) => sameName(one.name, name) && meets(one, requirement));
    if (!module)
      faults.add(`${describeRequirement(requirement)} is not under --module-path; put it there with Save-Module`);
    else if (!meets(module, requirement))
      faults.add(`${describeRequirement(requirement)} cannot be in a package that has its version ${module.version}`);
    else if (!earlier) {
      chosen.set(name.toLowerCase(), module);
      wanted.push(...requirementsOf(module));
    }
  }
  return [...chosen.values()];
}

/** The plan with the versions that are packed, which its MOF must name. */
function withVersions(plan: Plan, modules: Iterable<ModuleFolder>, diagnostics: Diagnostics): Plan {
  const { configuration } = plan;
  let versions = Object.entries(configuration.moduleVersions ?? {});
  for (const { name, version, manifest } of modules) {
    if (!manifest) diagnostics.warn(`the module ${name} has no ${name}.psd1, without which Azure cannot load it`);
    const pinned = sourceVersion(configuration, name);
    const used = configuration.instances.find(({ schema }) => sameName(schema.module.name, name))?.schema.module;
    if (!version || !used || version === (pinned ?? used.version)) continue;
    if (pinned && compareVersions(pinned, version) !== 0)
      diagnostics.warn(
        `the source uses ${name} ${pinned}, and the package has ${version}, the highest under --module-path`,
      );
    versions = [...versions.filter(([other]) => !sameName(other, name)), [name, version]];
  }
  return versions.length === 0
    ? plan
    : { ...plan, configuration: { ...configuration, moduleVersions: Object.fromEntries(versions) } };
}

function packageOf(name: string, mof: OutputFile, modules: readonly ModuleFolder[]): OutputFile {
  const document = Buffer.concat([...batches(mof.content)].map((piece) => Buffer.from(piece)));
  const own: [string, Buffer][] = [
    [`${name}.mof`, document],
    [`${name}.metaconfig.json`, Buffer.from(METACONFIG)],
  ];
  const files = modules.flatMap((module) => filesOf(module.folder, `Modules/${module.name}/`));
  const size = files.reduce((sum, file) => sum + file.size, document.length + METACONFIG.length);
  if (size > MAX_UNPACKED) {
    const names = modules.map((module) => module.name).join(', ');
    throw new RevdscError(
      `${name}.zip would be ${Math.ceil(size / MEGABYTE)} MB unpacked, and Azure takes at most 100 MB; it has the modules ${names}`,
    );
  }
  const copies = files.map(({ path, file }) => [path, file ? Input.ofFile(file).bytes() : Buffer.alloc(0)] as const);
  return { path: `${name}.zip`, content: zipBytes([...own, ...copies]) };
}

/** `<name>.zip`, or `<name>.<node>.zip` for each of several nodes. Throws if any of them cannot be made. */
export function guestFiles(plan: Plan, name: string, options: GuestOptions): OutputFile[] {
  const { modulePaths = [], diagnostics } = options;
  warnOfInterruptions(plan, options);
  const installed = installedModules(modulePaths);
  const faults = new Set<string>();
  const modules = plan.nodes.map((node) => modulesFor(node, installed, options, faults));
  if (plan.nodes.every(({ steps }) => steps.length === 0)) faults.add('there is no instance to put into a package');

  const failed = new Diagnostics();
  for (const fault of faults) failed.error(fault);
  let mofs: OutputFile[] = [];
  try {
    mofs = mofFiles(withVersions(plan, new Set(modules.flat()), diagnostics), name, { diagnostics });
  } catch (error) {
    failed.absorb(error);
  }
  failed.throwIfFailed();
  return plan.nodes.flatMap(({ node, steps }, at) => {
    if (steps.length > 0) return packageOf(plan.nodes.length > 1 ? `${name}.${node}` : name, mofs[at]!, modules[at]!);
    diagnostics.warn(`${node} has no instance, so it gets no package`);
    return [];
  });
}
