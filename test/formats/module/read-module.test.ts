import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { catalogFacts, catalogNames } from '../../support/catalog.js';
import type { ClassFacts, ModuleFacts } from '../../../src/formats/module/facts.js';
import { readModules } from '../../../src/formats/module/read-module.js';
import { quote } from '../../../src/formats/script/quote.js';
import { createRegistry } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { runPowerShell } from '../../support/powershell.js';

const schema = (property: string) => `
  #pragma namespace("root")
  [ClassVersion("1.0")] class X_Part { [Write] uint8 Size; };
  [ClassVersion("1.0")] class X_BigPart : X_Part { [Write] real64 Weight = 1.5; };
  [ClassVersion("1.0"), FriendlyName("Widget") : Amended] class X_Widget : OMI_BaseResource {
    [Key, Description("Its " "name.")] String Name;
    [Write, EmbeddedInstance("X_Part")] String Parts[];
    [Write] String AdminPassword;
    [Write] Boolean RequirePassword;
    [Read] Datetime ${property};
    [Static] uint32 Get([In, Description("(x)")] string Name);
  };`;

const CLASSES = `
using namespace System.Management.Automation
<# class Commented { [DscProperty(Key)] [string] $No } #>
enum Ensure { Absent = 0; Present = 1 }
class Part { [DscProperty(Mandatory)] [int] $Size }
class Base { [DscProperty(Key)] [System.String] $Name = 'x'; hidden [string] $Private }
[DscResource()]
class Gadget : Base
{
    [DscProperty(Mandatory = $true)] [Ensure] $Ensure
    [DscProperty(Mandatory = $false)]
    [ValidateSet('it''s', "B")]
    [string[]] $Modes = @('B')
    [DscProperty()] [Nullable[System.UInt32]] $Count # a brace }
    [DscProperty()] [PSCredential] $Account
    [DscProperty()] [hashtable] $Tags
    [DscProperty()] [Part[]] $Parts
    [DscProperty(NotConfigurable)] [Nullable[datetime]] $Created
    [Gadget] Get() { $text = "} $('}') \`" "; return $this }
    [bool] Test() { return [bool] @'
}
'@ }
    [void] Set() {}
}`;
const classModule = () =>
  scratch({
    'GadgetDsc/GadgetDsc.psd1':
      "@{ RootModule = 'GadgetDsc.psm1'; ModuleVersion = '3.1'; DscResourcesToExport = 'Gadget' }",
    'GadgetDsc/GadgetDsc.psm1': CLASSES,
  });

describe('--module-path', () => {
  const modules = () =>
    scratch({
      'WidgetDsc/1.9.0/DSCResources/X_Widget/X_Widget.schema.mof': schema('Old'),
      'WidgetDsc/1.10.0/DSCResources/X_Widget/X_Widget.Schema.mof': Buffer.from(`\ufeff${schema('New')}`, 'utf16le'),
      'WidgetDsc/1.10.0/DSCResources/X_Widget/de-DE/X_Widget.schema.mof': schema('Neu'),
      'Other/Other.psd1': "@{ ModuleVersion = '1.0' }",
    });

  it.each(['', 'WidgetDsc', 'WidgetDsc/1.10.0'])('finds the highest version from "%s"', async (below) => {
    const widget = (await createRegistry({ modulePaths: [join(modules(), below)] })).require('widget');
    expect(widget).toMatchObject({ className: 'X_Widget', module: { name: 'WidgetDsc', version: '1.10.0' } });
    expect(widget.properties.map(({ name }) => name).join()).toBe(
      'Name,Parts,AdminPassword,RequirePassword,New,PsDscRunAsCredential',
    );
    expect(widget.keys).toMatchObject([{ name: 'Name', description: 'Its name.' }]);
    expect(widget.properties.filter(({ secret }) => secret)).toMatchObject([{ name: 'AdminPassword' }]);
    expect(widget.find('Parts').class.subclasses[0].properties).toMatchObject([{ name: 'Size' }, { name: 'Weight' }]);
  });

  it("replaces the catalog's schema and keeps its roles", async () => {
    const folder = scratch({
      'SharePointDsc/SharePointDsc.psd1': "@{\n# ModuleVersion = '0.1'\nModuleVersion = '9.0.0' }",
      'SharePointDsc/DSCResources/a/a.schema.mof':
        '[FriendlyName("SPAppCatalog")] class A : OMI_BaseResource { [Key] string SiteUrl; [Write] string Next; };',
    });
    const type = (await createRegistry({ modulePaths: [folder] })).require('SPAppCatalog');
    expect(type.module.version).toBe('9.0.0');
    expect(type.properties.slice(0, 2)).toMatchObject([{ text: 'url' }, { name: 'Next' }]);
  });

  it.each([
    [{ 'a.txt': '' }, 'holds no DSC resource'],
    [
      { 'M/a.schema.mof': 'class A : OMI_BaseResource {\n [Key] text Name; };' },
      'a.schema.mof:2:8: Name has the type text',
    ],
    [{ 'M/M.psd1': '', 'M/M.psm1': '[DscResource()]\nclass A {' }, 'M.psm1:2:9: the } that closes this is missing'],
  ])('refuses a faulty module (%#)', (files, message) => expect(() => readModules([scratch(files)])).toThrow(message));

  it('reads class-based resources', () => {
    const [module] = readModules([classModule()]);
    expect(module).toMatchObject({ name: 'GadgetDsc', version: '3.1' });
    expect(module.classes).toEqual([
      { className: 'Part', properties: [{ name: 'Size', type: 'sint32', required: true }] },
    ]);
    expect(module.resources[0].properties).toEqual([
      { name: 'Name', type: 'string', key: true },
      { name: 'Ensure', type: 'string', required: true, values: ['Absent', 'Present'] },
      { name: 'Modes', type: 'string', list: true, values: ["it's", 'B'] },
      { name: 'Count', type: 'uint32' },
      { name: 'Account', type: 'credential' },
      { name: 'Tags', type: 'instance', list: true, class: 'MSFT_KeyValuePair' },
      { name: 'Parts', type: 'instance', list: true, class: 'Part' },
      { name: 'Created', type: 'datetime', readOnly: true },
    ]);
  });
});

