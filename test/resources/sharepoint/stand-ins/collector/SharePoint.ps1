# The cmdlets with which the collector finds a farm's servers and the keys of SharePointDsc's resources.

class Named { [string] $Name; [string] $DisplayName; [string] $TypeName; [string] $Status = 'Online'; [bool] $Shared; [string] $Id; [object] $Service }
class AccessServicesWebServiceApplication : Named { static [string] $Resource = 'SPAccessServiceApp' }
class AccessServerWebServiceApplication : Named { static [string] $Resource = 'SPAccessServices2010' }
class AppManagementServiceApplication : Named { static [string] $Resource = 'SPAppManagementServiceApp' }
class BdcServiceApplication : Named { static [string] $Resource = 'SPBCSServiceApp' }
class ExcelServerWebServiceApplication : Named { static [string] $Resource = 'SPExcelServiceApp' }
class TranslationServiceApplication : Named { static [string] $Resource = 'SPMachineTranslationServiceApp' }
class MetadataWebServiceApplication : Named { static [string] $Resource = 'SPManagedMetaDataServiceApp' }
class BIMonitoringServiceApplication : Named { static [string] $Resource = 'SPPerformancePointServiceApp' }
class PowerPointConversionServiceApplication : Named { static [string] $Resource = 'SPPowerPointAutomationServiceApp' }
class PsiServiceApplication : Named { static [string] $Resource = 'SPProjectServerServiceApp' }
class SearchServiceApplication : Named { static [string] $Resource = 'SPSearchServiceApp'; [string] $ActiveTopology }
class SecureStoreServiceApplication : Named { static [string] $Resource = 'SPSecureStoreServiceApp' }
class StateServiceApplication : Named { static [string] $Resource = 'SPStateServiceApp' }
class SPSubscriptionSettingsServiceApplication : Named { static [string] $Resource = 'SPSubscriptionSettingsServiceApp' }
class SPUsageApplication : Named { static [string] $Resource = 'SPUsageApplication' }
class UserProfileApplication : Named { static [string] $Resource = 'SPUserProfileServiceApp'; [string] $ServiceApplicationProxyGroup = 'Default' }
class VisioGraphicsServiceApplication : Named { static [string] $Resource = 'SPVisioServiceApp' }
class WordServiceApplication : Named { static [string] $Resource = 'SPWordAutomationServiceApp' }
class WorkManagementServiceApplication : Named { static [string] $Resource = 'SPWorkManagementServiceApp' }
class UserProfileApplicationProxy : Named {}
class MetadataWebServiceApplicationProxy : Named {}
class SPAzureAccessControlServiceApplicationProxy : Named {}
class SPOnlineApplicationPrincipalManagementServiceApplicationProxy : Named {}
class ProfileSynchronizationServiceInstance : Named { [string] $UserProfileApplicationGuid }
class ProxyGroup { [string] $FriendlyName; [object[]] $Proxies }
class SPWebServiceInstance : Named {}
class SPDistributedCacheServiceInstance : Named {}

function Get-Rows($Type, $Holder = $script:Dump) { if ($Holder['resources']) { $Holder.resources[$Type] | Where-Object { $_ } } }

function Get-SPServer {
    [CmdletBinding()] param()
    foreach ($node in $script:Dump.nodes | Where-Object { $_['roles'] -match 'SharePoint|SQL' }) {
        [pscustomobject] @{ Address = $node.name; Role = 'SharePoint' -in $node.roles ? $node.roles[1] : 'Invalid' }
    }
}

function Get-SPServiceApplication {
    [CmdletBinding()] param()
    foreach ($class in [Named].Assembly.GetTypes() | Where-Object { $_.GetProperty('Resource') }) {
        foreach ($row in Get-Rows $class::Resource) {
            $members = @{ Name = $row.Name; Id = "id of $($row.Name)"; Shared = $row.Name -in @(Get-Rows SPPublishServiceApplication | ForEach-Object Name) }
            if ($class.GetProperty('ActiveTopology')) { $members.ActiveTopology = "topology of $($row.Name)" }
            $members -as $class
        }
    }
}

