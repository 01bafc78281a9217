import type { Input } from '../../io/input.js';

const ZIP = Buffer.from('PK\x03\x04', 'latin1');
/** The container of an .xls, and of any Office file that has a password. */
const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');

const startsWith = ({ head }: Input, signature: Buffer): boolean =>
  head.subarray(0, signature.length).equals(signature);

export const isCompoundFile = (input: Input): boolean => startsWith(input, COMPOUND_FILE);

/** Also true of the kinds of workbook that are not read, so that the error can say what to do. */
export function isWorkbook(input: Input): boolean {
  const isNamedSo = /\.(xl[st][xmb]?|ods)$/i.test(input.name);
  if (isCompoundFile(input)) return isNamedSo;
  return startsWith(input, ZIP) && (isNamedSo || /xl\/(workbook|worksheets|_rels)/.test(input.head.toString('latin1')));
}
