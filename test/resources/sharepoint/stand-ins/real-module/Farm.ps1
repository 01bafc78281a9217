# A farm for the real SharePointDsc, built from a dump: web applications, databases, sites, webs, features, managed paths,
# quota templates, solutions and alternate URLs. Its cmdlets fail where SharePoint's do.
. "$PSScriptRoot/Module.ps1"

Add-Type @'
namespace Microsoft.SharePoint.Administration {
    public enum SPObjectStatus { Online, Disabled }
    public class SPAdministrationWebApplication {
        public static SPAdministrationWebApplication Local = new SPAdministrationWebApplication();
        public string Url = "https://central-administration.invalid";
    }
    public class SPContentDatabase {
        public string Name, Server, Type = "Content Database";
        public object WebApplication;
        public SPObjectStatus Status;
        public int WarningSiteCount = 2000, MaximumSiteCount = 5000;
        public void Update() { }
    }
    public class SPQuotaTemplate {
        public string Name;
        public string QuotaID { get { return Name; } }
        public long StorageMaximumLevel, StorageWarningLevel;
        public double UserCodeMaximumLevel, UserCodeWarningLevel;
    }
    public class SPQuotaTemplateCollection : System.Collections.Generic.List<SPQuotaTemplate> {
        public SPQuotaTemplate this[string name] {
            get { return Find(one => one.Name == name); }
            set { this[FindIndex(one => one.Name == name)] = value; }
        }
        public void Delete(string name) { RemoveAll(one => one.Name == name); }
    }
}
'@

function global:New-Thing([hashtable] $Properties, [string[]] $IdleMethods = 'Update') {
    $thing = [pscustomobject] $Properties
    foreach ($name in $IdleMethods) { $thing | Add-Member ScriptMethod $name { } }
    $thing
}
function global:Test-SameUrl($A, $B) { "$A".TrimEnd('/') -eq "$B".TrimEnd('/') }
function global:Test-Within($Url, $Base) { "$Url/" -like "$("$Base".TrimEnd('/'))/*" }
function global:Remove-From([string] $Table, [scriptblock] $Goes) { $Farm[$Table] = @($Farm[$Table] | Where-Object { -not (& $Goes $_) }) }

# Web applications

function global:Add-WebApplication($Row) {
    $Farm.applications += New-Thing -IdleMethods Update, ProvisionGlobally, GrantAccessToProcessIdentity @{
        DisplayName = $Row.name; Url = "$($Row.url.TrimEnd('/'))/"; AllowAnonymous = [bool] $Row.allowAnonymous
        ApplicationPool = [pscustomobject]@{ Name = $Row.applicationPool; Username = $Row.applicationPoolAccount }
        IisSettings = @(@{ Path = $Row.path; SecureBindings = @(@{}) }); SiteDataServers = @{}
    } | Add-Member -PassThru ScriptProperty ContentDatabases { , @($Farm.databases | Where-Object WebApplication -EQ $this) }
}
function global:Get-SPWebApplication([Parameter(Position = 0)] $Identity, [switch] $IncludeCentralAdministration) {
    $Farm.applications | Where-Object { -not $Identity -or $_.DisplayName -eq $Identity -or (Test-SameUrl $_.Url $Identity) -or
        $_.DisplayName -in @($Farm.alternateUrls | Where-Object { Test-SameUrl $_.IncomingUrl $Identity }).WebAppName }
}
function global:New-SPWebApplication($Name, $Url, $ApplicationPool, $ApplicationPoolAccount, $AllowAnonymousAccess, $DatabaseName, $DatabaseServer) {
    if (Get-SPWebApplication $Url) { throw "Another web application uses $Url." }
    $account = $ApplicationPoolAccount ?? @($Farm.applications.ApplicationPool | Where-Object Name -EQ $ApplicationPool)[0].Username
    Add-WebApplication @{ name = $Name; url = $Url; applicationPool = $ApplicationPool; applicationPoolAccount = $account; allowAnonymous = $AllowAnonymousAccess }
    if ($DatabaseName) { $null = Mount-SPContentDatabase -Name $DatabaseName -DatabaseServer $DatabaseServer -WebApplication $Url }
}
function global:Remove-SPWebApplication([Parameter(ValueFromPipeline)] $Identity, [switch] $DeleteIISSite, [switch] $Confirm) {
    foreach ($database in $Identity.ContentDatabases) { Dismount-SPContentDatabase $database.Name }
    Remove-From applications { $args[0] -eq $Identity }
    Remove-From alternateUrls { $args[0].WebAppName -eq $Identity.DisplayName }
    foreach ($table in 'paths', 'sites', 'webs', 'features') { Remove-From $table { Test-Within $args[0].Url $Identity.Url } }
}
function global:Set-SPWebApplication { }
function global:New-SPAuthenticationProvider { @{} }
function global:Get-SPAuthenticationProvider($WebApplication) { @{ AllowAnonymous = (Get-SPWebApplication $WebApplication).AllowAnonymous } }
function global:Get-SPManagedAccount($Identity) { @{ Username = $Identity } }
function global:Get-SPFarm { @{} }
Use-StandIn Get-SPDscContentService {
    New-Thing @{ QuotaTemplates = $Farm.quotas; ApplicationPools = @($Farm.applications.ApplicationPool | Sort-Object Name -Unique) }
}