function Get-SPServiceApplicationProxy {
    [CmdletBinding()] param()
    Get-Rows SPUserProfileServiceAppPermissions | ForEach-Object { [UserProfileApplicationProxy] @{ DisplayName = $_.ProxyName } }
    Get-Rows SPAzureAccessControlServiceAppProxy | ForEach-Object { [SPAzureAccessControlServiceApplicationProxy] @{ Name = $_.Name } }
    Get-Rows SPOAppPrincipalMgmtServiceAppProxy | ForEach-Object { [SPOnlineApplicationPrincipalManagementServiceApplicationProxy] @{ Name = $_.Name } }
}

function Get-SPServiceApplicationProxyGroup {
    [CmdletBinding()] param()
    foreach ($row in Get-Rows SPServiceAppProxyGroup) {
        $defaults = Get-Rows SPManagedMetaDataServiceAppDefault | Where-Object { $_.ServiceAppProxyGroup -eq $row.Name }
        [ProxyGroup] @{ FriendlyName = $row.Name -replace '^Default$', '[default]'; Proxies = @(if ($defaults) { [MetadataWebServiceApplicationProxy]::new() }) }
    }
}

function Get-SPServiceInstance {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $Server)
    $node = $script:Dump.nodes | Where-Object { $_.name -eq $Server }
    [SPWebServiceInstance] @{ Name = 'WSS_Administration'; TypeName = 'Central Administration'; Status = (Get-Rows SPFarm $node).RunCentralAdmin ? 'Online' : 'Disabled' }
    [SPDistributedCacheServiceInstance] @{ TypeName = 'Distributed Cache'; Status = (Get-Rows SPDistributedCacheService $node) ? 'Online' : 'Disabled' }
    [SPWebServiceInstance] @{ TypeName = 'Web Application'; Status = (Get-Rows SPBlobCacheSettings $node) ? 'Online' : 'Disabled'; Service = [Named]::new() }
    Get-Rows SPUserProfileSyncService $node | ForEach-Object { [ProfileSynchronizationServiceInstance] @{ UserProfileApplicationGuid = "id of $($_.UserProfileServiceAppName)" } }
    Get-Rows SPServiceIdentity | ForEach-Object { [Named] @{ TypeName = $_.Name; Service = [pscustomobject] @{ ProcessIdentity = $_.ManagedAccount } } }
}

# An object for each row of a type. Members has, for each of its members, the row's property.
function Get-Objects([string] $Type, [hashtable] $Members = @{ Name = 'Name' }, [hashtable] $Where = @{}) {
    foreach ($row in Get-Rows $Type) {
        if ($Where.Keys | Where-Object { $row[$_] -ne $Where[$_].TrimEnd('/') }) { continue }
        $object = @{}
        foreach ($name in $Members.Keys) { $object[$name] = $row[$Members[$name]] }
        [pscustomobject] $object
    }
}

