using System;
using System.Linq;
using System.Text.Json.Nodes;
using Microsoft.SharePoint;

namespace StandIn
{
    /// <summary>A small part of what SharePoint puts into every farm, site and list.</summary>
    public static partial class Builder
    {
        internal static readonly Guid HubFeature = new("9a447926-5937-44cb-857a-d3829301c73b");

        static readonly JsonNode Stock = JsonNode.Parse("""
            { "featureDefinitions": [
              { "id": "ca7bd552-10b1-4563-85b9-5ed1d39c962a", "name": "fields", "scope": "Site", "hidden": true, "elements": { "fields": [
                { "id": "fa564e0f-0c70-4ab9-b863-0177e6ddd247", "name": "Title", "type": "Text", "required": true },
                { "id": "c042a256-787d-4a6f-8a8a-cf6ab767f12d", "name": "ContentType", "title": "Content Type", "type": "Computed" },
                { "id": "28cf69c5-fa48-462a-b5cd-27b6f9d2bd5f", "name": "Modified", "type": "DateTime", "readOnly": true }] } },
              { "id": "695b6570-a48b-4a8e-8ea5-26ea7fc1d162", "name": "ctypes", "scope": "Site", "hidden": true, "elements": { "contentTypes": [
                { "id": "0x", "name": "System", "group": "_Hidden" },
                { "id": "0x01", "name": "Item", "group": "List Content Types" },
                { "id": "0x0101", "name": "Document", "group": "Document Content Types" },
                { "id": "0x010101", "name": "Form", "group": "Document Content Types" },
                { "id": "0x0120", "name": "Folder", "group": "Folder Content Types" },
                { "id": "0x0120D5", "name": "Document Collection Folder", "group": "_Hidden" },
                { "id": "0x0120D520", "name": "Document Set", "group": "Document Set Content Types" }] } }
            ] }
            """);

        static JsonNode StockFields => Stock["featureDefinitions"][0];
        static JsonNode StockTypes => Stock["featureDefinitions"][1];

        internal static Guid ListFeatureOf(int template) => template switch
        {
            100 => new("00bfea71-de22-43b2-a848-c05709900100"),
            101 => new("00bfea71-e717-4e80-aa17-d0c71b360101"),
            115 => new("00bfea71-1e1d-4562-b56a-f05371bb0115"),
            130 => new("00bfea71-dbd7-4f72-b8cb-da7ac0440130"),
            _ => Guid.Empty,
        };

        static void AddStockFields(SPFieldCollection fields)
        {
            foreach (var field in StockFields["elements"].All("fields"))
            {
                AddField(fields, field);
                fields.items[^1].xml.SetAttributeValue("SourceID", "http://schemas.microsoft.com/sharepoint/v3");
                fields.items[^1].xml.SetAttributeValue("FromBaseType", "TRUE");
            }
        }

        static void AddStockContent(SPWeb web)
        {
            web.properties["vti_defaultlanguage"] = "en-us";
            web.properties["vti_sitemasterid"] = web.ID.ToString();
            web.properties["vti_approvallevels"] = 3;
            if (!web.IsRootWeb) return;
            AddStockFields(web.fields);
            foreach (var type in StockTypes["elements"].All("contentTypes")) AddContentType(web.contentTypes, type).FeatureId = StockTypes.Id("");
            foreach (var feature in Stock.All("featureDefinitions").Where(one => web.Site.features[one.Id("")] == null))
                web.Site.features.items.Add(new() { DefinitionId = feature.Id(""), Version = new Version(0, 0, 0, 0) });
            AddList(web, JsonNode.Parse("""{ "url": "_catalogs/lt", "title": "List Template Gallery", "templateType": 114, "hidden": true, "views": [{ "title": "All Templates" }] }"""));
            AddList(web, JsonNode.Parse("""{ "url": "FormServerTemplates", "title": "Form Templates", "templateType": 101 }"""));
        }
    }
}
