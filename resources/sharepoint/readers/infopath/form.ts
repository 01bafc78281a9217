import type { Form } from '../../resources/infopath/model.js';
import {
  declaredCodePage,
  decodeText,
  escapeXml,
  iconv,
  markedEncoding,
  type Input,
} from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import { defined } from '../xml-file.js';

/** What a filled form says of its template. */
export type FormLink = Pick<Form, 'href' | 'solutionName' | 'solutionVersion'>;

const PSEUDO_ATTRIBUTES = { solutionVersion: 'solutionVersion', href: 'href', solutionName: 'name' } as const;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Byte offsets. */
interface Span {
  start: number;
  end: number;
}

interface Instruction {
  encoding: string;
  values: Map<string, Span>;
  /** Where a further pseudo-attribute can go. */
  end: number;
}

/** Finds the mso-infoPathSolution instruction among those before the root element. */
function findInstruction(input: Input): Instruction | undefined {
  const mark = markedEncoding(input.head);
  const markLength = mark?.markLength ?? 0;
  // In every encoding but the wide ones the markup is ASCII, so a byte can stand for a character.
  const view = mark && mark.encoding !== 'utf-8' ? mark.encoding : 'latin1';
  const text = iconv().decode(input.head.subarray(markLength), view, { stripBOM: false });
  const offsetOf = (index: number): number => markLength + iconv().encode(text.slice(0, index), view).length;

  for (const item of text.matchAll(/\s+|<!--[^]*?-->|<\?[^]*?\?>/gy)) {
    if (!/^<\?mso-infoPathSolution[\s?]/.test(item[0])) continue;
    const values = new Map<string, Span>();
    for (const pair of item[0].matchAll(/\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)) {
      const end = item.index + pair.index + pair[0].length - 1;
      values.set(pair[1]!, { start: offsetOf(end - (pair[2] ?? pair[3]!).length), end: offsetOf(end) });
    }
    const encoding = mark?.encoding ?? declaredCodePage(input) ?? decodeText(input.bytes(), input.name).encoding;
    return { encoding, values, end: offsetOf(item.index + item[0].slice(0, -2).trimEnd().length) };
  }
  return undefined;
}

function unescapeValue(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name]! : String.fromCodePoint(Number(`0${code}`)),
  );
}

function valueAt(input: Input, { encoding }: Instruction, span: Span | undefined): string | undefined {
  return span && unescapeValue(iconv().decode(input.bytes().subarray(span.start, span.end), encoding));
}

/** Undefined if the file is not an InfoPath form. */
export function readFormLink(input: Input): FormLink | undefined {
  const instruction = findInstruction(input);
  if (!instruction) return undefined;
  const value = (name: string): string | undefined =>
    valueAt(input, instruction, instruction.values.get(name)) || undefined;
  return defined({ href: value('href'), solutionName: value('name'), solutionVersion: value('solutionVersion') });
}

function writtenValue(value: string, encoding: string, file: string): string {
  const text = escapeXml(value).replaceAll("'", '&apos;');
  if (iconv().decode(iconv().encode(text, encoding), encoding) === text) return text;
  throw new RevdscError(`is in ${encoding}, which lacks a character of the new link; percent-encode the URL`, { file });
}

/** The form with another template named in it, and every other byte as it was. */
export function relinkForm(input: Input, to: FormLink): Buffer {
  const instruction = findInstruction(input);
  if (!instruction)
    throw new RevdscError('is not an InfoPath form: it has no mso-infoPathSolution instruction', { file: input.name });

  const edits: (Span & { text: string })[] = [];
  for (const [field, name] of Object.entries(PSEUDO_ATTRIBUTES)) {
    const value = to[field as keyof FormLink];
    const span = instruction.values.get(name);
    if (value === undefined || value === valueAt(input, instruction, span)) continue;
    const text = writtenValue(value, instruction.encoding, input.name);
    edits.push(span ? { ...span, text } : { start: instruction.end, end: instruction.end, text: ` ${name}="${text}"` });
  }

  const bytes = input.bytes();
  const pieces: Uint8Array[] = [];
  let copied = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    pieces.push(bytes.subarray(copied, start), iconv().encode(text, instruction.encoding));
    copied = end;
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}
