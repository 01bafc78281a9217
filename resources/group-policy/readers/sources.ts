// The three kinds of source: one file, a backup or policy folder, and the files that were collected from a server.
import { basename, dirname, resolve } from 'node:path';
import { decodeText, folderTree, inputOf, sha256Of, type Input } from '../../../src/kit-internal.js';
import { RevdscError, withhold, type Dump, type ReaderContext, type ReaderResult } from '../../../src/kit.js';
import { USER_RIGHTS } from '../tables/user-rights.js';
import { readBackup } from './backup.js';
import { ALL_TYPES, COLLECTED_TYPES, FORMATS, type PolicyFormat } from './formats.js';
import { Policy } from './policy.js';
import { REGISTRY } from './registry-value.js';
import { setRight } from './security-template.js';

/** What describes a GPO or serves its editor, and sets nothing. */
const NO_SETTINGS =
  /(^|\/)(Backup\.xml|bkupInfo\.xml|gpreport\.xml|manifest\.xml|gpt\.ini|GPO\.cmt|admfiles\.ini|Thumbs\.db|desktop\.ini|[^/]*\.(cmtx|adm[lx]?))$|^[^/]*\.(html?|md)$/i;

/** The files in this folder are run or copied, so even a .reg file there is no setting of the policy. */
const SCRIPTS = /(^|\/)Scripts\//i;

const EMPTY_POL_BYTES = 8;

interface PolicyFile {
  input: Input;
  /** Within the policy, such as `Machine/Registry.pol`. */
  path: string;
  isUser: boolean;
}

const isInUserFolder = (path: string): boolean => /^User$/i.test(basename(dirname(path)));

function formatOf({ input, path }: PolicyFile): PolicyFormat | undefined {
  if (SCRIPTS.test(path)) return undefined;
  const named = FORMATS.find(({ fileName }) => fileName === basename(path).toLowerCase());
  return named ?? FORMATS.find((format) => format.detect(input));
}

/** A checksum stands for the file in a comparison. It is taken without the secrets, as a snapshot holds it. */
function reportUnread({ input, path }: PolicyFile, context: ReaderContext): void {
  const bytes = input.bytes();
  let text: string;
  try {
    text = decodeText(bytes, input.name).text;
  } catch (error) {
    if (!(error instanceof RevdscError)) throw error;
    text = bytes.toString('latin1');
  }
  if (text.trim() === '') return;
  // The editor stamps each item of a preference with the time and an id.
  const settings = text
    .replaceAll('\r\n', '\n')
    .replace(/ (changed|uid)="[^"]*"/g, '')
    .trim();
  const open = withhold(settings);
  const checksum = (content: string): string => sha256Of(Buffer.from(content));
  const value = { checksum: checksum(open), ...(open !== settings && { secrets: checksum(settings) }) };
  context.byHand({ type: 'file', key: path, value, reason: 'revdsc does not read its settings' }, { file: input.name });
}

async function readFiles(files: readonly PolicyFile[], context: ReaderContext): Promise<Policy> {
  const policy = new Policy(context);
  const formats = new Map(files.map((file) => [file, formatOf(file)]));
  // Where both halves set a value, the computer's is kept.
  const inOrder = files.toSorted((a, b) => Number(a.isUser) - Number(b.isUser));
  for (const format of FORMATS) {
    for (const { input, isUser } of inOrder.filter((file) => formats.get(file) === format))
      (await format.load()).read(input, policy, isUser);
  }
  for (const file of files) if (!formats.get(file)) reportUnread(file, context);
  return policy;
}

/** What a source could hold and does not is absent, so that a file which only one of two backups has is a difference. */
function documentOf(policy: Policy, types: readonly string[], name?: string): ReaderResult {
  const rows = [...policy.rows(), ...policy.registry.rows()];
  return { document: { name, rows, statesRemovals: true, collected: types.map((type) => ({ type, node: null })) } };
}

export async function readFile(input: Input, format: PolicyFormat, context: ReaderContext): Promise<ReaderResult> {
  const policy = new Policy(context);
  (await format.load()).read(input, policy, input.path !== undefined && isInUserFolder(resolve(input.path)));
  return documentOf(policy, format.types);
}

export async function readFolder(folder: string, context: ReaderContext): Promise<ReaderResult> {
  const tree = folderTree(folder);
  const files = tree
    .files()
    .filter(({ path }) => SCRIPTS.test(path) || !NO_SETTINGS.test(path))
    .map((file) => ({
      input: inputOf(file, context.diagnostics),
      path: file.path.replace(/^DomainSysvol\/GPO\//i, ''),
      isUser: isInUserFolder(resolve(file.name)),
    }));
  const policy = await readFiles(files, context);
  const hasSettings = (half: string): boolean =>
    files.some(
      ({ path, input }) => path.toLowerCase().startsWith(`${half.toLowerCase()}/`) && input.size > EMPTY_POL_BYTES,
    );
  const backup = tree.find('Backup.xml');
  return documentOf(policy, ALL_TYPES, backup && readBackup(inputOf(backup), tree, policy, hasSettings));
}

export async function readCollected(inputs: readonly Input[], context: ReaderContext): Promise<Dump> {
  const files = inputs.map((input) => ({ input, path: basename(input.name), isUser: isInUserFolder(input.name) }));
  const policy = await readFiles(files, context);
  const reason = "it is no setting of the policy modules; to export it, add its key to the collector's -RegistryKey";
  for (const { properties } of policy.registry.rows()) {
    const { Key, ValueName, ValueType, ValueData } = properties;
    context.byHand({ type: REGISTRY, key: `${Key}\\${ValueName}`, value: { ValueName, ValueType, ValueData }, reason });
  }
  // secedit leaves out the rights that nobody has.
  const template = files.find(({ path }) => /\.inf$/i.test(path));
  for (const right of template ? Object.values(USER_RIGHTS) : [])
    if (!policy.find('UserRightsAssignment', right)) setRight(policy, right, [], { file: template!.input.name });
  const rows = policy.rows();
  const tableOf = (type: string): unknown[] => rows.flatMap((row) => (row.type === type ? row.properties : []));
  return { resources: Object.fromEntries(COLLECTED_TYPES.map((type) => [type, tableOf(type)])) };
}
