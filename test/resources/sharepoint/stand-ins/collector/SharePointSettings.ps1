# The cmdlets with which the collector finds timer jobs, the search schema, profile properties and the like.
# A dump's "farmObjects" has, by cmdlet, further objects that no row stands for, and a node's "denied" the cmdlets that fail.

class IndexComponent { [int] $IndexPartitionOrdinal }
class Database { [string] $Name; [object] $AvailabilityGroup }
class FarmService { [string] $TypeName; [bool] $AutoProvision }
class RuleList { [string] $BaseTemplate; [object[]] $Items }
class AdministrationWeb { [RuleList[]] $Lists; [void] Dispose() {} }
class ProfileManager {
    [object[]] $ConnectionManager
    hidden [object[]] $All
    [object[]] GetPropertiesWithSection() { return $this.All }
}
class WorkflowProxy {
    hidden [object] $Row
    [string] GetHostname([object] $site) { return $site.Url -eq $this.Row.SPSiteUrl ? $this.Row.WorkflowHostUri : $null }
}

function Get-Further([string] $Cmdlet) {
    Assert-Allowed $Cmdlet
    if ($script:Dump['farmObjects']) { $script:Dump.farmObjects[$Cmdlet] | Where-Object { $_ } | ForEach-Object { [pscustomobject] $_ } }
}

function Get-SPTimerJob {
    [CmdletBinding()] param()
    foreach ($job in @(Get-Rows SPTimerJobState) + @(Get-Further Get-SPTimerJob)) {
        [pscustomobject] @{ TypeName = $job.TypeName; WebApplication = $job.WebAppUrl -eq 'N/A' ? $null : (Get-SPWebApplication $job.WebAppUrl) }
    }
}

function Get-SPWeb {
    [CmdletBinding()] param([Parameter(Mandatory, Position = 0)] [string] $Identity)
    if ($Identity.TrimEnd('/') -ne $script:Dump.sharepoint['centralAdminUrl']) { return StandIn\Get-SPWeb $Identity }
    $rules = [RuleList] @{ BaseTemplate = 'HealthRules'; Items = @(Get-Objects SPHealthAnalyzerRuleState @{ Title = 'Name' }) }
    [AdministrationWeb] @{ Lists = [RuleList] @{ BaseTemplate = 'HealthReports'; Items = @([pscustomobject] @{ Title = 'A report' }) }, $rules }
}

function Get-SPLogLevel {
    [CmdletBinding()] param()
    $defaults = @{ DefaultTraceSeverity = 'Medium'; DefaultEventSeverity = 'Information' }
    [pscustomobject] ($defaults + @{ Area = 'Search'; Name = 'Unchanged'; TraceSeverity = 'Medium'; EventSeverity = 'Information' })
    foreach ($level in Get-Rows SPLogLevel | ForEach-Object { $_.SPLogLevelSetting }) {
        [pscustomobject] ($defaults + @{ Area = $level.Area; Name = $level.Name; TraceSeverity = $level.TraceLevel; EventSeverity = $level.EventLevel })
    }
}

function Get-SPSiteUrl {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $Identity)
    [pscustomobject] @{ Url = $Identity; Zone = 'Default' }
    Get-Rows SPSiteUrl | Where-Object { $_.Url -eq $Identity } | ForEach-Object { [pscustomobject] @{ Url = $_.Intranet; Zone = 'Intranet' } }
}

function Get-SPDatabase {
    [CmdletBinding()] param()
    Assert-Allowed Get-SPDatabase
    [Database] @{ Name = 'In no group' }
    Get-Rows SPDatabaseAAG | ForEach-Object { [Database] @{ Name = $_.DatabaseName; AvailabilityGroup = [pscustomobject] @{ Name = $_.AGName } } }
}

function Get-SPTrustedIdentityTokenIssuer {
    [CmdletBinding()] param()
    foreach ($issuer in Get-Rows SPTrustedIdentityTokenIssuer) {
        $realms = [System.Collections.Generic.Dictionary[uri, string]]::new()
        Get-Rows SPTrustedIdentityTokenIssuerProviderRealms | Where-Object { $_.IssuerName -eq $issuer.Name } |
            ForEach-Object { $_.ProviderRealms } | ForEach-Object { $realms[[uri] $_.RealmUrl] = $_.RealmUrn }
        [pscustomobject] @{ Name = $issuer.Name; ProviderRealms = $realms }
    }
}

