import { createHash } from 'node:crypto';
import { basename, relative } from 'node:path';
import { expectRoot, readXml, where, type Element, type Input } from '../../../src/kit-internal.js';
import { RevdscError, withhold, type Dump, type ReaderContext } from '../../../src/kit.js';
import { POOL_TYPES, SITE_TYPES } from '../types.js';
import { dataOf, hasSettings } from './elements.js';
import { readPools } from './pools.js';
import { Sections } from './sections.js';
import { readSites } from './sites.js';
import { Tables } from './tables.js';

/** A file such as web.config may hold any secret, so only a checksum of it is kept, which shows that it changed. */
function leaveFile(file: Input, root: Element, context: ReaderContext): void {
  const key =
    context.folder === undefined ? basename(file.name) : relative(context.folder, file.name).replaceAll('\\', '/');
  const sha256 = createHash('sha256')
    .update(withhold(JSON.stringify(dataOf(root))))
    .digest('hex');
  context.byHand({ type: 'file', key, value: { sha256 }, reason: 'revdsc does not read its settings' });
}

/** Reads applicationHost.config. Any other file of .NET's configuration is a step by hand. */
export function readConfiguration(file: Input, context: ReaderContext): Dump {
  const root = expectRoot(readXml(file), 'configuration');
  if (root.getElementsByTagName('system.applicationHost').length === 0) {
    if (hasSettings(root)) leaveFile(file, root, context);
    return {};
  }

  const sections = new Sections(root);
  const tables = new Tables(context);
  const take = (name: string, types: readonly string[]): Element | undefined => {
    const [section, second] = sections.take(`system.applicationHost/${name}`);
    if (second) throw new RevdscError(`has <${name}> twice, which IIS refuses`, where(second));
    const other = section?.getAttribute('configSource');
    for (const type of other ? types : [])
      context.gap({ type, reason: `<${name}> is kept in ${other}, which was not read` });
    return section;
  };
  const pools = take('applicationPools', POOL_TYPES);
  if (pools) readPools(pools, tables);
  const sites = take('sites', SITE_TYPES);
  if (sites) readSites(sites, sections, tables);
  sections.leaveRest(tables);
  // An empty table says that the server has none.
  return {
    resources: Object.fromEntries([...POOL_TYPES, ...SITE_TYPES].map((type) => [type, tables.rows.get(type) ?? []])),
  };
}
