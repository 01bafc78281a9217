using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Microsoft.SharePoint;
using Microsoft.SharePoint.Administration;
using static StandIn.Caml;

namespace StandIn
{
    /// <summary>Installed features are folders on disk, as on a farm.</summary>
    public static partial class Builder
    {
        static readonly Lazy<string> Hive = new(() =>
        {
            var folder = Directory.CreateTempSubdirectory("revdsc-hive-");
            AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(true);
            return folder.FullName;
        });

        /// <summary>Installs a feature's folder where it lies. Without a solution it counts as one of SharePoint's.</summary>
        public static SPFeatureDefinition Install(string folder, string solution)
        {
            var definition = new SPFeatureDefinition(folder);
            if (!string.IsNullOrEmpty(solution))
            {
                definition.SolutionId = Json.IdFrom(solution);
                var solutions = SPFarm.Local.Solutions.items;
                if (!solutions.Any(one => one.Name == solution)) solutions.Add(new() { Name = solution, SolutionId = definition.SolutionId });
            }
            SPFarm.Local.definitions.items.Add(definition);
            return definition;
        }

        static void InstallFeatures(JsonNode farm)
        {
            foreach (var node in Stock.All("featureDefinitions").Concat(farm.All("featureDefinitions")).DistinctBy(one => one.Id("")))
                Install(WriteFolder(node), node.Text("solution"));
        }

        /// <summary>An active feature that the dump does not define is one of SharePoint's, or without a name an orphan.</summary>
        static void Activate(SPFeatureCollection features, JsonNode holder, SPFeatureScope scope)
        {
            foreach (var node in holder.All("features"))
            {
                var (name, definitions) = (node.Text("name"), SPFarm.Local.definitions);
                var id = node.Text("id") == null && definitions[name] != null ? definitions[name].Id : node.Id(name);
                if (definitions[id] == null && name != null)
                    Install(WriteFolder(new JsonObject { ["id"] = id.ToString(), ["name"] = name, ["scope"] = scope.ToString(), ["version"] = "15.0.0.0" }), null);
                var version = node.Text("version") is string given ? new Version(given) : definitions[id]?.Version ?? new Version(0, 0, 0, 0);
                features.items.Add(new() { DefinitionId = id, Version = version });
            }
        }

        static string WriteFolder(JsonNode node)
        {
            var folder = Path.Combine(Hive.Value, Guid.NewGuid().ToString("N"), node.Text("name"));
            void Write(string path, string text)
            {
                var file = Path.Combine(folder, path.Replace('\\', '/'));
                Directory.CreateDirectory(Path.GetDirectoryName(file));
                File.WriteAllText(file, text);
            }
            string Manifest(XElement root) => root.ToString().Insert(1 + root.Name.LocalName.Length, " xmlns=\"http://schemas.microsoft.com/sharepoint/\"");

            var elements = ElementsOf(node["elements"]).ToList();
            var manifests = node.Texts("elementManifests").ToList();
            if (manifests.Count == 0 && elements.Count > 0) manifests.Add("Elements.xml");
            foreach (var path in manifests) Write(path, Manifest(new XElement("Elements", path == manifests[0] ? elements : null)));
            var moduleFiles = node["elements"].All("modules").SelectMany(module => module.All("files")).Select(file => file.Text("path") ?? file.Text("url"));
            foreach (var path in node.Texts("elementFiles").Concat(moduleFiles)) Write(path, PlainContent(path));

            Write("feature.xml", Manifest(Element("Feature", ("Id", node.Text("id")), ("Scope", node.Text("scope")), ("Title", node.Text("title")),
                ("Description", node.Text("description")), ("Version", node.Text("version")), ("Hidden", node.Flag("hidden")),
                ("ReceiverAssembly", node.Text("receiverAssembly")), ("ReceiverClass", node.Text("receiverClass"))).With(
                new XElement("ElementManifests", manifests.Select(path => Element("ElementManifest", ("Location", path))),
                    node.Texts("elementFiles").Select(path => Element("ElementFile", ("Location", path.Replace('/', '\\'))))),
                new XElement("Properties", node.Pairs("properties").Select(pair => Element("Property", ("Key", pair.key), ("Value", pair.value)))),
                new XElement("ActivationDependencies", node.All("dependencies").Select(one =>
                    Element("ActivationDependency", ("FeatureId", Braced(one.Text("id"))), ("MinimumVersion", one.Text("minimumVersion"))))))));
            return folder;
        }

        /// <summary>The plainer elements. For any others, install a folder.</summary>
        static IEnumerable<XElement> ElementsOf(JsonNode elements) => new[]
        {
            elements.All("fields").Select(Field),
            elements.All("contentTypes").Select(type => Element("ContentType", ("ID", type.Text("id")), ("Name", type.Text("name")), ("Group", type.Text("group")),
                ("Description", type.Text("description")), ("Inherits", type.Flag("inherits"))).With(new XElement("FieldRefs", type.All("fieldLinks").Select(link =>
                Element("FieldRef", ("ID", Braced(link.Text("id"))), ("Name", link.Text("name")), ("Required", link.Flag("required")), ("Hidden", link.Flag("hidden"))))))),
            elements.All("listInstances").Select(list => Element("ListInstance", ("Url", list.Text("url")), ("Title", list.Text("title")), ("TemplateType", list.Number("templateType")))),
            elements.All("contentTypeBindings").Select(binding => Element("ContentTypeBinding", ("ContentTypeId", binding.Text("contentTypeId")), ("ListUrl", binding.Text("listUrl")))),
            elements.All("modules").Select(module => Element("Module", ("Name", module.Text("name")), ("Url", module.Text("url"))).With(module.All("files").Select(file =>
                Element("File", ("Url", file.Text("url")), ("Path", file.Text("path")?.Replace('/', '\\')), ("Type", file.Text("type")))
                    .With(file.Pairs("properties").Select(pair => Element("Property", ("Name", pair.key), ("Value", pair.value))))))),
        }.SelectMany(kind => kind);
    }
}
