import type { Check, Context, Occurrence } from '../../../../src/kit.js';
import { mergeLinks, withoutLinks } from '../content/body.js';
import { fold, parentIdOf } from '../content/lookup.js';
import { allWebs, farmOf, isBuiltInFieldId, parentContentTypeId } from '../../model/index.js';
import type { ContentType, FeatureDefinition, FieldLink, ListBody, ListTemplate } from '../../model/index.js';
import { elementsOf, fileUrl } from './declared-content.js';
import { isHiddenElsewhere, isNarrower } from './dependencies.js';
import { USUALLY_INHERITED, ignoredParts } from './inherits.js';
import { findDefinition, listsBuiltInFeatures } from './scopes.js';

type Fault = [message: string, source?: object];
type Rule = (definition: FeatureDefinition, context: Context) => Iterable<Fault>;

const customDefinitions = (context: Context): FeatureDefinition[] =>
  farmOf(context)?.featureDefinitions?.filter(({ builtIn }) => !builtIn) ?? [];

function check(facts: Omit<Check, 'run'>, rule: Rule): Check {
  return {
    ...facts,
    *run(context): Iterable<Occurrence> {
      for (const definition of customDefinitions(context)) {
        for (const [message, source = definition] of rule(definition, context))
          yield { subject: `feature ${definition.name}`, message, source };
      }
    },
  };
}

function dependencyRule(isFaulty: typeof isNarrower, words: string): Rule {
  return (definition, context) =>
    (definition.dependencies ?? []).flatMap((dependency): Fault[] => {
      const needed = findDefinition(dependency.id, context);
      if (!needed || !isFaulty(needed, definition)) return [];
      return [
        [`has the scope ${definition.scope} and depends on ${needed.name}, ${words} ${needed.scope}`, dependency],
      ];
    });
}

function templateRule(faultOf: (template: ListTemplate, all: ListTemplate[]) => string | false): Rule {
  return ({ elements: { listTemplates = [] } = {} }) =>
    listTemplates.flatMap((template): Fault[] => {
      const fault = faultOf(template, listTemplates);
      return fault ? [[`its list template ${template.name} ${fault}`, template]] : [];
    });
}

/** The kinds of element that a feature has and its scope does not allow. */
export function misplacedElements({ scope, elements = {} }: FeatureDefinition): string[] {
  if (scope === 'Site' || scope === 'Web') return [];
  return Object.entries(elements).flatMap(([kind, list]) =>
    Array.isArray(list) && list.length > 0 ? kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) : [],
  );
}

/** All content types by ID: the definitions' own, and else the first that a web has. */
function typesById(context: Context): Map<string, ContentType> {
  const ofWebs = [...allWebs(farmOf(context))].flatMap(({ web }) => web.contentTypes ?? []).reverse();
  const declared = elementsOf(farmOf(context)?.featureDefinitions ?? [], 'contentTypes');
  return new Map([...ofWebs, ...declared].map((type) => [fold(type.id), type]));
}

/** The links of a content type and all that it descends from. */
function linksOf(id: string | undefined, context: Context): FieldLink[] {
  if (id === undefined) return [];
  const type = context.cached(typesById).get(fold(id));
  const links = mergeLinks(linksOf(parentContentTypeId(id), context), type?.fieldLinks ?? []);
  return withoutLinks(links, type?.removedFieldLinks ?? []);
}

function* omittedFields(name: string, schema: ListBody | undefined, context: Context): Iterable<Fault> {
  const present = new Set(schema?.fields?.flatMap((field) => [fold(field.id ?? field.name), fold(field.name)]));
  for (const copy of schema?.contentTypes ?? []) {
    const omitted = linksOf(parentIdOf(copy), context).filter(
      (link) => !present.has(fold(link.id)) && !present.has(fold(link.name ?? link.id)) && !isBuiltInFieldId(link.id),
    );
    if (omitted.length === 0) continue;
    const type = context.cached(typesById).get(fold(parentIdOf(copy)!))?.name ?? parentIdOf(copy);
    yield [
      `the schema of ${name} has the content type ${type} but not its fields ${omitted.map((link) => link.name ?? link.id).join(', ')}`,
      copy,
    ];
  }
}

const ignoredByInherits: Check = {
  id: 'content-type-inherits-ignored',
  severity: 'warning',
  title: 'Inherits="TRUE" makes activation ignore a part of a content type',
  advice:
    'Activate with --repair-inherits; on a farm, copy these parts onto the installed type, as a feature receiver can.',
  *run(context) {
    const webs = [...allWebs(farmOf(context))].map(({ web }) => web);
    const flagged = [...context.cached(typesById).values()].filter(({ inherits, builtIn }) => inherits && !builtIn);
    const waiting = new Map(flagged.map((type) => [fold(type.id), type]));
    const definitions = new Map(waiting);
    const inheritedBy = ({ id }: ContentType): FieldLink[] =>
      mergeLinks(USUALLY_INHERITED, linksOf(parentContentTypeId(id), context));
    for (const web of definitions.size > 0 ? webs : []) {
      for (const type of web.contentTypes ?? []) {
        const definition = definitions.get(fold(type.id));
        if (!definition || type.declared) continue;
        waiting.delete(fold(type.id));
        const parts = ignoredParts(definition, type, inheritedBy(type));
        if (parts.length > 0)
          yield {
            subject: `${web.url} ${type.name}`,
            message: `lacks of its definition: ${parts.join(', ')}`,
            source: type,
          };
      }
    }
    for (const definition of waiting.values()) {
      const fieldLinks = inheritedBy(definition);
      const parts = ignoredParts(definition, { fieldLinks }, fieldLinks);
      if (parts.length > 0)
        yield {
          subject: `content type ${definition.name}`,
          message: `will be installed without: ${parts.join(', ')}`,
          source: definition,
        };
    }
  },
};