function global:Get-SPAlternateURL($Identity, $WebApplication, $Zone) {
    $Farm.alternateUrls | Where-Object {
        if ($Identity) { Test-SameUrl $_.IncomingUrl $Identity } else { $_.WebAppName -eq $WebApplication.DisplayName -and $_.Zone -eq $Zone }
    }
}
function global:New-SPAlternateURL($WebApplication, $Url, $Zone, $Internal) {
    $public = if ($Internal) { @(Get-SPAlternateURL -WebApplication $WebApplication -Zone $Zone)[0].PublicUrl ?? $WebApplication.Url } else { $Url }
    $Farm.alternateUrls += [pscustomobject]@{ WebAppName = $WebApplication.DisplayName; Zone = $Zone; IncomingUrl = $Url; PublicUrl = $public }
}
function global:Set-SPAlternateURL([Parameter(ValueFromPipeline)] $Identity, $Url) { process { $Identity.IncomingUrl = $Identity.PublicUrl = $Url } }
function global:Remove-SPAlternateURL($Identity) { Remove-From alternateUrls { $args[0] -eq $Identity } }

function global:Get-SPManagedPath($Identity, $WebApplication) {
    $Farm.paths | Where-Object { $_.Name -eq $Identity.Trim('/') -and (Test-SameUrl $_.Url $WebApplication) }
}
function global:New-SPManagedPath($RelativeURL, $Explicit, $WebApplication) {
    $type = if ($Explicit) { 'ExplicitInclusion' } else { 'WildcardInclusion' }
    $Farm.paths += [pscustomobject]@{ Name = $RelativeURL.Trim('/'); Url = "$WebApplication".TrimEnd('/'); Type = $type }
}
function global:Remove-SPManagedPath($Identity, $WebApplication) {
    $path = Get-SPManagedPath $Identity $WebApplication
    Remove-From paths { $args[0] -eq $path }
}

# Content databases

function global:Get-SPDatabase { $Farm.databases }
function global:Mount-SPContentDatabase($Name, $WebApplication, $DatabaseServer, $WarningSiteCount, $MaxSiteCount) {
    $database = [Microsoft.SharePoint.Administration.SPContentDatabase]@{ Name = $Name; Server = $DatabaseServer }
    $database.WebApplication = (Get-SPWebApplication $WebApplication) ?? $(throw "There is no web application at $WebApplication.")
    if ($null -ne $WarningSiteCount) { $database.WarningSiteCount = $WarningSiteCount }
    if ($null -ne $MaxSiteCount) { $database.MaximumSiteCount = $MaxSiteCount }
    $Farm.databases += $database
    $database
}
function global:Dismount-SPContentDatabase($Identity) {
    Remove-From databases { $args[0].Name -eq $Identity }
    Remove-From sites { $args[0].ContentDatabase.Name -eq $Identity }
}

# Sites and webs

function global:Add-Web($Row) {
    $bag = @{} + ($Row.properties ?? @{}) | Add-Member -PassThru ScriptMethod Update { }
    $web = New-Thing @{
        Url = $Row.url; Title = $Row.title; Description = $Row.description; HasUniquePerm = [bool] $Row.uniquePermissions
        Navigation = [pscustomobject]@{ UseShared = [bool] $Row.useParentTopNav }; RequestAccessEmail = $Row.requestAccessEmail
        Properties = $bag; AllProperties = $bag; AssociatedOwnerGroup = $null
    }
    $web | Add-Member ScriptMethod EnsureUser { if (-not $args[0]) { throw 'The user was not found.' }; @{ UserLogin = $args[0] } }
    $web | Add-Member ScriptMethod CreateDefaultAssociatedGroups { $this.AssociatedOwnerGroup = 'Owners' }
    $Farm.webs += $web
}
function global:Get-SPWeb($Identity) { $Farm.webs | Where-Object { Test-SameUrl $_.Url $Identity } }
function global:New-SPWeb($Url, $Name, $Description, $UniquePermissions, $UseParentTopNav) {
    Add-Web @{ url = $Url; title = $Name; description = $Description; uniquePermissions = $UniquePermissions; useParentTopNav = $UseParentTopNav }
}
function global:Remove-SPWeb($Identity) {
    if (@($Farm.webs | Where-Object { Test-Within $_.Url $Identity }).Count -gt 1) { throw 'A web that has webs cannot be deleted.' }
    foreach ($table in 'webs', 'features') { Remove-From $table { Test-SameUrl $args[0].Url $Identity } }
}

