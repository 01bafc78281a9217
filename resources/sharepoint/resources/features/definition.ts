import {
  RevdscError,
  assign,
  caseless,
  createOnly,
  defineCollection,
  ensure,
  guid,
  key,
  nested,
  readOnly,
  refersTo,
  z,
} from '../../../../src/kit.js';
import { CONTENT_MODULE, farmOf, farmSection, featureScope, type FeatureDefinition } from '../../model/index.js';
import {
  bagOf,
  builtInMark,
  ifSet,
  mapping,
  optionalFlag,
  optionalText,
  pairSchema,
  pairsOf,
} from '../../model/mapping.js';
import { farmPart } from '../../model/parts.js';
import { definitionChecks } from './definition-checks.js';
import { elementSchema, makeElements, readElements, sameElements } from './element-text.js';
import { removeDefinition } from './operations.js';
import { findDefinition } from './scopes.js';

const dependency = nested('SPContentFeatureDependency', {
  Id: key(refersTo(guid(), { type: 'SPFeatureDefinition', by: 'Id' })).describe('The feature that is needed.'),
  MinimumVersion: optionalText('Its least version.'),
});

const paths = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(caseless()).optional().describe(description);

const schema = z.object({
  Name: key(z.string()).describe("The name of the feature's folder."),
  Id: createOnly(guid()).describe('Its ID.'),
  FeatureScope: featureScope.describe('Where it is activated.'),
  Title: optionalText('Its title.'),
  Description: optionalText('Its description.'),
  Version: optionalText('Its version.'),
  Hidden: optionalFlag('Whether it is activated only by command, or with a feature that depends on it.'),
  Solution: readOnly(caseless()).optional().describe('The .wsp that installs it.'),
  ReceiverAssembly: caseless().optional().describe('The assembly of its receiver, which revdsc does not run.'),
  ReceiverClass: optionalText('The class of its receiver.'),
  Properties: z.array(pairSchema).optional().describe('The settings that its receiver is given.'),
  Dependencies: z.array(dependency).optional().describe('The features that must be active first.'),
  ElementManifests: paths('Its element manifests.'),
  ElementFiles: paths('Its other files.'),
  Elements: z.array(elementSchema).optional().describe('What its manifests declare.'),
  Ensure: ensure(),
});

const plain = mapping<FeatureDefinition>({
  FeatureScope: 'scope',
  Title: 'title',
  Description: 'description',
  Version: 'version',
  Hidden: 'hidden',

  ReceiverAssembly: 'receiverAssembly',
  ReceiverClass: 'receiverClass',
  ElementManifests: 'elementManifests',
  ElementFiles: 'elementFiles',
});
const dependencies = mapping<{ id: string; minimumVersion?: string }>({ Id: 'id', MinimumVersion: 'minimumVersion' });

const part = farmPart('SPFeatureDefinition', undefined, { level: 'farm', field: 'featureDefinitions' });

export const featureDefinitionResource = defineCollection<z.infer<typeof schema>, FeatureDefinition>({
  name: 'SPFeatureDefinition',
  module: CONTENT_MODULE,
  description: 'A feature that is installed on the farm.',
  mode: 'default',
  schema,
  follows: ['SPFarmSolution'],
  checks: definitionChecks,
  ...part,
  collected(context) {
    const definitions = farmOf(context)?.featureDefinitions;
    return definitions?.length === 0 || (definitions?.some(({ standIn }) => !standIn) ?? false);
  },
  items: (context) => farmOf(context)?.featureDefinitions?.filter(({ standIn }) => !standIn) ?? [],
  key: ({ name }) => ({ Name: name }),
  read: (definition) => ({
    Name: definition.name,
    Id: definition.id,
    ...plain.read(definition),
    Solution: definition.solution,
    Properties: pairsOf(definition.properties),
    Dependencies: definition.dependencies?.map(dependencies.read) as z.infer<typeof dependency>[] | undefined,
    Elements: definition.elements && readElements(definition.elements),
    $builtIn: definition.builtIn,
  }),
  create(desired, context) {
    const { Name, Id, FeatureScope, Elements } = desired;
    const rival = findDefinition(Id, context);
    if (rival) throw new RevdscError(`feature ${Name} has the ID of ${rival.name}, which is installed`);
    const elements = Elements && { elements: makeElements(Elements) };
    const definition = { id: Id, name: Name, scope: FeatureScope, ...elements, ...builtInMark(desired) };
    (context.ensure(farmSection).featureDefinitions ??= []).push(definition);
    return definition;
  },
  update(definition, desired) {
    const { Elements, Properties, Dependencies } = desired;
    if (!Elements || !definition.elements || !sameElements(Elements, readElements(definition.elements)))
      assign(definition, 'elements', ifSet(Elements, makeElements));
    plain.write(definition, desired);
    assign(definition, 'properties', ifSet(Properties, bagOf));
    assign(
      definition,
      'dependencies',
      ifSet(Dependencies, (all) => all.map(dependencies.make)),
    );
  },
  remove: removeDefinition,
});
