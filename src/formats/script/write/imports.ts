import { compareNames, sameName } from '../../../model/canonical.js';
import type { Configuration } from '../../../model/configuration.js';
import type { ModuleInfo } from '../../../model/schema.js';
import type { WindowsModule } from '../../../platform/catalog.js';
import { WINDOWS_MODULE, modulesOf, pinnedVersion, sourceVersion } from '../../module/versions.js';

export interface Import {
  name: string;
  version: string | undefined;
}

/** The modules that a script imports. One that the source pins stays pinned, and with `pinModules` so is any whose version is known. */
export function importsOf(
  configuration: Configuration,
  windows: WindowsModule | undefined,
  pinModules = false,
): Import[] {
  const used = modulesOf(configuration);
  // A type of unknown origin may be from any module that its script imported.
  const possible = used.some(({ name }) => name === '') ? Object.keys(configuration.moduleVersions ?? {}) : [];
  const modules: ModuleInfo[] = [
    ...used.filter(({ name }) => name !== ''),
    ...possible.filter((name) => !used.some((module) => sameName(module.name, name))).map((name) => ({ name })),
  ];
  // Their names clash. Without an import, Windows still provides the resources that its successor lacks.
  const hasSuccessor = windows && modules.some(({ name }) => sameName(name, windows.successor));
  return modules
    .filter(({ name }) => !(hasSuccessor && sameName(name, WINDOWS_MODULE)))
    .sort((a, b) => compareNames(a.name, b.name))
    .map((module): ModuleInfo =>
      sameName(module.name, WINDOWS_MODULE) ? { name: WINDOWS_MODULE, version: windows?.version } : module,
    )
    .map((module) => ({
      name: module.name,
      version:
        pinModules && (module.version ?? module.generatedFrom)
          ? pinnedVersion(configuration, module)
          : sourceVersion(configuration, module.name),
    }));
}
