using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Xml;
using Microsoft.SharePoint.Administration;
using StandIn;

namespace Microsoft.SharePoint
{
    public enum SPFeatureScope { ScopeInvalid = -1, Farm, WebApplication, Site, Web }

    public partial class SPFeature
    {
        public Guid DefinitionId { get; internal set; }
        public Version Version { get; internal set; }
        /// <summary>Null for a feature that is active but no longer installed.</summary>
        public SPFeatureDefinition Definition => SPFarm.Local.definitions[DefinitionId];
    }

    public partial class SPFeatureCollection : Bag<SPFeature>
    {
        public SPFeature this[Guid id] => items.FirstOrDefault(one => one.DefinitionId == id);
    }
}

namespace Microsoft.SharePoint.Administration
{
    public partial class SPElementDefinition
    {
        public string ElementType => XmlDefinition.LocalName;
        public XmlNode XmlDefinition { get; internal set; }
    }

    public partial class SPElementDefinitionCollection : Bag<SPElementDefinition> { }

    /// <summary>As on a farm, all but its identity is read from its folder each time.</summary>
    public partial class SPFeatureDefinition
    {
        internal SPFeatureDefinition(string folder)
        {
            RootDirectory = folder;
            var root = Load("feature.xml");
            Id = Guid.Parse(root.GetAttribute("Id"));
            Scope = Enum.Parse<SPFeatureScope>(root.GetAttribute("Scope"), true);
            Hidden = Farm.Same(root.GetAttribute("Hidden"), "TRUE");
            Version = new Version(root.HasAttribute("Version") ? root.GetAttribute("Version") : "0.0.0.0");
            ReceiverAssembly = root.GetAttributeNode("ReceiverAssembly")?.Value;
            ReceiverClass = root.GetAttributeNode("ReceiverClass")?.Value;
        }

        public Guid Id { get; }
        public Guid SolutionId { get; internal set; }
        public string RootDirectory { get; }
        public string DisplayName => Path.GetFileName(RootDirectory);
        public SPFeatureScope Scope { get; }
        public bool Hidden { get; }
        public Version Version { get; }
        public int CompatibilityLevel { get; internal set; } = 15;
        public string ReceiverAssembly { get; }
        public string ReceiverClass { get; }

        public string GetTitle(CultureInfo culture) => Load("feature.xml").GetAttribute("Title");
        public string GetDescription(CultureInfo culture) => Load("feature.xml").GetAttribute("Description");
        public XmlNode GetXmlDefinition(CultureInfo culture) => Load("feature.xml");

        public SPElementDefinitionCollection GetElementDefinitions(CultureInfo culture) => new()
        {
            items = Load("feature.xml").GetElementsByTagName("ElementManifest").Cast<XmlElement>()
                .SelectMany(manifest => Load(manifest.GetAttribute("Location")).ChildNodes.OfType<XmlElement>())
                .Select(element => new SPElementDefinition { XmlDefinition = element }).ToList(),
        };

        XmlElement Load(string path)
        {
            var document = new XmlDocument();
            var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
            document.Load(path.Split('\\', '/').Aggregate(RootDirectory, (folder, name) =>
                Directory.GetFileSystemEntries(folder, name, options).FirstOrDefault() ?? throw new FileNotFoundException($"Failed to find the XML file at location '{path}'")));
            return document.DocumentElement;
        }
    }

    public partial class SPFeatureDefinitionCollection : Bag<SPFeatureDefinition>
    {
        public SPFeatureDefinition this[Guid id] => items.FirstOrDefault(one => one.Id == id);
        public SPFeatureDefinition this[string name] => items.FirstOrDefault(one => Farm.Same(one.DisplayName, name));
    }
}
