using System;
using System.IO;
using System.Linq;
using System.Text.Json.Nodes;
using Microsoft.SharePoint;
using Microsoft.SharePoint.Administration;

namespace StandIn
{
    /// <summary>Builds the farm that a dump describes. What the dump leaves out gets SharePoint's default.</summary>
    public static partial class Builder
    {
        public static void Build(string dump)
        {
            var farm = JsonNode.Parse(dump)["sharepoint"];
            (Farm.applications, Farm.denied, Farm.Open, Farm.MostOpen) = (new(), new(), 0, 0);
            (SPFarm.Local, SPWebService.ContentService, SPWebService.AdministrationService) = (new(), new(), new());
            SPWebService.ContentService.features = SPWebService.AdministrationService.features;

            InstallFeatures(farm);
            Activate(SPWebService.AdministrationService.features, farm, SPFeatureScope.Farm);
            SPWebService.ContentService.HostHeaderPrefixes.items.AddRange(farm.All("hostHeaderManagedPaths").Select(Prefix));
            Farm.applications.AddRange(farm.All("webApplications").Select(Application));
            Farm.applications.Add(new() { Url = (farm.Text("centralAdminUrl") ?? "http://localhost:2016") + "/", IsAdministrationWebApplication = true });
        }

        static SPPrefix Prefix(JsonNode path) =>
            new() { Name = path.Text("name"), PrefixType = path.Is("explicit") ? SPPrefixType.ExplicitInclusion : SPPrefixType.WildcardInclusion };

        static SPWebApplication Application(JsonNode node)
        {
            var url = new Uri(node.Text("url"));
            var application = new SPWebApplication { Url = url.AbsoluteUri, DisplayName = node.Text("name"), UseClaimsAuthentication = !node.Is("useClassic") };
            application.pool = new() { Name = node.Text("applicationPool"), Username = node.Text("applicationPoolAccount") };
            application.IisSettings[SPUrlZone.Default] = new()
            {
                Path = new DirectoryInfo(node.Text("path") ?? $@"C:\inetpub\wwwroot\wss\VirtualDirectories\{application.DisplayName}"),
                AllowAnonymous = node.Is("allowAnonymous"),
            };
            application.Prefixes.items.AddRange(node.All("managedPaths").Select(Prefix));
            application.databases.items.AddRange(node.All("contentDatabases").Select(database => new SPContentDatabase
            {
                Name = database.Text("name"),
                Server = database.Text("server"),
                Status = database.Flag("enabled") == false ? SPObjectStatus.Disabled : SPObjectStatus.Online,
                WarningSiteCount = database.Number("warningSiteCount") ?? 2000,
                MaximumSiteCount = database.Number("maximumSiteCount") ?? 5000,
            }));
            Activate(application.features, node, SPFeatureScope.WebApplication);
            application.sites.items.AddRange(node.All("sites").Select(site => Site(application, site)));
            return application;
        }

        static SPSite Site(SPWebApplication application, JsonNode node)
        {
            SPUser User(string login, string email) => node.Text(login) == null ? null
                : new() { LoginName = (application.UseClaimsAuthentication ? "i:0#.w|" : "") + node.Text(login).ToLowerInvariant(), Email = node.Text(email) ?? "" };

            var site = new SPSite
            {
                Url = node.Text("url"),
                ID = node.Id("site " + node.Text("url")),
                WebApplication = application,
                ContentDatabase = application.databases.items.FirstOrDefault(one => one.Name == node.Text("contentDatabase")) ?? application.databases.items.FirstOrDefault(),
                HostHeaderIsSiteName = node.Is("hostHeader"),
                CompatibilityLevel = node.Number("compatibilityLevel") ?? 15,
                AdministrationSiteType = node.Member<SPAdministrationSiteType>("administrationSiteType"),
                owner = User("owner", "ownerEmail"),
                secondaryContact = User("secondaryOwner", "secondaryEmail"),
            };
            if (node.Text("quotaTemplate") is { Length: > 0 } name)
            {
                var templates = SPWebService.ContentService.QuotaTemplates.items;
                if (!templates.Any(one => one.Name == name)) templates.Add(new() { Name = name, QuotaID = (ushort)(templates.Count + 1) });
                site.Quota.QuotaID = templates.First(one => one.Name == name).QuotaID;
            }
            Activate(site.features, node, SPFeatureScope.Site);
            site.savedTemplates.items.AddRange(node.All("savedListTemplates").Select(template => new SPListTemplate
            {
                InternalName = template.Text("name"),
                Name = template.Text("title"),
                FeatureId = Guid.Parse(template.Text("featureId") ?? Guid.Empty.ToString()),
                Type = (SPListTemplateType)(template.Number("templateType") ?? 100),
            }));
            foreach (var web in node.All("webs")) AddWeb(site, web);
            if (site.webs.Count == 0) AddWeb(site, new JsonObject { ["url"] = site.Url });
            foreach (var template in site.savedTemplates.items) PutText(site.RootWeb, $"_catalogs/lt/{template.InternalName}", "MSCF").Item["TemplateTitle"] = template.Name;
            if (node.All("sharedPackages").Any() || site.features[HubFeature] != null) AddPackageList(site.RootWeb, node);
            return site;
        }

        static void AddWeb(SPSite site, JsonNode node)
        {
            var template = (node.Text("template") ?? "STS#0").Split('#');
            var web = new SPWeb
            {
                Site = site,
                Url = node.Text("url"),
                ID = node.Id(node.Text("url")),
                Title = node.Text("title") ?? "",
                Description = node.Text("description") ?? "",
                Language = (uint)(node.Number("language") ?? 1033),
                WebTemplate = template[0],
                Configuration = short.Parse(template[1]),
                RequestAccessEmail = node.Text("requestAccessEmail") ?? "",
            };
            web.HasUniqueRoleAssignments = web.IsRootWeb || node.Is("uniquePermissions");
            web.Navigation.UseShared = node.Is("useParentTopNav");
            site.webs.items.Add(web);
            AddStockContent(web);
            foreach (var (key, value) in node.Pairs("properties")) web.properties[key] = value;
            Activate(web.features, node, SPFeatureScope.Web);
            AddContent(web, node);
            AddFiles(web, node);
        }

        static void AddPackageList(SPWeb web, JsonNode site)
        {
            var list = AddList(web, new JsonObject { ["url"] = "Lists/PackageList", ["title"] = "Shared Packages", ["hidden"] = true });
            list.rows.AddRange(site.All("sharedPackages").Select(PackageRow));
        }

        internal static SPListItem PackageRow(JsonNode package) => new()
        {
            values =
            {
                ["Published Package ID"] = package.Text("packageId"),
                ["Published Package Type"] = Caml.Braced(package.Text("packageType") ?? "B4AD3A44-D934-4C91-8D1F-463ACEADE443"),
                ["Taxonomy Service Store ID"] = package.Text("termStoreId"),
                ["Taxonomy Service Name"] = package.Text("termStoreName"),
                ["Unpublished"] = package.Is("unpublished"),
                ["Modified"] = DateTimeOffset.Parse(package.Text("modified")).UtcDateTime,
            },
        };
    }
}
