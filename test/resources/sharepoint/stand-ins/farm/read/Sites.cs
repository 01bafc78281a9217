using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using Microsoft.SharePoint.Administration;
using StandIn;

namespace Microsoft.SharePoint
{
    public enum SPAdministrationSiteType { None, TenantAdministration }

    public partial class SPUser
    {
        public string LoginName { get; internal set; }
        public string Email { get; set; }
    }

    public partial class SPSite : Handle
    {
        internal SPWebCollection webs = new();
        internal SPFeatureCollection features = new();
        internal SPListTemplateCollection savedTemplates = new();
        internal SPUser owner, secondaryContact;

        internal SPSite() { }

        public string Url { get; internal set; }
        public string ServerRelativeUrl => Farm.PathOf(Url);
        public Guid ID { get; internal set; }
        public bool HostHeaderIsSiteName { get; internal set; }
        public int CompatibilityLevel { get; internal set; }
        public SPAdministrationSiteType AdministrationSiteType { get; set; }
        public SPWebApplication WebApplication { get; internal set; }
        public SPContentDatabase ContentDatabase { get; internal set; }
        public SPQuota Quota { get; set; } = new();
        public SPUser Owner => Farm.Guard("site:" + Url, owner);
        public SPUser SecondaryContact => Farm.Guard("site:" + Url, secondaryContact);
        public SPFeatureCollection Features => Farm.Guard("site:" + Url, features);
        public SPWebCollection AllWebs => Farm.Guard("site:" + Url, webs);
        public SPWeb RootWeb => Farm.Guard("site:" + Url, webs.items.First(web => web.IsRootWeb));

        public SPListTemplateCollection GetCustomListTemplates(SPWeb web) => Farm.Guard("site:" + Url, savedTemplates);
    }

    public partial class SPWebCollection : Bag<SPWeb>
    {
        internal override SPWeb Handed(SPWeb web) => (SPWeb)web.Opened();

        public string[] Names => items.Select(web => Farm.LeafOf(web.Url)).ToArray();
    }

    public partial class SPWeb : Handle
    {
        internal string title = "";
        internal Hashtable properties = new();
        internal SPFeatureCollection features = new();
        internal SPFieldCollection fields;
        internal SPContentTypeCollection contentTypes;
        internal SPListCollection lists;
        internal SPEventReceiverDefinitionCollection receivers = new();
        /// <summary>Every file of the web. Folders follow from their URLs.</summary>
        internal List<SPFile> files = new();

        internal SPWeb()
        {
            fields = new() { web = this };
            contentTypes = new() { web = this };
            lists = new() { web = this };
        }

        internal IEnumerable<SPWeb> Upwards => Site.webs.items.Where(web => Farm.Within(Url, web.Url)).OrderByDescending(web => web.Url.Length);

        /// <summary>From a URL that is full, relative to the server or relative to the web.</summary>
        internal string Relative(string url)
        {
            var path = Uri.UnescapeDataString(url.Contains("://") ? Farm.PathOf(url) : url);
            if (!path.StartsWith("/")) return path.TrimEnd('/');
            if (!Farm.Within(path, ServerRelativeUrl)) throw new ArgumentException("Value does not fall within the expected range.");
            return path.Substring(ServerRelativeUrl.TrimEnd('/').Length).Trim('/');
        }

        public string Url { get; internal set; }
        public string ServerRelativeUrl => Farm.PathOf(Url);
        public Guid ID { get; internal set; }
        public SPSite Site { get; internal set; }
        public bool IsRootWeb => Farm.SameUrl(Url, Site.Url);
        public SPWeb ParentWeb => Upwards.Skip(1).FirstOrDefault();
        public SPWebCollection Webs => new() { items = Site.webs.items.Where(web => web.ParentWeb == this).ToList() };
        public string Title { get => Farm.Guard(Url, title); set => title = value; }
        public string Description { get; set; } = "";
        public uint Language { get; internal set; }
        public string WebTemplate { get; internal set; }
        public short Configuration { get; internal set; }
        public bool HasUniqueRoleAssignments { get; internal set; }
        public string RequestAccessEmail { get; set; } = "";
        public Navigation.SPNavigation Navigation { get; } = new();
        public Hashtable AllProperties => Farm.Guard(Url, properties);
        public SPFeatureCollection Features => Farm.Guard(Url, features);
        public SPFieldCollection Fields => Farm.Guard(Url, fields);
        public SPContentTypeCollection ContentTypes => Farm.Guard(Url, contentTypes);
        public SPListCollection Lists => Farm.Guard(Url, lists);
        public SPEventReceiverDefinitionCollection EventReceivers => Farm.Guard(Url, receivers);
        public SPFolder RootFolder => Farm.Guard(Url, GetFolder(""));
        public SPFieldCollection AvailableFields => new() { web = this, items = Upwards.SelectMany(web => web.fields.items).ToList() };
        public SPContentTypeCollection AvailableContentTypes => new() { web = this, items = Upwards.SelectMany(web => web.contentTypes.items).ToList() };

        public SPFolder GetFolder(string url) => new() { web = this, Url = Relative(url) };

        public SPFile GetFile(string url) =>
            files.FirstOrDefault(file => Farm.Same(file.Url, Relative(url))) ?? new SPFile { web = this, Url = Relative(url) };

        public SPList GetList(string url) =>
            lists.items.FirstOrDefault(list => Farm.Within(Relative(url), list.url)) ?? throw new System.IO.FileNotFoundException();
    }

    public class SPException : Exception
    {
        public SPException(string message) : base(message) { }
    }
}

namespace Microsoft.SharePoint.Navigation
{
    public partial class SPNavigation
    {
        public bool UseShared { get; set; }
    }
}
