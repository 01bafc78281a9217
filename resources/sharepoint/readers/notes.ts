import {
  XmlBudget,
  childElements,
  expectRoot,
  formatProblem,
  inputOf,
  readXml,
  where,
  type Diagnostics,
  type Element,
  type JsonObject,
  type TreeFile,
} from '../../../src/kit-internal.js';
import { RevdscError, compareNames, type Place, type Problem } from '../../../src/kit.js';
import { Leftovers } from './leftovers.js';
import { defined, unreadAttributes } from './xml-file.js';

const MAX_TOKENS_LISTED = 5;

/** Attributes, as `Element Name=value`, that make no difference to a site. */
const IMMATERIAL = [
  /^\w+ \w+=$/,
  // These name the file itself.
  /^(Solution SolutionId|ProvisioningTemplate ID)=/i,
  // A list has the address and type of its instance or template.
  /^List (Url|Type|BaseType)=/i,
  // What nearly every list schema says.
  /^(List Direction=none|View WebPartZoneID=Main|View SetupPath=pages\\viewpage\.aspx)$/i,
];

const saysNothing = (element: Element, name: string): boolean =>
  IMMATERIAL.some((pattern) => pattern.test(`${element.localName} ${name}=${element.getAttribute(name)}`));

function nameOf({ id, name, url, title, type, class: handler }: JsonObject): string {
  const parts = [id, name, url, title, type, handler];
  return parts.some((part) => part !== undefined) ? JSON.stringify(parts) : '';
}

/** What is noted while one source is read: where each thing stood, what was passed over, and what is wrong. */
export class Notes {
  readonly #places = new WeakMap<object, Place>();
  readonly #placesByName = new Map<string, Place | undefined>();
  readonly #passedOver = new Map<string, number>();
  /** Those that were read, and so may have attributes that were not. */
  readonly #elements = new Set<Element>();
  readonly #tokens = new Set<string>();
  readonly #faults = new Map<string, Problem>();
  readonly budget: XmlBudget;
  readonly leftovers = new Leftovers();

  constructor(
    readonly file: string,
    readonly diagnostics: Diagnostics,
  ) {
    this.budget = new XmlBudget(file);
  }

  /** Parses one of the source's files. */
  xml(file: TreeFile, rootName: string): Element {
    return expectRoot(readXml(inputOf(file, this.diagnostics), this.budget), rootName);
  }

  /** An object for the dump, which stood at `element`. */
  at<T extends object>(element: Element, object: T): T {
    const item = defined(object);
    const [place, name] = [where(element), nameOf(item as JsonObject)];
    this.#places.set(item, place);
    this.#elements.add(element);
    if (name) this.#placesByName.set(name, this.#placesByName.has(name) ? undefined : place);
    return item;
  }

  /** A site's content is copied from its definitions, so a copy is known by what names it, where that is unique. */
  locate(item: object): Place | undefined {
    return this.#places.get(item) ?? this.#placesByName.get(nameOf(item as JsonObject));
  }

  /** Reads each item, and holds back their faults so that one run reports all of them. */
  each<Item, T>(items: readonly Item[], read: (item: Item) => T | undefined): T[] {
    return items.flatMap((item) => {
      try {
        const result = read(item);
        return result === undefined ? [] : [result];
      } catch (error) {
        if (!(error instanceof RevdscError)) throw error;
        for (const problem of error.problems) this.#faults.set(formatProblem(problem), problem);
        return [];
      }
    });
  }

  passOver(kind: string): void {
    this.#passedOver.set(kind, (this.#passedOver.get(kind) ?? 0) + 1);
  }

  /** Notes the children of an element but those named. Ones that say nothing do not count. */
  passOverOthers(parent: Element | undefined, read: readonly string[], prefix = `${parent?.localName}/`): void {
    if (parent) this.#elements.add(parent);
    for (const child of childElements(parent)) {
      const isBlank = child.attributes.length === 0 && childElements(child).length === 0 && !child.textContent?.trim();
      if (!isBlank && !read.includes(child.localName!)) this.passOver(prefix + child.localName);
    }
  }

  unresolved(token: string): void {
    this.#tokens.add(token);
  }

  /** Such as `List (Direction, NoCrawl); View (ImageUrl)`. */
  #passedOverAttributes(): string {
    const byElement = new Map<string, Set<string>>();
    for (const element of this.#elements) {
      const kind = element.localName!;
      for (const name of unreadAttributes(element).filter((one) => !saysNothing(element, one)))
        byElement.set(kind, (byElement.get(kind) ?? new Set<string>()).add(name));
    }
    const parts = [...byElement].map(([kind, names]) => `${kind} (${[...names].sort(compareNames).join(', ')})`);
    return parts.sort(compareNames).join('; ');
  }

  /** Gives the warnings, or throws the faults. */
  finish(): void {
    if (this.#faults.size > 0) throw new RevdscError([...this.#faults.values()]);
    const place = { file: this.file };
    const kinds = [...this.#passedOver].map(([kind, count]) => `${kind} (${count})`).sort(compareNames);
    if (kinds.length > 0) this.diagnostics.warn(`passed over what revdsc does not model: ${kinds.join(', ')}`, place);
    const attributes = this.#passedOverAttributes();
    if (attributes) this.diagnostics.warn(`passed over attributes that revdsc does not model: ${attributes}`, place);

    const tokens = [...this.#tokens].sort(compareNames);
    const more = tokens.length > MAX_TOKENS_LISTED ? ` and ${tokens.length - MAX_TOKENS_LISTED} more` : '';
    const listed = tokens.slice(0, MAX_TOKENS_LISTED).join(' ') + more;
    if (listed) this.diagnostics.warn(`has tokens that cannot be resolved here, and stay as written: ${listed}`, place);
  }
}