function Get-SPCertificateSettings { [CmdletBinding()] param() }
function Get-SPTrustedSecurityTokenIssuer { [CmdletBinding()] param() Get-Objects SPTrustedSecurityTokenIssuer }
function Get-SPProjectWebInstance { [CmdletBinding()] param() Get-Rows SPProjectServerPermissionMode | ForEach-Object { [pscustomobject] @{ Url = [uri] $_.Url } } }
function Get-SPService { [CmdletBinding()] param() Get-Rows SPService | ForEach-Object { [FarmService] @{ TypeName = $_.Name; AutoProvision = $_.Ensure -eq 'Present' } } }
function Get-SPWorkflowServiceApplicationProxy { [CmdletBinding()] param() Get-Rows SPWorkflowService | ForEach-Object { [WorkflowProxy] @{ Row = $_ } } }
function Get-SPWOPISuppressionSetting {
    [CmdletBinding()] param()
    foreach ($row in Get-Rows SPOfficeOnlineServerSupressionSettings) { $row.Actions | ForEach-Object { "$($row.Extension) $_" } }
}

function Get-SPServiceContext { [CmdletBinding()] param([Parameter(Mandatory)] [string] $Site) 'context' }
function Get-SPDscServiceContext { [CmdletBinding()] param([Parameter(Mandatory)] $ProxyGroup) 'context' }
function New-ProfileManager {
    $all = foreach ($type in 'SPUserProfileProperty', 'SPUserProfileSection') {
        Get-Rows $type | ForEach-Object { [pscustomobject] @{ Name = $_.Name; IsSection = $type -eq 'SPUserProfileSection' } }
    }
    [ProfileManager] @{ All = @($all); ConnectionManager = @(Get-Objects SPUserProfileSyncConnection @{ DisplayName = 'Name' }) }
}

function Get-SPEnterpriseSearchOwner { [CmdletBinding()] param([Parameter(Mandatory)] [ValidateSet('Ssa')] [string] $Level) $Level }
function Get-SPEnterpriseSearchResultSource {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchApplication, [Parameter(Mandatory)] $Owner)
    Get-Objects SPSearchResultSource @{ Name = 'Name'; ConnectionUrlTemplate = 'ConnectionUrl' } @{ SearchServiceAppName = $SearchApplication } |
        Add-Member -NotePropertyName BuiltIn -NotePropertyValue $false -PassThru
    Get-Further Get-SPEnterpriseSearchResultSource
}
function Get-SPEnterpriseSearchMetadataManagedProperty {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchApplication)
    Get-Objects SPSearchManagedProperty @{ Name = 'Name' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchMetadataCategory {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchApplication)
    Get-Objects SPSearchMetadataCategory @{ Name = 'Name' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchSiteHitRule {
    [CmdletBinding()] param([string] $SearchService)
    Get-Objects SPSearchCrawlerImpactRule @{ Site = 'Name' } @{ ServiceAppName = $SearchService }
}
function Get-SPEnterpriseSearchQueryAuthority {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchApplication, [Parameter(Mandatory)] $Owner)
    Get-Objects SPSearchAuthoritativePage @{ Url = 'Path' } @{ ServiceAppName = $SearchApplication; Action = 'Authoratative' }
}
function Get-SPEnterpriseSearchQueryDemoted {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchApplication, [Parameter(Mandatory)] $Owner)
    Get-Objects SPSearchAuthoritativePage @{ Url = 'Path' } @{ ServiceAppName = $SearchApplication; Action = 'Demoted' }
}
function Get-SPEnterpriseSearchComponent {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SearchTopology)
    [pscustomobject] @{ Name = 'AdminComponent1' }
    [IndexComponent]::new()
    foreach ($row in Get-Rows SPSearchIndexPartition | Where-Object { $SearchTopology -eq "topology of $($_.ServiceAppName)" }) {
        $row.Servers | ForEach-Object { [IndexComponent] @{ IndexPartitionOrdinal = $row.Index } }
    }
}

# What the stand-in object model does not have. Another server's runspace needs none of it.
function Add-FarmSettings {
    foreach ($row in Get-Rows SPFarmPropertyBag) { (Get-SPFarm).Properties[$row.Key] = $row.Value }
    foreach ($application in Get-SPWebApplication) {
        $isItsOwn = { $_.WebAppUrl.TrimEnd('/') -eq $application.Url.TrimEnd('/') }
        $bag = @{}
        foreach ($row in Get-Rows SPWebAppPropertyBag | Where-Object $isItsOwn) { $bag[$row.Key] = $row.Value }
        foreach ($row in Get-Rows SPCacheAccounts | Where-Object $isItsOwn) {
            $bag.portalsuperuseraccount = "i:0#.w|$($row.SuperUserAlias)"
            $bag.portalsuperreaderaccount = "i:0#.w|$($row.SuperReaderAlias)"
        }
        Add-Member -InputObject $application -NotePropertyName Properties -NotePropertyValue $bag -Force
        foreach ($row in Get-Rows SPWebApplicationExtension | Where-Object $isItsOwn) { $application.IisSettings[$row.Zone] = $null }
    }
    foreach ($row in Get-Rows SPAppCatalog) { [StandIn.Farm]::MakeAppCatalog($row.SiteUrl) }
}
if ($script:Dump['sharepoint'] -and (Get-Command Get-SPFarm -ErrorAction Ignore)) { Add-FarmSettings }
