using System;
using System.Collections.Generic;
using System.Linq;
using Microsoft.SharePoint;

namespace Microsoft.SharePoint
{
    public partial class SPFeatureProperty
    {
        public string Value { get; internal set; }
    }

    public partial class SPFeature
    {
        public Dictionary<string, SPFeatureProperty> Properties { get; } = new();
    }
}

namespace StandIn
{
    public static partial class Farm
    {
        public static void MakeAppCatalog(string url)
        {
            var site = Sites.First(one => Same(one.Url, url));
            var feature = new SPFeature { DefinitionId = new Guid("f8bea737-255e-4758-ab82-e34bb46f5828") };
            feature.Properties["__AppCatSiteId"] = new() { Value = site.ID.ToString() };
            site.WebApplication.features.items.Add(feature);
        }
    }
}
