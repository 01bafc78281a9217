using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using StandIn;

namespace Microsoft.SharePoint.Administration
{
    public enum SPObjectStatus { Online, Disabled, Offline, Unprovisioning, Provisioning, Upgrading }
    public enum SPPrefixType { ExplicitInclusion = 0, WildcardInclusion = 1, Exclusion = 2 }
    public enum SPUrlZone { Default, Intranet, Internet, Custom, Extranet }

    public partial class SPFarm
    {
        internal SPFeatureDefinitionCollection definitions = new();

        public static SPFarm Local { get; internal set; }
        public SPFeatureDefinitionCollection FeatureDefinitions => Farm.Guard("", definitions);
        public SPSolutionCollection Solutions { get; } = new();
    }

    public partial class SPSolution
    {
        public Guid SolutionId { get; internal set; }
        public string Name { get; internal set; }
    }

    public partial class SPSolutionCollection : Bag<SPSolution> { }

    public partial class SPWebService
    {
        internal SPFeatureCollection features = new();

        public static SPWebService ContentService { get; internal set; }
        public static SPWebService AdministrationService { get; internal set; }
        public SPFeatureCollection Features => Farm.Guard("", features);
        public SPPrefixCollection HostHeaderPrefixes { get; } = new();
        public SPQuotaTemplateCollection QuotaTemplates { get; } = new();
    }

    public partial class SPQuota
    {
        public ushort QuotaID { get; internal set; }
    }

    public partial class SPQuotaTemplate : SPQuota
    {
        public string Name { get; set; }
    }

    public partial class SPQuotaTemplateCollection : Bag<SPQuotaTemplate> { }

    public partial class SPPrefix
    {
        public string Name { get; internal set; }
        public SPPrefixType PrefixType { get; internal set; }
    }

    public partial class SPPrefixCollection : Bag<SPPrefix> { }

    public partial class SPApplicationPool
    {
        public string Name { get; set; }
        public string Username { get; set; }
    }

    public partial class SPIisSettings
    {
        public DirectoryInfo Path { get; set; }
        public bool AllowAnonymous { get; set; }
    }

    public partial class SPContentDatabase
    {
        public string Name { get; internal set; }
        public string Server { get; internal set; }
        public SPObjectStatus Status { get; set; }
        public int WarningSiteCount { get; set; }
        public int MaximumSiteCount { get; set; }
    }

    public partial class SPContentDatabaseCollection : Bag<SPContentDatabase> { }

    public partial class SPSiteCollection : Bag<SPSite>
    {
        internal override SPSite Handed(SPSite site) => (SPSite)site.Opened();
    }

    public partial class SPWebApplication
    {
        internal SPSiteCollection sites = new();
        internal SPFeatureCollection features = new();
        internal SPContentDatabaseCollection databases = new();
        internal SPApplicationPool pool = new();

        /// <summary>With a slash at its end. On a farm the snap-in adds this property, so it has no get_Url().</summary>
        public string Url;
        public string DisplayName { get; internal set; }
        public string Name => DisplayName;
        public bool IsAdministrationWebApplication { get; internal set; }
        public bool UseClaimsAuthentication { get; set; }
        public Dictionary<SPUrlZone, SPIisSettings> IisSettings { get; } = new();
        public SPPrefixCollection Prefixes { get; } = new();
        public SPApplicationPool ApplicationPool => Farm.Guard("application:" + Url, pool);
        public SPContentDatabaseCollection ContentDatabases => Farm.Guard("application:" + Url, databases);
        public SPFeatureCollection Features => Farm.Guard("application:" + Url, features);
        public SPSiteCollection Sites => Farm.Guard("application:" + Url, sites);
    }
}
