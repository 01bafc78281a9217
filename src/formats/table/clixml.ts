// The objects that Export-Clixml wrote, as plain values. MS-PSRP, section 2.2.5, defines the elements.
import { childElement, childElements, type Element } from '../xml/dom.js';
import type { Input } from '../../io/input.js';
import { RevdscError } from '../../model/problems.js';
import { exactInteger, setOwn, type JsonObject } from '../../model/values.js';
import { readXml, where } from '../xml/file.js';

const INTEGERS = /^(By|SB|[UI](16|32|64))$/;
const REALS = /^(Sg|Db|D)$/;
const LISTS = /^(LST|IE|STK|QUE)$/;
const PARTS_OF_OBJECT = /^(TN|TNRef|ToString|Props|MS|DCT)$/;

const decoded = (text: string | null | undefined): string =>
  (text ?? '').replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

class Deserializer {
  readonly #objects = new Map<string | null, unknown>();
  readonly #typeNames = new Map<string | null, string[]>();

  value(element: Element): unknown {
    const kind = element.localName!;
    if (kind === 'Obj') return this.#object(element);
    if (kind === 'Ref') return this.#known(this.#objects, element);
    // A SecureString is a password, which Windows decrypts for the account that exported it.
    if (kind === 'Nil' || kind === 'SS') return null;
    const text = decoded(element.textContent);
    if (kind === 'C') return String.fromCharCode(Number(text));
    if (kind === 'B' && /^\s*(true|false)\s*$/.test(text)) return text.includes('true');
    if (INTEGERS.test(kind) && /^\s*-?\d+\s*$/.test(text)) return exactInteger(BigInt(text));
    return REALS.test(kind) && Number.isFinite(Number(text)) ? Number(text) : text;
  }

  /** An object's .NET type, then those that it derives from. */
  typesOf(element: Element): string[] {
    const reference = childElement(element, 'TNRef');
    if (reference) return this.#known(this.#typeNames, reference);
    const list = childElement(element, 'TN');
    const names = childElements(list, 'T').map(({ textContent }) => decoded(textContent));
    if (list) this.#typeNames.set(list.getAttribute('RefId'), names);
    return names;
  }

  #known<Known>(earlier: Map<string | null, Known>, reference: Element): Known {
    const id = reference.getAttribute('RefId');
    if (earlier.has(id)) return earlier.get(id)!;
    throw new RevdscError('refers to an object that the file does not have; export it again', where(reference));
  }

  #object(element: Element): unknown {
    const id = element.getAttribute('RefId');
    const shown = childElement(element, 'ToString');
    const text = shown && decoded(shown.textContent);
    // An object that refers to one around it gets that one's text, so that no value holds itself.
    this.#objects.set(id, text ?? null);
    const isEnumeration = this.typesOf(element).includes('System.Enum');

    const members: JsonObject = {};
    let content: unknown;
    for (const part of childElements(element)) {
      const kind = part.localName!;
      if (LISTS.test(kind)) content = childElements(part).map((item) => this.value(item));
      else if (!PARTS_OF_OBJECT.test(kind)) content = this.value(part);
      else if (kind === 'Props' || kind === 'MS') {
        for (const member of childElements(part))
          setOwn(members, decoded(member.getAttribute('N')), this.value(member));
      } else if (kind === 'DCT') {
        for (const entry of childElements(part)) {
          const fields = new Map(childElements(entry).map((field) => [field.getAttribute('N'), this.value(field)]));
          setOwn(members, String(fields.get('Key')), fields.get('Value'));
        }
      }
    }
    const plain = Object.keys(members).length > 0 ? members : (text ?? members);
    const value = isEnumeration ? (text ?? content) : (content ?? plain);
    this.#objects.set(id, value);
    return value;
  }
}

/** `-InputObject` writes a list as one object, whose items are then the objects. `type` is set if all have the same. */
export function readClixml(input: Input): { objects: { value: unknown; line?: number }[]; type: string | undefined } {
  const deserializer = new Deserializer();
  const types = new Set<string | undefined>();
  const objects = childElements(readXml(input)).flatMap((top) => {
    deserializer.typesOf(top);
    const list = childElements(top).find(({ localName }) => LISTS.test(localName!));
    return (list ? childElements(list) : [top]).map((element) => {
      const value = deserializer.value(element);
      types.add(deserializer.typesOf(element)[0]);
      return { value, line: element.lineNumber };
    });
  });
  return { objects, type: types.size === 1 ? [...types][0] : undefined };
}
