using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using StandIn;

namespace Microsoft.SharePoint
{
    public partial class SPSite
    {
        readonly string requestUrl;

        /// <summary>Takes any URL in a site collection. That of a missing one gives the site collection above it.</summary>
        public SPSite(string requestUrl)
        {
            if (Farm.Open == 0) Saved.DiscardChanges();
            var site = Farm.Sites.Where(one => Farm.Within(requestUrl, one.Url)).MaxBy(one => one.Url.Length)
                ?? throw new FileNotFoundException($"The Web application at {requestUrl} could not be found.");
            foreach (var field in Saved.FieldsOf(typeof(SPSite))) field.SetValue(this, field.GetValue(site));
            this.requestUrl = requestUrl;
            Opened();
        }

        public SPWeb OpenWeb() => (SPWeb)AllWebs.items.Where(web => Farm.Within(requestUrl ?? Url, web.Url)).MaxBy(web => web.Url.Length).Opened();
        public SPWeb OpenWeb(Guid gWebId) => (SPWeb)AllWebs.One(web => web.ID == gWebId).Opened();
        public string MakeFullUrl(string strUrl) => string.Join("/", Url.Split('/').Take(3)) + strUrl;
    }

    public partial class SPWeb
    {
        internal IEnumerable<SPWeb> Downwards => Site.webs.items.Where(web => Farm.Within(web.Url, Url));

        public void SetProperty(object key, object value) => properties[key] = value;
        public void DeleteProperty(object key) => properties.Remove(key);
        public void Update() => Saved.Save(properties);
    }
}

namespace Microsoft.SharePoint.Administration
{
    public partial class SPFarm
    {
        public Hashtable Properties { get; } = new();

        public void Update() => Saved.Save(Properties);
    }

    public partial class SPWebApplication
    {
        public bool RecycleBinEnabled { get; set; } = true;
    }
}
