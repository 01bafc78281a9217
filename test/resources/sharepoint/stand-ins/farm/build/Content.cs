using System;
using System.Linq;
using System.Text.Json.Nodes;
using Microsoft.SharePoint;

namespace StandIn
{
    public static partial class Builder
    {
        static readonly int[] LibraryTemplates = { 101, 109, 114, 115, 116, 119, 130, 850, 851 };

        static void AddContent(SPWeb web, JsonNode node)
        {
            foreach (var field in node.All("fields")) AddField(web.fields, field);
            foreach (var type in node.All("contentTypes")) AddContentType(web.contentTypes, type);
            foreach (var list in node.All("lists")) AddList(web, list);
            AddReceivers(web.receivers, node);
        }

        static void AddField(SPFieldCollection fields, JsonNode node)
        {
            var xml = Caml.Field(node);
            void Default(string name, string value) => xml.SetAttributeValue(name, (string)xml.Attribute(name) ?? value);

            Default("Type", "Text");
            Default("DisplayName", node.Text("name"));
            Default("StaticName", node.Text("name"));
            Default("SourceID", (fields.list?.ID ?? fields.web.ID).ToString("B"));
            if (fields.list != null) Default("ColName", $"nvarchar{fields.Count}");
            fields.items.RemoveAll(field => field.InternalName == node.Text("name"));
            fields.items.Add(new() { xml = xml, owner = fields });
        }

        static SPContentType AddContentType(SPContentTypeCollection types, JsonNode node)
        {
            var id = new SPContentTypeId(node.Text("id") ?? $"{node.Text("parentId")}00{Json.IdFrom(types.list.FullUrl):N}");
            var type = new SPContentType
            {
                web = types.web,
                list = types.list,
                Id = id,
                Name = node.Text("name") ?? types.web.AvailableContentTypes[id.Parent]?.Name,
                Description = node.Text("description") ?? "",
                Group = node.Text("group") ?? (types.list == null ? null : types.web.AvailableContentTypes[id.Parent]?.Group) ?? "Custom Content Types",
                Hidden = node.Is("hidden"),
                ReadOnly = node.Is("readOnly"),
                Sealed = node.Is("sealed"),
                DocumentTemplate = node.Text("documentTemplate") ?? "",
            };
            type.FieldLinks.items.AddRange(node.All("fieldLinks").Select(link => new SPFieldLink
            {
                Id = link.Id(""),
                Name = link.Text("name"),
                DisplayName = link.Text("displayName"),
                Required = link.Is("required"),
                Hidden = link.Is("hidden"),
                ReadOnly = link.Is("readOnly"),
                defaultValue = link.Text("defaultValue"),
            }));
            type.XmlDocuments.items.AddRange(node.All("xmlDocuments").Select(document => document.Text("xml")));
            AddReceivers(type.EventReceivers, node);
            types.items.RemoveAll(other => other.Id.Equals(id));
            types.items.Add(type);
            return type;
        }

        static void AddReceivers(SPEventReceiverDefinitionCollection receivers, JsonNode holder) =>
            receivers.items.AddRange(holder.All("receivers").Select(node => new SPEventReceiverDefinition
            {
                owner = receivers,
                Type = node.Member<SPEventReceiverType>("type"),
                Name = node.Text("name") ?? "",
                Assembly = node.Text("assembly"),
                Class = node.Text("class").Contains("://") ? null : node.Text("class"),
                Url = node.Text("class").Contains("://") ? node.Text("class") : null,
                SequenceNumber = node.Number("sequence") ?? 10000,
                Synchronization = node.Member<SPEventReceiverSynchronization>("synchronization"),
            }));

        internal static SPList AddList(SPWeb web, JsonNode node)
        {
            var (url, template) = (node.Text("url"), node.Number("templateType") ?? 100);
            var isLibrary = LibraryTemplates.Contains(template);
            var list = isLibrary ? new SPDocumentLibrary(web, url) : new SPList(web, url);
            list.ID = node.Id(list.FullUrl);
            list.BaseTemplate = (SPListTemplateType)template;
            list.TemplateFeatureId = node.Text("templateFeatureId") is string id ? Guid.Parse(id) : ListFeatureOf(template);
            list.Title = node.Text("title") ?? Farm.LeafOf(url);
            list.Description = node.Text("description") ?? "";
            list.Hidden = node.Is("hidden");
            list.OnQuickLaunch = node.Is("onQuickLaunch");
            list.EnableVersioning = node.Is("enableVersioning");
            list.EnableMinorVersions = node.Is("enableMinorVersions");
            list.MajorVersionLimit = node.Number("majorVersionLimit") ?? 0;
            list.EnableModeration = node.Is("enableModeration");
            list.ForceCheckout = node.Is("forceCheckout");
            list.EnableFolderCreation = node.Flag("enableFolderCreation") ?? isLibrary;
            list.EnableAttachments = node.Flag("enableAttachments") ?? !isLibrary;
            list.ContentTypesEnabled = node.Is("contentTypesEnabled");
            list.ReadSecurity = node.Number("readSecurity") ?? 1;
            list.WriteSecurity = node.Number("writeSecurity") ?? 1;
            web.lists.items.RemoveAll(other => Farm.Same(other.url, url));
            web.lists.items.Add(list);

            AddStockFields(list.fields);
            foreach (var field in node.All("fields")) AddField(list.fields, field);
            // The collection's own order says nothing of which type is the default.
            list.uniqueOrder = node.All("contentTypes").Select(type => AddContentType(list.contentTypes, type)).ToList();
            list.contentTypes.items = list.contentTypes.items.OrderBy(type => type.Id.ToString(), StringComparer.Ordinal).ToList();
            if (list.uniqueOrder.SequenceEqual(list.contentTypes.items)) list.uniqueOrder = null;
            foreach (var view in node.All("views"))
                AddView(list, view, $"{url}/{view.Text("url") ?? (isLibrary ? "Forms/" : "") + view.Text("title") + ".aspx"}");
            AddReceivers(list.receivers, node);
            return list;
        }

        static SPView AddView(SPList list, JsonNode node, string url)
        {
            var view = new SPView
            {
                list = list,
                Url = url,
                Title = node.Text("title") ?? "",
                Type = node.Text("type") ?? "HTML",
                BaseViewID = node.Text("baseViewId") ?? "1",
                DefaultView = node.Is("default"),
                Hidden = node.Is("hidden"),
                Query = Caml.Query(node),
                RowLimit = (uint)(node.Number("rowLimit") ?? 30),
                Paged = node.Flag("paged") ?? true,
                Scope = node.Member<SPViewScope>("scope"),
                ToolbarType = node.Text("toolbar") ?? "Standard",
                Toolbar = node.Text("toolbarXml"),
            };
            view.ViewFields.items.AddRange(node.Texts("fields"));
            list.views.items.Add(view);
            return view;
        }
    }
}
