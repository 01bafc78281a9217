import { assign, caseless, defineCollection, ensure, key, removeItem, url, z } from '../../../../src/kit.js';
import { ensureWeb } from '../../model/holders.js';
import {
  CONTENT_MODULE,
  allWebs,
  farmOf,
  fileType,
  joinUrl,
  type ProvisionedFile,
  type Web,
} from '../../model/index.js';
import { bagOf, builtInMark, ifSet, mapping, pairSchema, pairsOf, webUrl } from '../../model/mapping.js';
import { webPart } from '../../model/parts.js';

const schema = z.object({
  Url: key(webUrl()),
  Path: key(url()).describe('Where the file is, relative to the web.'),
  Type: fileType.optional().describe('GhostableInLibrary for a file that is also an item of a library.'),
  Source: caseless().optional().describe("The feature's name, then the file's path in its folder."),
  Sha256: caseless().optional().describe('The hash of its content.'),
  Properties: z.array(pairSchema).optional().describe('The values that it is given in its library.'),
  Ensure: ensure(),
});

const plain = mapping<ProvisionedFile>({ Type: 'type', Source: 'source', Sha256: 'sha256' });

export const provisionedFileResource = defineCollection<z.infer<typeof schema>, { web: Web; file: ProvisionedFile }>({
  name: 'SPProvisionedFile',
  module: CONTENT_MODULE,
  description: "A file that a feature's module put into a web.",
  mode: 'default',
  schema,
  aliases: { FullUrl: ({ Url, Path }) => Url && Path && joinUrl(Url, Path) },
  needs: ({ Url = '', Path = '' }) => [{ type: 'SPList', value: joinUrl(Url, Path), within: true, text: 'url' }],
  ...webPart('SPProvisionedFile', 'files', 'Url', false),
  *items(context) {
    for (const { web } of allWebs(farmOf(context))) for (const file of web.files ?? []) yield { web, file };
  },
  source: ({ file }) => file,
  read: ({ web, file }) => ({
    Url: web.url,
    Path: file.url,
    ...plain.read(file),
    Properties: pairsOf(file.properties),
    $builtIn: file.builtIn,
  }),
  create(desired, context) {
    const { web } = ensureWeb(desired.Url, context);
    const file = { url: desired.Path, ...builtInMark(desired) };
    (web.files ??= []).push(file);
    return { web, file };
  },
  update({ file }, desired) {
    plain.write(file, desired);
    assign(file, 'properties', ifSet(desired.Properties, bagOf));
  },
  remove: ({ web, file }) => removeItem(web.files, file),
});