const WINDOWS_OWN = 'PSDesiredStateConfiguration';
const sharedModules = () => readModules([sharedFile('schemas-2026'), sharedFile('schemas')]);

/** What the catalog has of a module, without the class-based and composite resources, which have no schema file. */
function withSchemaFiles(module: ModuleFacts): ModuleFacts {
  const facts = catalogFacts(module.name);
  const isIn = (all: ClassFacts[]) => (one: ClassFacts) => all.some(({ className }) => className === one.className);
  return {
    ...facts,
    resources: facts.resources.filter(isIn(module.resources)),
    classes: facts.classes.filter(isIn(module.classes)),
  };
}

describeWith(['../shared'], 'the catalog', () => {
  it("has what the modules' schemas say, without their descriptions", () => {
    const plain = (facts) =>
      JSON.parse(
        JSON.stringify(facts, (name, value) => (['description', 'version'].includes(name) ? undefined : value)),
      );
    const modules = sharedModules();
    expect(modules.map(({ name }) => name).sort()).toEqual(catalogNames.filter((name) => name !== WINDOWS_OWN));
    for (const module of modules) expect(plain(withSchemaFiles(module))).toEqual(plain(module));
  });
});

describeWith(['pwsh', '../shared'], "schemas, against PowerShell's own reading", () => {
  it('agree in every name, type, key and allowed value', () => {
    const folder = classModule();
    // Modules that share a keyword or a class's name cannot be loaded together.
    const modules = sharedModules().filter(({ name }) => !name.startsWith('x'));
    const names = modules.map(({ name }) => name);
    const theirs = runPowerShell(`
      $cache = [Microsoft.PowerShell.DesiredStateConfiguration.Internal.DscClassCache]
      $cache::LoadDefaultCimKeywords()
      foreach ($module in Get-Module -ListAvailable ${names.join(', ')}) {
        foreach ($resource in Get-ChildItem (Join-Path $module.ModuleBase DscResources) -Name) {
          $null = $cache::ImportCimKeywordsFromModule($module, $resource, [ref] $null)
        }
      }
      $module = Get-Module -ListAvailable ${quote(join(folder, 'GadgetDsc', 'GadgetDsc.psd1'))}
      $null = $cache::ImportClassResourcesFromModule($module, [string[]] '*', $null)
      foreach ($keyword in [System.Management.Automation.Language.DynamicKeyword]::GetKeyword()) {
        if ($keyword.ImplementingModule -eq 'PSDesiredStateConfiguration' -or -not $keyword.ImplementingModule) { continue }
        foreach ($one in $keyword.Properties.get_Values()) {
          if ($one.Name -in 'DependsOn', 'PsDscRunAsCredential') { continue }
          $values = [Collections.Generic.SortedSet[string]]::new($one.Values, [StringComparer]::Ordinal) -join ','
          "$($keyword.Keyword).$($one.Name) $($one.TypeConstraint) $($one.IsKey) $($one.Mandatory) $values".ToLowerInvariant()
        }
      }`);
    const ours = [...modules.map(withSchemaFiles), ...readModules([folder])]
      .flatMap(({ resources, classes }) => [...resources, ...classes])
      // Its file is spelled in another letter case than PowerShell looks for on Linux.
      .filter(({ className }) => className !== 'DSC_NetAdapterRsc')
      .flatMap(({ name: owner, className, properties }) =>
        properties
          .filter(({ readOnly }) => !readOnly)
          .map(({ name, type, list, key = false, required = false, values = [], class: nested }) => {
            const written = type === 'credential' ? 'MSFT_Credential' : (nested ?? type + (list ? 'Array' : ''));
            return `${owner ?? className}.${name} ${written}${list && (nested || type === 'credential') ? '[]' : ''} ${key} ${key || required} ${values.toSorted()}`.toLowerCase();
          }),
      );
    const lines = new Set(theirs.split(/\r?\n/).filter(Boolean));
    expect(ours.length).toBeGreaterThan(12_000);
    expect({ ours: ours.filter((line) => !lines.delete(line)), theirs: [...lines] }).toEqual({ ours: [], theirs: [] });
  });
});
