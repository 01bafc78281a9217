import type { Registry } from '../../engine/registry.js';
import { stringifyJson } from '../../formats/json.js';
import { groupBy } from '../../model/groups.js';
import { code, prose, tableHead, tableRow } from '../../reports/writers/markdown-syntax.js';
import { describeType, findTypes, isGlob } from './describe.js';
import type { PropertyDescription, TypeDescription, TypeFilter } from './describe.js';

export type ReferenceFormat = 'text' | 'json' | 'markdown';

const INTRODUCTION = `# Resources

This page is the output of \`revdsc resources --format markdown\`. \`revdsc resources <Type>\` prints the properties of any type.
A *modelled* type is read from its section of the dump or from a table; a *declared* one only from a table under \`resources\`.
[The catalog](catalog.md) explains roles, scopes and modes.
`;

// A module's descriptions are others' text, which may hold line breaks and escape sequences.
const oneLine = (text = ''): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
const typeOf = ({ type, list }: PropertyDescription): string => (list ? `${type}[]` : type);
const moduleOf = ({ module, moduleVersion }: TypeDescription): string =>
  [module, moduleVersion].filter(Boolean).join(' ');

function notesOf({ description, values, refersTo }: PropertyDescription): string {
  const notes = [
    description?.replace(/[^.]$/, '$&.'),
    values && `One of ${values.join(', ')}.`,
    refersTo &&
      `Names ${refersTo.length > 4 ? `${refersTo.slice(0, 3).join(', ')} and others` : refersTo.join(' or ')}.`,
  ];
  return oneLine(notes.join(' '));
}

function factsOf(type: TypeDescription): string[][] {
  return [
    ['Module', moduleOf(type)],
    ['Key', type.keys.join(', ')],
    ['Read from', [type.section, `resources.${type.name}`].filter(Boolean).join(' or ')],
    ['Scope', type.scope],
    ['Exported in', { lite: 'every mode', default: 'default and full mode', full: 'full mode' }[type.mode]],
    ['Formerly', type.formerNames?.join(', ') ?? ''],
  ].filter(([, value]) => value);
}

function columns(rows: string[][]): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]!.length))) ?? [];
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ')}`.trimEnd() + '\n')
    .join('');
}

function behaviourOf({ behaviour }: TypeDescription): { heading: string; facts: string[] } {
  const { version, facts = [] } = behaviour ?? {};
  return {
    heading: `When a script is applied${version ? ` (read from version ${version})` : ''}`,
    facts: facts.length > 0 ? facts.map(({ text }) => oneLine(text)) : ['Set changes only what a block names.'],
  };
}

function typeText(type: TypeDescription): string {
  const table = (properties: PropertyDescription[]): string =>
    columns(
      properties.map((one) => [
        one.name,
        typeOf(one),
        [one.roles.length > 0 ? `(${one.roles.join(', ')})` : '', notesOf(one)].join(' ').trim(),
      ]),
    );
  const { heading, facts } = behaviourOf(type);
  return [
    `${[type.name, oneLine(type.description)].filter(Boolean).join(': ')}\n${columns(factsOf(type))}`,
    `Properties\n${table(type.properties)}`,
    ...type.classes.map(({ name, properties }) => `${name}\n${table(properties)}`),
    `${heading}\n${facts.map((fact) => `  ${fact}\n`).join('')}`,
  ].join('\n');
}

function listText(types: TypeDescription[]): string {
  const modules = [...groupBy(types, moduleOf)].map(
    ([module, own]) => `${module}\n${columns(own.map(({ name, kind, keys }) => [name, kind, keys.join(', ')]))}`,
  );
  return modules.join('\n');
}

function typeMarkdown(type: TypeDescription, heading: string, shownClasses = new Set<string>()): string {
  const table = (properties: PropertyDescription[]): string =>
    tableHead(['Property', 'Type', 'Roles', 'Notes']) +
    properties
      .map((one) => tableRow([code(one.name), code(typeOf(one)), one.roles.join(', '), prose(notesOf(one))]))
      .join('');
  const classes = type.classes.filter(({ name }) => !shownClasses.has(name) && shownClasses.add(name));
  return [
    `${heading} ${type.name}\n`,
    ...(type.description ? [`${prose(oneLine(type.description))}\n`] : []),
    factsOf(type)
      .map(([label, value]) => `- ${label}: ${prose(value!)}\n`)
      .join(''),
    table(type.properties),
    ...classes.map(({ name, properties }) => `${heading}# ${name}\n\n${table(properties)}`),
  ].join('\n');
}

function behaviourMarkdown(type: TypeDescription): string {
  const { heading, facts } = behaviourOf(type);
  return `\n## ${prose(heading)}\n\n${facts.map((fact) => `- ${prose(fact)}\n`).join('')}`;
}

function listMarkdown(types: TypeDescription[]): string {
  const shownClasses = new Set<string>();
  const row = ({ name, kind, keys, scope, mode }: TypeDescription): string =>
    tableRow([kind === 'modelled' ? `[${name}](#${name.toLowerCase()})` : name, kind, keys.join(', '), scope, mode]);
  const modules = [...groupBy(types, moduleOf)].flatMap(([module, own]) => [
    `## ${prose(module)}\n`,
    tableHead(['Type', 'Kind', 'Key', 'Scope', 'Least mode']) + own.map(row).join(''),
    ...own.filter(({ kind }) => kind === 'modelled').map((type) => typeMarkdown(type, '###', shownClasses)),
  ]);
  return [INTRODUCTION, ...modules].join('\n');
}

/** One type in full, or a list of all that match. As JSON, a list has every type in full. */
export function resourceReference(
  registry: Registry,
  filter: TypeFilter = {},
  format: ReferenceFormat = 'text',
): string {
  const types = findTypes(registry, filter).map((schema) => describeType(schema, registry));
  const one = isGlob(filter.type) ? undefined : types[0];
  if (format === 'json') return `${stringifyJson(one ?? types)}\n`;
  if (format === 'markdown') return one ? typeMarkdown(one, '#') + behaviourMarkdown(one) : listMarkdown(types);
  return one ? typeText(one) : listText(types);
}