function global:Add-Site($Row, $Application) {
    if (-not (Get-SPWeb $Row.url)) { Add-Web @{ url = $Row.url } }
    $Farm.sites += [pscustomobject]@{
        Id = $Row.url; Url = $Row.url; WebApplication = $Application; RootWeb = Get-SPWeb $Row.url
        Owner = @{ UserLogin = $Row.owner }; SecondaryContact = $(if ($Row.secondaryOwner) { @{ UserLogin = $Row.secondaryOwner } })
        ContentDatabase = @{ Name = $Row.contentDatabase }; Quota = @{ QuotaID = $Row.quotaTemplate }
        AdministrationSiteType = $Row.administrationSiteType ?? 'None'
    } | Add-Member -PassThru ScriptMethod OpenWeb { $this.RootWeb }
}
function global:Get-SPSite($Identity) {
    if ($Identity -like '*central-administration*') { return @{ SystemAccount = @{ UserToken = 'system' } } }
    $Farm.sites | Where-Object { Test-SameUrl $_.Url $Identity }
}
function global:Set-SPSite($Identity, $QuotaTemplate, $AdministrationSiteType) {
    $site = Get-SPSite $Identity
    if ($null -ne $QuotaTemplate) { $site.Quota = @{ QuotaID = $Farm.quotas[[string] $QuotaTemplate].Name ?? $(throw 'The quota template was not found.') } }
    if ($AdministrationSiteType) { $site.AdministrationSiteType = $AdministrationSiteType }
}
function global:New-SPSite($Url, $OwnerAlias, $SecondaryOwnerAlias, $Name, $Description, $ContentDatabase, $QuotaTemplate) {
    $application = $Farm.applications | Where-Object { Test-Within $Url $_.Url }
    if (-not $application) { throw "There is no web application for $Url." }
    if ($ContentDatabase -and $ContentDatabase -notin $Farm.databases.Name) { throw "There is no database $ContentDatabase." }
    Add-Web @{ url = $Url; title = $Name; description = $Description }
    Add-Site @{ url = $Url; owner = $OwnerAlias; secondaryOwner = $SecondaryOwnerAlias; contentDatabase = $ContentDatabase; quotaTemplate = $QuotaTemplate } $application
}

# SPSite creates a site in another PowerShell, whose command first imports SharePoint's cmdlets.
Use-StandIn Start-Process {
    param($FilePath, $ArgumentList)
    Invoke-Expression ($ArgumentList[1] -replace '^[^;]*;')
    @{ ExitCode = 0 }
}
Use-StandIn New-Object {
    param([Alias('Type')] $TypeName, [object[]] $ArgumentList)
    if ($TypeName -ne 'Microsoft.SharePoint.SPSite') { return Microsoft.PowerShell.Utility\New-Object @PSBoundParameters }
    $Farm.sites | Where-Object { Test-Within $ArgumentList[0] $_.Url } | Sort-Object { $_.Url.Length } | Select-Object -Last 1
}

# Features and solutions

function global:Add-Features($Holder, $Url) {
    foreach ($row in $Holder.features) { $Farm.features += [pscustomobject]@{ Name = $row.name; Url = $Url; Version = $row.version } }
}
function global:Get-SPFeature($Identity, $WebApplication, $Site, $Web) {
    $Farm.features | Where-Object { $_.Name -eq $Identity -and (Test-SameUrl $_.Url "$WebApplication$Site$Web") }
}
function global:Enable-SPFeature($Identity, $Url) {
    if (Get-SPFeature $Identity $Url) { throw "$Identity is active already." }
    Add-Features @{ features = @{ name = $Identity; version = $Dump.installedFeatures.$Identity ?? '1.0.0.0' } } $Url
}
function global:Disable-SPFeature($Identity, $Url) {
    $feature = (Get-SPFeature $Identity $Url) ?? $(throw "$Identity is not active.")
    Remove-From features { $args[0] -eq $feature }
}