function Get-SPManagedAccount { [CmdletBinding()] param() Get-Objects SPManagedAccount @{ UserName = 'AccountName' } }
function Get-SPServiceApplicationPool { [CmdletBinding()] param() Get-Objects SPServiceAppPool }
function Get-SPUsageDefinition { [CmdletBinding()] param() Get-Objects SPUsageDefinition }
function Get-SPDiagnosticsProvider { [CmdletBinding()] param() Get-Objects SPDiagnosticsProvider }
function Get-SPTrustedRootAuthority { [CmdletBinding()] param() Get-Objects SPTrustedRootAuthority }
function Get-SPSolution { [CmdletBinding()] param() Get-Objects SPFarmSolution }
function Get-SPAppDomain { [CmdletBinding()] param() (Get-Rows SPAppDomain).AppDomain }
function Get-SPWOPIZone { [CmdletBinding()] param() (Get-Rows SPOfficeOnlineServerBinding).Zone }
function Get-SPSessionStateService {
    [CmdletBinding()] param()
    Get-Objects SPSessionStateService @{ SessionStateEnabled = 'DatabaseName'; CatalogName = 'DatabaseName'; ServerName = 'DatabaseServer' }
}
function Get-SPWebApplicationAppDomain {
    [CmdletBinding()] param([string] $WebApplication)
    Get-Objects SPWebApplicationAppDomain @{ UrlZone = 'Zone' } @{ WebAppUrl = $WebApplication }
}
function Get-SPEnterpriseSearchCrawlContentSource {
    [CmdletBinding()] param([string] $SearchApplication)
    Get-Objects SPSearchContentSource @{ Name = 'Name' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchCrawlRule {
    [CmdletBinding()] param([string] $SearchApplication)
    Get-Objects SPSearchCrawlRule @{ Path = 'Path' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchCrawlDatabase {
    [CmdletBinding()] param([string] $SearchApplication)
    Get-Objects SPSearchCrawlDatabase @{ Name = 'DatabaseName' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchCrawlMapping {
    [CmdletBinding()] param([string] $SearchApplication)
    Get-Objects SPSearchCrawlMapping @{ Source = 'Url' } @{ ServiceAppName = $SearchApplication }
}
function Get-SPEnterpriseSearchFileFormat {
    [CmdletBinding()] param([string] $SearchApplication)
    Get-Objects SPSearchFileType @{ Identity = 'FileType' } @{ ServiceAppName = $SearchApplication }
}

function Get-SPAlternateURL {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $WebApplication)
    $application = $script:Dump.sharepoint.webApplications | Where-Object { $_.url -eq $WebApplication.TrimEnd('/') }
    [pscustomobject] @{ IncomingUrl = $application.url; UrlZone = 'Default' }
    Get-Rows SPAlternateUrl | Where-Object { $_.WebAppName -eq $application.name } | ForEach-Object { [pscustomobject] @{ IncomingUrl = $_.Url; UrlZone = $_.Zone } }
}

function Get-SPDscContentService {
    [CmdletBinding()] param()
    [pscustomobject] @{ QuotaTemplates = @(Get-Objects SPQuotaTemplate) }
}

# The body of each Get-TargetResource of the stand-in SharePointDsc, with that module's habits.
function Get-StandInState([string] $Type, [string[]] $Keys, $Given) {
    if ($env:STAND_IN_SECOND_HOP) { throw 'The farm is unavailable.' }
    if ($Type -in 'SPFarmAdministrators', 'SPWebAppPolicy' -and -not $Given['Members']) { return @{ $Keys[0] = $null } }
    $rows = @(Get-Rows $Type) + @(Get-Rows $Type (Get-Node))
    foreach ($key in $Keys) { $rows = @($rows | Where-Object { $_[$key] -eq "$($Given[$key])".TrimEnd('/') }) }
    if (-not $rows) { return @{ $Keys[0] = $Given[$Keys[0]] } }

    $state = @{ InstallAccount = $null; MembersToInclude = $null }
    foreach ($pair in $rows[0].GetEnumerator() | Where-Object { $_.Key -ne 'PsDscRunAsCredential' }) {
        $account = if ($pair.Value -is [System.Collections.IDictionary]) { $pair.Value['$credential'] }
        $state[$pair.Key] = $account ? [pscredential]::new($account, (ConvertTo-SecureString 'MARKER' -AsPlainText -Force)) : $pair.Value
    }
    if ($Type -eq 'SPSearchResultSource' -and $Given['ProviderType'] -notlike '* Provider') { $state.Ensure = 'Absent' }
    if ($Type -eq 'SPSearchAuthoritativePage' -and $Given['Action'] -ne $state.Action) { $state.Ensure = 'Absent' }
    if ($Type -eq 'SPDatabaseAAG' -and $Given['AGName'] -ne $state.AGName) { $state.Ensure = 'Absent' }
    if ($Type -eq 'SPTrustedIdentityTokenIssuerProviderRealms') { $state.ProviderRealms = $Given['ProviderRealms'] }
    if ($Type -eq 'SPUserProfileProperty') { $state.PropertyMappings = @() }
    if ($Type -eq 'SPUserProfileSyncConnection') { $state.Port = 389 }
    if ($Type -eq 'SPFarm') { $state.Passphrase = $null }
    if ($Type -eq 'SPManagedAccount') { $state.Account = $Given['Account'] }
    $state
}
