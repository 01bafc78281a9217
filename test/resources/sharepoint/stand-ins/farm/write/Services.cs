using System;
using System.Collections.Generic;
using System.Linq;
using System.Xml.Linq;
using Microsoft.SharePoint;
using Microsoft.SharePoint.Administration;
using StandIn;

namespace Microsoft.SharePoint.Taxonomy.ContentTypeSync
{
    public sealed class ContentTypePublisher(SPSite hubSite)
    {
        List<SPListItem> Packages => hubSite.RootWeb.GetList("Lists/PackageList").rows;

        public static bool IsContentTypeSharingEnabled(SPSite hubSite) => hubSite.Features[Builder.HubFeature] != null;

        public bool IsPublished(SPContentType contentType) => EntryOf(contentType)?["Unpublished"] is false;

        /// <summary>A document set takes along the custom types that it allows.</summary>
        public void Publish(SPContentType contentType)
        {
            Record(contentType, unpublished: false);
            var allowed = contentType.XmlDocuments["http://schemas.microsoft.com/office/documentsets/allowedcontenttypes"];
            foreach (var child in XElement.Parse(allowed ?? "<none/>").Elements())
                if (hubSite.RootWeb.contentTypes[new SPContentTypeId((string)child.Attribute("id"))] is { } type && type.FeatureId == Guid.Empty) Record(type, unpublished: false);
        }

        public void Unpublish(SPContentType contentType)
        {
            Farm.Refuse(!IsPublished(contentType), "The content type is not published.");
            Record(contentType, unpublished: true);
        }

        SPListItem EntryOf(SPContentType type) => Packages.FirstOrDefault(row => Farm.Same((string)row["Published Package ID"], type.Id.ToString()));

        void Record(SPContentType type, bool unpublished)
        {
            var entry = EntryOf(type);
            if (entry == null) Packages.Add(entry = Builder.PackageRow(new System.Text.Json.Nodes.JsonObject { ["packageId"] = type.Id.ToString(), ["modified"] = "2000-01-01" }));
            (entry["Unpublished"], entry["Modified"]) = (unpublished, DateTime.UtcNow);
            Farm.Writes++;
        }
    }
}

namespace Microsoft.Office.DocumentManagement
{
    public abstract class DocumentIdProvider { }

    public class DocumentId
    {
        static readonly Guid Feature = new("b50e3104-6812-424f-a011-cc90e6327318");

        public static bool IsFeatureEnabled(SPSite site) => site.Features[Feature] != null;

        public static void EnableAssignment(SPSite site, string prefix, bool fEnable, bool fScheduleAssignment, bool fOverwriteExistingIds, bool fDocsetCtUpdateOnly)
        {
            if (!IsFeatureEnabled(site)) throw new InvalidOperationException("The Document ID feature is not activated.");
            Farm.Refuse(fOverwriteExistingIds, "The stand-in lets nobody overwrite the IDs that documents have.");
            // The prefix only goes to the timer job.
            Store(site, ("docid_enabled", fEnable ? "1" : "0"));
        }

        public static void SetProvider(SPSite site, DocumentIdProvider iProvider) =>
            Store(site, ("docid_customProvider_class", iProvider.GetType().FullName), ("docid_customProvider_assembly", iProvider.GetType().Assembly.FullName));

        public static void SetDefaultProvider(SPSite site) => Store(site, ("docid_customProvider_class", ""), ("docid_customProvider_assembly", ""));

        static void Store(SPSite site, params (string key, string value)[] settings)
        {
            foreach (var (key, value) in settings) site.RootWeb.SetProperty(key, value);
            site.RootWeb.Update();
        }
    }
}

namespace StandIn
{
    public class SerialNumberProvider : Microsoft.Office.DocumentManagement.DocumentIdProvider { }

    public static partial class Farm
    {
        /// <summary>Stands for TEMPLATE\FEATURES, where a solution puts a feature's folder.</summary>
        public static string FeaturesFolder { get; set; }

        public static SPFeatureDefinition Install(string folder)
        {
            Writes++;
            return Builder.Install(folder, "Installed.wsp");
        }

        public static void Uninstall(Guid id) => Removed(SPFarm.Local.definitions.items, SPFarm.Local.definitions[id]);

        public static bool IsActive(Guid id) =>
            Sites.Select(site => site.features).Concat(Webs.Select(web => web.features)).Any(features => features[id] != null);
    }
}
