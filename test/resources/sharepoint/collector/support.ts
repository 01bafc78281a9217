import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { quote } from '../../../../src/formats/script/quote.js';
import { diff } from '../../../../src/jobs/diff.js';
import { scratch } from '../../../support/cli.js';
import { standIn } from '../stand-ins/farm.js';
import { registry } from '../../../support/load.js';
import { runPowerShell } from '../../../support/powershell.js';

export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));

const dotSource = (folder: string, pattern: RegExp) =>
  readdirSync(folder).flatMap((name) => (pattern.test(name) ? `. ${quote(resolve(folder, name))}` : []));

/** Runs PowerShell with the stand-in, the readers and the farm walk loaded, and unknown members refused. */
export const withReaders = (script: string) =>
  runPowerShell(
    [
      standIn('examples/production.json'),
      ...dotSource('templates/sharepoint/SharePointContentDsc/Read', /\.ps1$/),
      ...dotSource('templates/collect', /^(Json|Gaps)\.ps1$/),
      ...dotSource('templates/sharepoint/collector', /^Farm.*\.ps1$/),
      'Set-StrictMode -Version 2',
      script,
    ].join('\n'),
  );

export interface Run {
  /** The dump that the stand-in is built from. */
  farm: unknown;
  /** PowerShell that changes the stand-in first. */
  before?: string;
  /** The arguments of Write-Farm. */
  limits?: string;
}

/** Collects each farm, all in one process. */
export function collectFarms(runs: Record<string, Run>): Record<string, any> {
  const folder = scratch(Object.fromEntries(Object.entries(runs).map(([name, { farm }]) => [`${name}.in`, farm])));
  const pathOf = (name: string, ending: string) => join(folder, `${name}.${ending}`);
  withReaders(
    Object.entries(runs)
      .map(
        ([name, { before = '', limits = '' }]) => `
        Import-StandInFarm ${quote(pathOf(name, 'in'))}
        ${before}
        $script:FarmGaps.Clear()
        Start-Json ${quote(pathOf(name, 'json'))}
        Open-JsonObject; Write-JsonMember formatVersion 1; Open-JsonObject sharepoint
        $said = @(Write-Farm ${limits} 3>&1 | ForEach-Object { "$_" })
        Write-FarmGaps; Close-Json; Close-Json; Complete-Json
        ConvertTo-JsonText @{ said = $said; open = [StandIn.Farm]::Open; mostOpen = [StandIn.Farm]::MostOpen } |
          Set-Content ${quote(pathOf(name, 'log'))}`,
      )
      .join('\n'),
  );
  return Object.fromEntries(
    Object.keys(runs).map((name) => {
      const path = pathOf(name, 'json');
      const result = { path, farm: readJson(path).sharepoint };
      return [name, { ...result, text: readFileSync(path, 'utf8'), ...readJson(pathOf(name, 'log')) }];
    }),
  );
}

/** SharePoint keeps neither where a file was copied from nor which view a web part was made from. */
const NOT_KEPT = ['SPDocumentTemplate.Source', 'SPWebPart.SourceView'];

/** How a collected farm differs from a dump's, and which of the dump's instances it leaves unknown. */
export async function compareWith({ sharepoint }: any, collectedPath: string) {
  // A targeted template is a wish, which no farm holds.
  const dump = { formatVersion: 1, sharepoint: { ...sharepoint, targetedTemplates: undefined } };
  const path = join(scratch({ 'dump.json': dump }), 'dump.json');
  // The stand-in adds what SharePoint itself makes, which the dump does not list.
  const { comparison } = await diff(path, collectedPath, { registry, ignore: NOT_KEPT, mode: 'default' });
  const { changes, uncompared, summary, types } = comparison;
  return {
    same: summary.same,
    types: types.map(({ type }) => type),
    changes: changes.map(({ change, type, key, properties }) =>
      [change, type, key, ...properties.map(({ path }) => path)].join(' '),
    ),
    unknown: uncompared.flatMap(({ type, side, instances }) =>
      side === 'to' ? instances.map(({ key }) => `${type} ${key}`) : [],
    ),
  };
}
