import { createHash } from 'node:crypto';

const MAX_CONTENT_TYPE_ID_BYTES = 512;

const ITEM = '0x01';
const DOCUMENT = '0x0101';
export const FORM = '0x010101';
const FOLDER = '0x0120';
export const DOCUMENT_SET = '0x0120D520';

const PAGE = '0x010100C568DB52D9D0A14D9B2FDCC96666E9F2007948130EC3DB064584E219954237AF39';

/** The types that a site has without anyone adding them, by canonical ID. */
export const BUILT_IN_CONTENT_TYPES: ReadonlyMap<string, string> = new Map([
  ['0x', 'System'],
  [ITEM, 'Item'],
  [DOCUMENT, 'Document'],
  [FORM, 'Form'],
  ['0x010102', 'Picture'],
  ['0x010104', 'Unknown Document Type'],
  ['0x010105', 'Master Page'],
  ['0x010107', 'User Workflow Document'],
  ['0x010108', 'Wiki Page'],
  ['0x010109', 'Basic Page'],
  ['0x01010901', 'Web Part Page'],
  ['0x01010A', 'Link to a Document'],
  ['0x01010B', 'Dublin Core Columns'],
  ['0x010100B4CBD48E029A4AD8B62CB0E41868F2B0', 'Universal Data Connection File'],
  ['0x0101009148F5A04DDD49CBA7127AADA5FB792B', 'Rich Media Asset'],
  ['0x0101009148F5A04DDD49CBA7127AADA5FB792B00AADE34325A8B49CDA8BB4DB53328F214', 'Image'],
  ['0x0101009D1CB255DA76424F860D91F20E6C4118', 'Site Page'],
  ['0x01010007FF3E057FA8AB4AA42FCB67B453FFC100E214EEE741181F4E9F7ACC43278EE811', 'Page Layout'],
  ['0x010100C568DB52D9D0A14D9B2FDCC96666E9F2', 'System Page'],
  [PAGE, 'Page'],
  [`${PAGE}00242457EFB8B24247815D688C526CD44D`, 'Article Page'],
  [`${PAGE}0064DEA0F50FC8C147B0B6EA0636C4A7D4`, 'Welcome Page'],
  [`${PAGE}004C1F8B46085B4D22B1CDC3DE08CFFB9C`, 'Enterprise Wiki Page'],
  ['0x0102', 'Event'],
  ['0x0103', 'Issue'],
  ['0x0104', 'Announcement'],
  ['0x0105', 'Link'],
  ['0x0106', 'Contact'],
  ['0x0107', 'Message'],
  ['0x0108', 'Task'],
  ['0x010801', 'Workflow Task'],
  ['0x010802', 'Administrative Task'],
  ['0x0108003365C4474CAE8C42BCE396314E88E51F', 'Workflow Task (SharePoint 2013)'],
  ['0x0109', 'Workflow History'],
  ['0x010A', 'Person'],
  ['0x010B', 'SharePointGroup'],
  ['0x010C', 'DomainGroup'],
  ['0x0110', 'Post'],
  ['0x0111', 'Comment'],
  ['0x0116', 'East Asia Contact'],
  [FOLDER, 'Folder'],
  ['0x012001', 'RootOfList'],
  ['0x012002', 'Discussion'],
  ['0x012004', 'Summary Task'],
  ['0x0120D5', 'Document Collection Folder'],
  [DOCUMENT_SET, 'Document Set'],
]);

/** `0x` and capitals, as SharePoint prints it. */
export function canonicalContentTypeId(id: string): string {
  return id.toUpperCase().replace(/^0X/, '0x');
}

/** What is wrong with an ID, or undefined if nothing is. */
export function contentTypeIdFault(id: string): string | undefined {
  if (!/^0x/i.test(id)) return 'it does not start with 0x';
  if (!/^0x[0-9a-f]*$/i.test(id)) return 'it has characters that are not hex digits';
  if (id.length > 2 + 2 * MAX_CONTENT_TYPE_ID_BYTES) return `it is longer than ${MAX_CONTENT_TYPE_ID_BYTES} bytes`;
  if (id.length % 2 === 1) return 'it has an odd number of digits';
  return /^0x(?:(?!00)..|00.{32})*$/i.test(id) ? undefined : 'a 00 is not followed by 32 hex digits';
}

/** The parent's canonical ID. Undefined for `0x` and for a malformed ID. */
export function parentContentTypeId(id: string): string | undefined {
  if (id.length <= 2 || contentTypeIdFault(id)) return undefined;
  let last = 2;
  for (let next = 2; next < id.length; next += id.startsWith('00', next) ? 34 : 2) last = next;
  return canonicalContentTypeId(id.slice(0, last));
}

/** Whether `id` is `ancestor` or descends from it. */
export function isKindOf(id: string, ancestor: string): boolean {
  return canonicalContentTypeId(id).startsWith(canonicalContentTypeId(ancestor));
}

const digestOf = (seed: string[]): string => createHash('sha256').update(JSON.stringify(seed)).digest('hex');

/** A child's ID. SharePoint picks a random one; here it follows from `seed`, so that the same run gives the same bytes. */
export function childContentTypeId(parent: string, ...seed: string[]): string {
  return `${canonicalContentTypeId(parent)}00${digestOf(seed).slice(0, 32).toUpperCase()}`;
}

/** A GUID that follows from `seed`. */
export function derivedGuid(...seed: string[]): string {
  return digestOf(seed).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}