const error = (id: string, title: string, advice: string): Omit<Check, 'run'> => ({
  id,
  severity: 'error',
  title,
  advice,
});

export const definitionChecks: Check[] = [
  check(
    error(
      'feature-dependency-narrower',
      'A feature depends on one of a narrower scope',
      'Depend only on the same or a wider scope.',
    ),
    dependencyRule(isNarrower, 'of the narrower scope'),
  ),
  check(
    error(
      'feature-dependency-hidden',
      'A feature depends on a hidden one of another scope',
      'Make that feature visible, or give both one scope.',
    ),
    dependencyRule(
      (needed, dependant) => isHiddenElsewhere(needed, dependant) && !isNarrower(needed, dependant),
      'which is hidden and has the scope',
    ),
  ),
  check(
    error(
      'feature-dependency-missing',
      'A feature depends on one that is not installed',
      'Install that feature, or take the dependency out.',
    ),
    // Without SharePoint's own features in the source, any unknown ID may be one of them.
    ({ dependencies = [] }, context) =>
      dependencies
        .filter(({ id }) => listsBuiltInFeatures(context) && !findDefinition(id, context))
        .map((dependency) => [`depends on ${dependency.id}, which is not installed`, dependency]),
  ),
  check(
    error(
      'feature-element-scope',
      "A feature's scope does not allow its elements",
      'Move them to a feature with the scope Site or Web.',
    ),
    (definition) =>
      misplacedElements(definition).map((kind) => [`has the scope ${definition.scope}, which cannot have ${kind}`]),
  ),
  check(
    error('feature-file-missing', 'A feature refers to a file that it lacks', 'Add the file, or correct the path.'),
    ({ missingFiles = [] }) => missingFiles.map((path) => [`refers to ${path}, which is not in its folder`]),
  ),
  check(
    error(
      'list-template-base-type',
      'A list template has a base type that does not exist',
      'Use 0 (list), 1 (library), 3 (discussion), 4 (survey) or 5 (issues).',
    ),
    templateRule(
      ({ baseType }) =>
        ![0, 1, 3, 4, 5].includes(baseType!) &&
        (baseType === undefined ? 'has no BaseType' : `has the BaseType ${baseType}`),
    ),
  ),
  check(
    error(
      'list-template-type',
      "A list template's Type does not identify it",
      'Give each list template of a feature its own Type, above 10000.',
    ),
    templateRule((template, all) => {
      const first = all.find(({ type }) => type === template.type)!;
      return template.type === undefined
        ? 'has no Type'
        : first !== template && `has the Type ${template.type}, as ${first.name} does`;
    }),
  ),
  check(
    error(
      'list-template-security-bits',
      "A list template's SecurityBits are not valid",
      'Write two digits: 1 or 2 for reading, then 1, 2 or 4 for editing.',
    ),
    templateRule(
      ({ securityBits }) =>
        securityBits !== undefined && !/^[12][124]$/.test(securityBits) && `has the SecurityBits ${securityBits}`,
    ),
  ),
  check(
    {
      id: 'list-schema-field-missing',
      severity: 'warning',
      title: "A list's schema omits the fields of its content type",
      advice: 'A content type reference brings no fields along. Repeat them under Fields in schema.xml.',
    },
    function* ({ elements = {} }, context) {
      for (const { name, schema } of elements.listTemplates ?? []) yield* omittedFields(name, schema, context);
      for (const instance of elements.listInstances ?? [])
        if (instance.customSchema) yield* omittedFields(instance.url, instance, context);
    },
  ),
  check(
    {
      id: 'module-file-not-replaced',
      severity: 'info',
      title: 'A file has IgnoreIfAlreadyExists but no ReplaceContent',
      advice: 'IgnoreIfAlreadyExists only suppresses the error. To overwrite the file, add ReplaceContent="TRUE".',
    },
    ({ elements }) =>
      (elements?.modules ?? []).flatMap((module) =>
        module.files
          .filter(({ ignoreIfAlreadyExists, replaceContent }) => ignoreIfAlreadyExists && replaceContent === undefined)
          .map((file): Fault => [`will not replace ${fileUrl(module, file)} where it exists`, file]),
      ),
  ),
  ignoredByInherits,
];
