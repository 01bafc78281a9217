import type { DocumentRow } from '../../../model/configuration.js';
import { groupBy } from '../../../model/groups.js';
import { own, type JsonObject } from '../../../model/values.js';
import { LCM_TYPE, PULL_SERVER_SECRET } from '../../mof/settings.js';
import type { Run } from './evaluate/run.js';

/** By keyword: the class of a block, and the list of the settings that the compiler puts it in. */
const PARTS: Record<string, [className: string, list: string]> = {
  configurationrepositoryweb: ['MSFT_WebDownloadManager', 'ConfigurationDownloadManagers'],
  configurationrepositoryshare: ['MSFT_FileDownloadManager', 'ConfigurationDownloadManagers'],
  resourcerepositoryweb: ['MSFT_WebResourceManager', 'ResourceModuleManagers'],
  resourcerepositoryshare: ['MSFT_FileResourceManager', 'ResourceModuleManagers'],
  reportserverweb: ['MSFT_WebReportManager', 'ReportManagers'],
  partialconfiguration: ['MSFT_PartialConfiguration', 'PartialConfigurations'],
  signaturevalidation: ['MSFT_SignatureValidation', 'SignatureValidations'],
};

function partOf({ type, name, properties, dependsOn }: DocumentRow, $class: string): JsonObject {
  const members = Object.entries(properties).map(([key, value]): [string, unknown] => [
    key,
    key.toLowerCase() === PULL_SERVER_SECRET && value ? { $credential: 'RegistrationKey' } : value,
  ]);
  const needs = dependsOn?.length ? { DependsOn: dependsOn } : undefined;
  return { $class, ResourceID: `[${type}]${name}`, ...Object.fromEntries(members), ...needs };
}

/** The blocks of one node as the instance of its meta MOF. Settings that are given twice stay two. */
function joined(blocks: DocumentRow[]): DocumentRow[] {
  const lists: Record<string, JsonObject[]> = {};
  const settings: DocumentRow[] = [];
  for (const block of blocks) {
    const part = own(PARTS, block.type.toLowerCase());
    if (part) (lists[part[1]] ??= []).push(partOf(block, part[0]));
    else settings.push(block);
  }
  const rows = settings.length > 0 ? settings : [{ ...blocks[0]!, properties: {}, dependsOn: undefined }];
  return rows.map((row) => Object.assign(row, { type: LCM_TYPE, properties: { ...row.properties, ...lists } }));
}

/**
 * The rows of a script. The Local Configuration Manager's settings count only where there is nothing else, as a meta
 * MOF does: they say how a node applies its state, and are no part of it.
 */
export function rowsWithSettings({ rows, settings, unresolvedFlows, surroundings }: Run): DocumentRow[] {
  const [first] = settings;
  if (!first) return rows;
  const { isWrittenByRevdsc, context } = surroundings;
  if (settings.size === rows.length && !isWrittenByRevdsc)
    return [...groupBy(rows, ({ node }) => node?.toLowerCase()).values()].flatMap(joined);
  const message = 'the settings of the Local Configuration Manager say how a node applies its state, and are not read';
  if (!isWrittenByRevdsc) context.diagnostics.warn(message, first.place());
  for (const flow of unresolvedFlows.values())
    for (const row of flow.rows.keys()) if (settings.has(row)) flow.rows.delete(row);
  return rows.filter((row) => !settings.has(row));
}