function global:Get-SPSolution($Identity) { $Farm.solutions | Where-Object Name -EQ $Identity }
function global:Add-SPSolution($LiteralPath) {
    $name = $LiteralPath -replace '^.*\\'
    if (Get-SPSolution $name) { throw "The solution $name is in the farm already." }
    $Farm.solutions += New-Thing @{ Name = $name; Deployed = $false; Properties = @{}; DeployedWebApplications = @() }
    Get-SPSolution $name
}
function global:Remove-SPSolution($Identity) {
    $solution = (Get-SPSolution $Identity) ?? $(throw "There is no solution $Identity.")
    if ($solution.Deployed) { throw 'A solution that is deployed cannot be removed.' }
    Remove-From solutions { $args[0] -eq $solution }
}
function global:Install-SPSolution($Identity) { $Identity.Deployed = $true }
function global:Uninstall-SPSolution($Identity) { (Get-SPSolution $Identity).Deployed = $false }
foreach ($name in 'Update-SPSolution', 'Install-SPFeature', 'Start-SPAssignment', 'Stop-SPAssignment') { Set-Item "function:global:$name" { } }

# A dump may add "installedFeatures", the version that each feature gets when it is activated.
function Reset-StandIn($State) {
    $global:Dump = $State
    $global:Farm = @{ quotas = [Microsoft.SharePoint.Administration.SPQuotaTemplateCollection]::new() }
    foreach ($table in 'applications', 'alternateUrls', 'paths', 'databases', 'sites', 'webs', 'features', 'solutions') { $Farm[$table] = @() }

    Add-Features $State.sharepoint ''
    foreach ($row in $State.sharepoint.webApplications) {
        Add-WebApplication $row
        Add-Features $row $row.url
        foreach ($path in $row.managedPaths) { New-SPManagedPath $path.name $path.explicit $row.url }
        foreach ($database in $row.contentDatabases) {
            $mounted = Mount-SPContentDatabase $database.name $row.url $database.server $database.warningSiteCount $database.maximumSiteCount
            if ($database.enabled -eq $false) { $mounted.Status = 'Disabled' }
        }
        foreach ($site in $row.sites) {
            foreach ($web in $site.webs) { Add-Web $web; Add-Features $web $web.url }
            Add-Site $site $Farm.applications[-1]
            Add-Features $site $site.url
        }
    }
    foreach ($row in $State.resources.SPAlternateUrl) { New-SPAlternateURL (Get-SPWebApplication $row.WebAppName) $row.Url $row.Zone $row.Internal }
    foreach ($row in $State.resources.SPQuotaTemplate) {
        $Farm.quotas.Add(@{ Name = $row.Name; StorageMaximumLevel = 1MB * $row.StorageMaxInMB; StorageWarningLevel = 1MB * $row.StorageWarningInMB })
    }
    foreach ($row in $State.resources.SPFarmSolution) {
        $solution = Add-SPSolution $row.LiteralPath
        $solution.Deployed = $row.Deployed
        $solution.Properties.Version = $row.Version
    }
}

# One line for each fact, such as "site https://a/sites/b owner" = "A\c".
function Get-StandInState {
    $facts = @{}
    function Add-Facts([string] $Subject, [hashtable] $Values) {
        $facts[$Subject.TrimEnd('/')] = 'exists'
        foreach ($name in $Values.Keys) { if ("$($Values[$name])") { $facts["$($Subject.TrimEnd('/')) $name"] = "$($Values[$name])" } }
    }
    foreach ($one in $Farm.applications) { Add-Facts "application $($one.Url)" @{ name = $one.DisplayName; pool = $one.ApplicationPool.Name; anonymous = $one.AllowAnonymous } }
    foreach ($one in $Farm.alternateUrls) { Add-Facts "url $($one.IncomingUrl)" @{ zone = $one.Zone; public = $one.PublicUrl } }
    foreach ($one in $Farm.paths) { Add-Facts "path $($one.Url)/$($one.Name)" @{ type = $one.Type } }
    foreach ($one in $Farm.databases) {
        Add-Facts "database $($one.Name)" @{ server = $one.Server; status = $one.Status; warning = $one.WarningSiteCount; maximum = $one.MaximumSiteCount; application = $one.WebApplication.Url }
    }
    foreach ($one in $Farm.sites) {
        Add-Facts "site $($one.Url)" @{ owner = $one.Owner.UserLogin; secondary = $one.SecondaryContact.UserLogin; database = $one.ContentDatabase.Name; quota = $one.Quota.QuotaID }
    }
    foreach ($one in $Farm.webs) {
        Add-Facts "web $($one.Url)" (@{ title = $one.Title; description = $one.Description; unique = $one.HasUniquePerm; groups = $one.AssociatedOwnerGroup } + $one.Properties)
    }
    foreach ($one in $Farm.features) { Add-Facts "feature $($one.Name) $($one.Url)" @{ version = $one.Version } }
    foreach ($one in $Farm.quotas) { Add-Facts "quota $($one.Name)" @{ maximum = $one.StorageMaximumLevel / 1MB; warning = $one.StorageWarningLevel / 1MB } }
    foreach ($one in $Farm.solutions) { Add-Facts "solution $($one.Name)" @{ deployed = $one.Deployed; version = $one.Properties.Version } }
    $facts
}
