# The keys of what service applications hold. SharePointDscKeys.ps1 says what an entry holds.

function Find-ProxyNames([string] $TypeName)
{
    Get-SPServiceApplicationProxy | Where-Object { $_.GetType().Name -eq $TypeName } | ForEach-Object { @{ Name = $_.Name } }
}

function Get-ProfileManager($Context)
{
    New-Object -TypeName 'Microsoft.Office.Server.UserProfiles.UserProfileConfigManager' -ArgumentList $Context
}

# The module reads the profile application of Central Administration, whichever it is asked for.
function Find-ProfileProperties([bool] $IsSection)
{
    $applications = @(Find-ServiceApplications 'UserProfileApplication')
    if ($applications.Count -gt 1) { throw 'SharePointDsc cannot tell the properties of several user profile applications apart.' }
    $manager = Get-ProfileManager (Get-SPServiceContext -Site (Get-CentralAdministrationUrl))
    $manager.GetPropertiesWithSection() | Where-Object { $_.IsSection -eq $IsSection } |
        ForEach-Object { @{ Name = $_.Name; UserProfileService = $applications[0].Name } }
}

function Add-ProfileTypes($Types)
{
    $hasProfiles = { Find-ServiceApplications 'UserProfileApplication' }
    $Types['SPUserProfileSection'] = @{ When = $hasProfiles; Find = { Find-ProfileProperties $true } }
    $Types['SPUserProfileProperty'] = @{ When = $hasProfiles; Untold = 'PropertyMappings'; Find = { Find-ProfileProperties $false } }
    $Types['SPUserProfileSyncConnection'] = @{
        Untold = 'Port'
        Find   = {
            foreach ($application in Find-ServiceApplications 'UserProfileApplication')
            {
                $connections = (Get-ProfileManager (Get-SPDscServiceContext -ProxyGroup $application.ServiceApplicationProxyGroup)).get_ConnectionManager()
                if ($null -eq $connections) { throw "The connections of $($application.Name) cannot be listed." }
                foreach ($connection in $connections) { @{ Name = $connection.DisplayName; UserProfileService = $application.Name } }
            }
        }
    }
}

function Find-ResultSources
{
    Add-Gap 'SPSearchResultSource' 'the result sources of sites and webs are not read' -Property 'ScopeName' -Outside 'SSA' -Quiet
    foreach ($search in Find-ServiceApplications 'SearchServiceApplication')
    {
        foreach ($source in Get-SPEnterpriseSearchResultSource -SearchApplication $search.Name -Owner (Get-SPEnterpriseSearchOwner -Level Ssa))
        {
            $reason = if ($source.BuiltIn) { 'it is built in, and cannot be changed' }
            elseif ((Test-Secret -Text $source.ConnectionUrlTemplate) -or $source.ConnectionUrlTemplate -match '[?&][^=&]*key=') { 'its address may hold a secret' }

            if ($reason) { Add-Gap 'SPSearchResultSource' $reason -Property 'Name' -Value $source.Name -Quiet; continue }
            # Get wants the name of any provider, and returns the real one.
            @{ Name = $source.Name; ScopeName = 'SSA'; ScopeUrl = 'Global'; SearchServiceAppName = $search.Name; ProviderType = 'Local SharePoint Provider' }
        }
    }
}

