// Every way to change one value of a source.

export interface SingleChange {
  /** Where the value stands. Values that stand alike in the items of a list have the same place. */
  place: string;
  text(): string;
}

const OPPOSITES: Record<string, string> = { true: 'false', false: 'true', TRUE: 'FALSE', FALSE: 'TRUE' };

/** Keeps the form of a number, flag or GUID, so that the source can still be read. */
function another(text: string): string {
  if (Object.hasOwn(OPPOSITES, text)) return OPPOSITES[text]!;
  return /\d\W*$/.test(text) ? text.replace(/\d(?=\W*$)/, (digit) => (digit === '2' ? '3' : '2')) : `${text}x`;
}

export function changesOfJson(text: string): SingleChange[] {
  const paths = (value: unknown): string[][] =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([name, part]) => paths(part).map((path) => [name, ...path]))
      : [[]];
  return paths(JSON.parse(text)).map((path) => ({
    place: path.join('.').replace(/\.\d+(?=\.|$)/g, '[]'),
    text() {
      const data = JSON.parse(text);
      const [holder, name] = [path.slice(0, -1).reduce((part, step) => part[step], data), path.at(-1)!];
      const value = holder[name];
      holder[name] = typeof value === 'boolean' ? !value : typeof value === 'number' ? value + 1 : another(`${value}`);
      return JSON.stringify(data);
    },
  }));
}

/** The pattern's groups are a name and its value. */
function changesAt(pattern: RegExp): (text: string) => SingleChange[] {
  return (text) =>
    [...text.matchAll(pattern)].map(({ groups, indices }) => {
      const [start, end] = indices!.groups!.value!;
      return { place: groups!.name!, text: () => text.slice(0, start) + another(groups!.value!) + text.slice(end) };
    });
}

export const changesOfLdif = changesAt(/^(?<name>[\w-]+): (?<value>.+)$/dgm);
export const changesOfSnapshot = changesAt(/^[ -]*(?<name>\w+): ["']?(?<value>[^\n"'[|>][^\n"']*)["']?$/dgm);
export const changesOfScript = changesAt(
  /^ +(?<name>\w+) += (?:@\()?['$]?(?<value>(?<=')[^'\r\n]+|(?<=\$)(?:true|false)|\d+)/dgm,
);
export const changesOfXml = (text: string): SingleChange[] => [
  ...changesAt(/(?<!<\?xml[^>]*) (?!xmlns)(?<name>\w+)="(?<value>[^"]+)"/dg)(text),
  ...changesAt(/<(?<name>[\w:]+)[^<>]*>(?<value>[^<>\s][^<>]*)</dg)(text),
];
