// The collector puts a server's files of settings into the dump as they are, so that one reader serves both.
import { z } from 'zod';
import type { ReadContext, Reading } from '../formats/format.js';
import { Input } from '../io/input.js';
import { asList } from '../model/coerce.js';
import type { Dump } from '../model/environment.js';
import { RevdscError, childPath } from '../model/problems.js';
import { isObject, type JsonObject } from '../model/values.js';
import type { Detection } from './detection.js';

const name = z.string().min(1);
const filesSchema = z.record(
  z.string(),
  z.array(z.union([z.object({ name, text: z.string() }), z.object({ name, base64: z.base64() })])),
);

function append(holder: JsonObject, field: string, items: readonly unknown[]): void {
  holder[field] = [...asList(holder[field] ?? []), ...items];
}

function addToNode(dump: JsonObject, node: JsonObject, reading: Reading): void {
  const { resources = {}, gaps = [] }: Dump = 'dump' in reading ? reading.dump.data : {};
  const tables = (node.resources ??= {});
  for (const [type, rows] of Object.entries(resources)) if (isObject(tables)) append(tables, type, rows);
  const byHand = (reading.byHand ?? []).map(({ step, value }) => ({ ...step, value }));
  for (const [field, items] of Object.entries({ gaps, byHand })) {
    const onNode = items.map((item) => ({ ...item, node: node.name }));
    if (onNode.length > 0) append(dump, field, onNode);
  }
}

/** Replaces the `$files` of each node with what their readers make of them, in place. */
export async function withCollectedFiles(
  readings: Reading[],
  detection: Detection,
  context: ReadContext,
): Promise<Reading[]> {
  for (const { file, data } of readings.flatMap((reading) => ('dump' in reading ? reading.dump : []))) {
    for (const [at, node] of asList(data.nodes ?? []).entries()) {
      if (!isObject(node) || node.$files === undefined) continue;
      const place = { file, path: childPath(childPath('nodes', at), '$files') };
      const { data: parts } = filesSchema.safeParse(node.$files);
      if (!parts) throw new RevdscError('is not as the collector wrote it; collect this server again', place);
      delete node.$files;
      for (const [part, files] of Object.entries(parts)) {
        const inputs = files.map((one) =>
          Input.ofBytes(
            `${file}/${String(node.name)}/${one.name}`,
            'text' in one ? one.text : Buffer.from(one.base64, 'base64'),
          ),
        );
        const claim = detection.collected(part, inputs, file);
        if (!claim) throw new RevdscError(`has ${part}, which this revdsc does not read; upgrade revdsc`, place);
        // The steps by hand are named later, with all others that the dump holds.
        for (const reading of await claim.read({ ...context, unmodelled: true })) addToNode(data, node, reading);
      }
    }
  }
  return readings;
}