function Add-SearchSchemaTypes($Types)
{
    $Types['SPSearchResultSource'] = @{ Find = { Find-ResultSources } }
    $Types['SPSearchManagedProperty'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchMetadataManagedProperty -SearchApplication $args[0].Name | ForEach-Object { @{ Name = $_.Name } } }
        }
    }
    $Types['SPSearchMetadataCategory'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchMetadataCategory -SearchApplication $args[0].Name | ForEach-Object { @{ Name = $_.Name } } }
        }
    }
    $Types['SPSearchCrawlerImpactRule'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchSiteHitRule -SearchService $args[0].Name | ForEach-Object { @{ Name = $_.Site } } }
        }
    }
    $Types['SPSearchAuthoritativePage'] = @{ Find = {
            Find-InSearch {
                $scope = @{ SearchApplication = $args[0].Name; Owner = Get-SPEnterpriseSearchOwner -Level Ssa }
                # The module spells it so.
                Get-SPEnterpriseSearchQueryAuthority @scope | ForEach-Object { @{ Path = [string] $_.Url; Action = 'Authoratative' } }
                Get-SPEnterpriseSearchQueryDemoted @scope | ForEach-Object { @{ Path = [string] $_.Url; Action = 'Demoted' } }
            }
        }
    }
    $Types['SPSearchIndexPartition'] = @{ Find = {
            Add-Gap 'SPSearchIndexPartition' 'the first partition is a part of SPSearchTopology' -Property 'Index' -Value '0' -Quiet
            Find-InSearch {
                Get-SPEnterpriseSearchComponent -SearchTopology $args[0].get_ActiveTopology() | Where-Object { $_.GetType().Name -eq 'IndexComponent' } |
                    ForEach-Object { $_.IndexPartitionOrdinal } | Where-Object { $_ -ne 0 } | Sort-Object -Unique | ForEach-Object { @{ Index = $_ } }
            }
        }
    }
}

function Add-ProjectTypes($Types)
{
    $hasProject = { Find-ServiceApplications 'PsiServiceApplication' }
    foreach ($type in 'SPProjectServerAdditionalSettings', 'SPProjectServerADResourcePoolSync', 'SPProjectServerPermissionMode',
        'SPProjectServerTimeSheetSettings', 'SPProjectServerUserSyncSettings', 'SPProjectServerWssSettings')
    {
        $Types[$type] = @{ When = $hasProject; Find = { Get-SPProjectWebInstance | ForEach-Object { @{ Url = [string] $_.Url } } } }
    }
    $Types['SPProjectServerADResourcePoolSync']['MayBeAbsent'] = $true
    # The module also says Absent where it fails to read the licence.
    $Types['SPProjectServerLicense'] = @{ When = $hasProject; Find = { @{ IsSingleInstance = 'Yes' } } }
}

function Add-ServiceTypes($Types)
{
    Add-ProfileTypes $Types
    Add-SearchSchemaTypes $Types
    Add-ProjectTypes $Types
    $Types['SPAzureAccessControlServiceAppProxy'] = @{ Find = { Find-ProxyNames 'SPAzureAccessControlServiceApplicationProxy' } }
    $Types['SPOAppPrincipalMgmtServiceAppProxy'] = @{ Find = { Find-ProxyNames 'SPOnlineApplicationPrincipalManagementServiceApplicationProxy' } }
    $Types['SPAppStoreSettings'] = @{
        When = { Find-ServiceApplications 'AppManagementServiceApplication' }
        Find = { Get-SPWebApplication | ForEach-Object { @{ WebAppUrl = $_.Url } } }
    }
    $Types['SPManagedMetaDataServiceAppDefault'] = @{ Find = {
            Get-SPServiceApplicationProxyGroup | Where-Object { $_.get_Proxies() | Where-Object { $_.GetType().Name -eq 'MetadataWebServiceApplicationProxy' } } |
                ForEach-Object { @{ ServiceAppProxyGroup = Get-ProxyGroupName $_ } }
        }
    }
    $Types['SPWorkflowService'] = @{
        Partly = 'a farm does not keep which site its workflow service was registered with'
        Find   = {
            $proxy = Get-SPWorkflowServiceApplicationProxy
            if (-not $proxy) { return }
            Find-InSites @(Get-SPWebApplication | Sort-Object -Property Url) {
                $address = $proxy.GetHostname($args[0])
                if ($address) { @{ WorkflowHostUri = $address; SPSiteUrl = $args[0].get_Url() } }
            } | Select-Object -First 1
        }
    }
}
