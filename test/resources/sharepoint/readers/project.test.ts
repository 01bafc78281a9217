import { describe, expect, it } from 'vitest';
import { readFiles } from './read.js';
import { FEATURE_ID, LIST_ID, WEB_ID, dealsFeature, inFolder } from './samples.js';

const TOOLS = 'xmlns="http://schemas.microsoft.com/VisualStudio/2008/SharePointTools/Model"';
const item = (folder: string, ...files: string[]) =>
  `<ProjectItem ${TOOLS}><Files>${files
    .map(
      (file, at) =>
        `<ProjectItemFile Source="${file}" Target="${folder}\\" Type="${at === 0 ? 'ElementManifest' : 'ElementFile'}"/>`,
    )
    .join('')}</Files></ProjectItem>`;
const included = (path: string, kind: string, id: string) =>
  `<None Include="${path}"><${kind}>{${id}}</${kind}></None>`;

const withoutProjectFile = {
  'Features/Main/Main.feature': `<feature ${TOOLS} featureId="${FEATURE_ID}" title="$Resources:Title" version="" isHidden="true"
    receiverAssembly="$SharePoint.Project.AssemblyFullName$" receiverClass="Contoso.Main">
    <activationDependencies><customFeatureActivationDependency featureId="${LIST_ID}" minimumVersion="2.0"/></activationDependencies>
    <properties><property key="Own" value="$SharePoint.Feature.Id$"/></properties>
    <projectItems><projectItemReference itemId="a1"/><projectItemReference itemId="b2"/></projectItems></feature>`,
  'Features/Main/Main.Template.xml': '<Feature xmlns="http://schemas.microsoft.com/sharepoint/" Version="3.0.0.0"/>',
  'Features/Main/Resources.resx': dealsFeature['Resources/Resources.resx'],
  'Content (all)/SharePointProjectItem.spdata': item('Types', 'Elements.xml'),
  'Content (all)/Elements.xml': dealsFeature['Types/Elements.xml'],
  'Lists/Deals/SharePointProjectItem.spdata': item('Deals', 'Elements.xml', 'Schema.xml', 'home.aspx'),
  'Lists/Deals/Elements.xml': dealsFeature['Deals/Elements.xml'],
  'Lists/Deals/Schema.xml': dealsFeature['Deals/Schema.xml'],
  'Lists/Deals/home.aspx': dealsFeature['Deals/home.aspx'],
};
const project = inFolder('src', {
  ...withoutProjectFile,
  'Features/Top/Top.feature': `<feature ${TOOLS} featureId="${WEB_ID}" scope="Site" deploymentPath="Top">
    <activationDependencies><referencedFeatureActivationDependency itemId="F1"/></activationDependencies></feature>`,
  'Unused/SharePointProjectItem.spdata': item('Unused', 'Elements.xml'),
  'Contoso.csproj': `<Project><ItemGroup>${[
    included('Features\\Main\\Main.feature', 'FeatureId', 'f1'),
    included('Features\\Top\\Top.feature', 'FeatureId', 'f2'),
    included('Content %28all%29\\SharePointProjectItem.spdata', 'SharePointProjectItemId', 'A1'),
    included('Lists\\Deals\\SharePointProjectItem.spdata', 'SharePointProjectItemId', 'B2'),
  ].join('')}</ItemGroup></Project>`,
});
const packaged = (await readFiles(inFolder('Deals', dealsFeature), 'Deals')).feature.elements;

describe('a Visual Studio project', () => {
  it('gives the features that packaging would', async () => {
    const { farm, warnings } = await readFiles(project, 'src');
    expect(farm.featureDefinitions).toEqual([
      {
        id: FEATURE_ID,
        name: 'Contoso_Main',
        scope: 'Web',
        title: 'Deals',
        version: '3.0.0.0',
        hidden: true,
        receiverAssembly: '$SharePoint.Project.AssemblyFullName$',
        receiverClass: 'Contoso.Main',
        properties: { Own: FEATURE_ID },
        dependencies: [{ id: LIST_ID, minimumVersion: '2.0' }],
        elementManifests: ['Types/Elements.xml', 'Deals/Elements.xml'],
        elementFiles: ['Deals/Schema.xml', 'Deals/home.aspx'],
        elements: packaged,
      },
      { id: WEB_ID, name: 'Top', scope: 'Site', dependencies: [{ id: FEATURE_ID }], elements: {} },
    ]);
    expect(warnings).toEqual([
      'src: passed over what revdsc does not model: CustomAction (2), project item in no feature (1)',
      'src: has tokens that cannot be resolved here, and stay as written: $SharePoint.Project.AssemblyFullName$',
    ]);
  });

  it.each(['src/Features/Main/Main.feature', 'src/Features/Main'])('gives one feature for %s', async (source) => {
    expect((await readFiles(project, source)).farm.featureDefinitions).toMatchObject([
      { name: 'Contoso_Main', elements: packaged },
    ]);
  });

  it('gives the content of one item', async () => {
    expect((await readFiles(project, 'src/Lists/Deals')).web.lists).toMatchObject([
      { url: 'Deals', enableVersioning: true },
    ]);
  });

  it('does without the project file only where one feature has all the items', async () => {
    expect((await readFiles(inFolder('src', withoutProjectFile), 'src')).feature.elements).toEqual(packaged);
    const { 'src/Contoso.csproj': _, ...rest } = project;
    await expect(readFiles(rest, 'src')).rejects.toThrow(
      /Main.feature:5:\d+: refers to the item a1, but there is no .csproj file/,
    );
  });
});
