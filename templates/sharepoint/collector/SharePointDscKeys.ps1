# A resource of SharePointDsc can only get an instance by its key, so each entry here finds the keys of a type.
#
#   Find         gives a hashtable of parameters for each instance
#   Probe        a parameter without which the module's Get reads nothing; its value plays no part
#   Needs        a property without which there is no instance
#   MayBeAbsent  Absent is a setting. Otherwise it means that the module failed to read what was just found
#   Untold       a property that the module's Get does not read from the farm, though it returns a value
#   IsState      Find gives all the properties, as the module's Get cannot be trusted with them
#   Partly       why the farm may have instances that Find does not give. Those are then unknown
#   When         whether the type can be read on this farm. If not, it is unknown

function Find-ServiceApplications([string] $TypeName)
{
    Get-SPServiceApplication | Where-Object { $_.GetType().Name -eq $TypeName }
}

function Find-InSearch([scriptblock] $Find)
{
    foreach ($search in Find-ServiceApplications 'SearchServiceApplication')
    {
        & $Find $search | ForEach-Object { $_ + @{ ServiceAppName = $search.Name } }
    }
}

function Get-ProxyGroupName($Group)
{
    $Group.FriendlyName -replace '^\[default\]$', 'Default'
}

function Get-SharePointDscTypes
{
    $single = { @{ IsSingleInstance = 'Yes' } }
    $webApplications = { Get-SPWebApplication | ForEach-Object { @{ WebAppUrl = $_.Url } } }
    $types = [ordered] @{}

    $serviceApplications = [ordered] @{
        SPAccessServiceApp               = 'AccessServicesWebServiceApplication'
        SPAccessServices2010             = 'AccessServerWebServiceApplication'
        SPAppManagementServiceApp        = 'AppManagementServiceApplication'
        SPBCSServiceApp                  = 'BdcServiceApplication'
        SPExcelServiceApp                = 'ExcelServerWebServiceApplication'
        SPMachineTranslationServiceApp   = 'TranslationServiceApplication'
        SPManagedMetaDataServiceApp      = 'MetadataWebServiceApplication'
        SPPerformancePointServiceApp     = 'BIMonitoringServiceApplication'
        SPPowerPointAutomationServiceApp = 'PowerPointConversionServiceApplication'
        SPProjectServerServiceApp        = 'PsiServiceApplication'
        SPSearchServiceApp               = 'SearchServiceApplication'
        SPSecureStoreServiceApp          = 'SecureStoreServiceApplication'
        SPStateServiceApp                = 'StateServiceApplication'
        SPSubscriptionSettingsServiceApp = 'SPSubscriptionSettingsServiceApplication'
        SPUsageApplication               = 'SPUsageApplication'
        SPUserProfileServiceApp          = 'UserProfileApplication'
        SPVisioServiceApp                = 'VisioGraphicsServiceApplication'
        SPWordAutomationServiceApp       = 'WordServiceApplication'
        SPWorkManagementServiceApp       = 'WorkManagementServiceApplication'
    }
    foreach ($pair in $serviceApplications.GetEnumerator())
    {
        $types[$pair.Key] = @{ Argument = $pair.Value; Find = { Find-ServiceApplications $args[0] | ForEach-Object { @{ Name = $_.Name } } } }
    }
    $types['SPPowerPointAutomationServiceApp']['Probe'] = 'ApplicationPool'
    $types['SPWordAutomationServiceApp']['Probe'] = 'ApplicationPool', 'DatabaseName'
    foreach ($type in 'SPAntivirusSettings', 'SPAuthenticationRealm', 'SPDiagnosticLoggingSettings', 'SPInfoPathFormsServiceConfig', 'SPSecurityTokenServiceConfig')
    {
        $types[$type] = @{ Find = $single }
    }
    foreach ($type in 'SPSelfServiceSiteCreation', 'SPWebAppBlockedFileTypes', 'SPWebAppClientCallableSettings', 'SPWebAppGeneralSettings',
        'SPWebAppPeoplePickerSettings', 'SPWebAppProxyGroup', 'SPWebAppSiteUseAndDeletion', 'SPWebAppSuiteBar',
        'SPWebAppThrottlingSettings', 'SPWebAppWorkflowSettings')
    {
        $types[$type] = @{ Find = $webApplications }
    }

    $types['SPFarmAdministrators'] = @{ Find = $single; Probe = 'Members' }
    $types['SPIncomingEmailSettings'] = @{ Find = $single; MayBeAbsent = $true }
    $types['SPIrmSettings'] = @{ Find = $single; MayBeAbsent = $true }
    $types['SPPasswordChangeSettings'] = @{ Find = $single; Needs = 'MailAddress' }
    $types['SPSearchServiceSettings'] = @{ Find = $single; Probe = 'ContactEmail' }
    $types['SPShellAdmins'] = @{ Find = $single; Probe = 'Members' }

    $types['SPWebAppAuthentication'] = @{ Find = $webApplications; Probe = 'DefaultSettings' }
    $types['SPWebAppPolicy'] = @{ Find = $webApplications; Probe = 'Members'; Needs = 'Members' }
    $types['SPWebAppPermissions'] = @{ Find = { Get-SPWebApplication | ForEach-Object { @{ WebAppUrl = $_.Url; AllPermissions = $true } } } }
    $types['SPDesignerSettings'] = @{ Find = { Get-SPWebApplication | ForEach-Object { @{ WebAppUrl = $_.Url; SettingsScope = 'WebApplication' } } } }
    $types['SPOutgoingEmailSettings'] = @{
        Needs = 'SMTPServer'
        Find  = { Get-SPWebApplication -IncludeCentralAdministration | ForEach-Object { @{ WebAppUrl = $_.Url } } }
    }
    $types['SPCacheAccounts'] = @{ Find = {
            foreach ($application in Get-SPWebApplication)
            {
                $user, $reader = 'portalsuperuseraccount', 'portalsuperreaderaccount' | ForEach-Object { [string] $application.Properties[$_] -replace '^.*\|' }
                if ($user -and $reader) { @{ WebAppUrl = $application.Url; SuperUserAlias = $user; SuperReaderAlias = $reader } }
            }
        }
    }
    $types['SPWebApplicationExtension'] = @{ Find = {
            foreach ($application in Get-SPWebApplication)
            {
                $application.IisSettings.Keys | Where-Object { $_ -ne 'Default' } | ForEach-Object { @{ WebAppUrl = $application.Url; Zone = [string] $_ } }
            }
        }
    }
    # The default zone's public URL is the web application's own.
    $types['SPAlternateUrl'] = @{ Find = {
            foreach ($application in Get-SPWebApplication)
            {
                Get-SPAlternateURL -WebApplication $application.Url |
                    Where-Object { $_.IncomingUrl.TrimEnd('/') -ne $application.Url.TrimEnd('/') } |
                    ForEach-Object { @{ WebAppName = $application.Name; Zone = [string] $_.UrlZone; Url = $_.IncomingUrl } }
            }
        }
    }

    $types['SPManagedAccount'] = @{ Find = { Get-SPManagedAccount | ForEach-Object { @{ AccountName = $_.UserName; Account = New-AccountCredential $_.UserName } } } }
    $types['SPServiceAppPool'] = @{ Find = { Get-SPServiceApplicationPool | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPQuotaTemplate'] = @{ Find = { (Get-SPDscContentService).QuotaTemplates | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPUsageDefinition'] = @{ Find = { Get-SPUsageDefinition | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPDiagnosticsProvider'] = @{ Find = { Get-SPDiagnosticsProvider | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPTrustedIdentityTokenIssuer'] = @{ Find = { Get-SPTrustedIdentityTokenIssuer | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPTrustedRootAuthority'] = @{ Find = { Get-SPTrustedRootAuthority | ForEach-Object { @{ Name = $_.Name } } } }
    $types['SPAppDomain'] = @{ Find = { Get-SPAppDomain | Where-Object { $_ } | ForEach-Object { @{ AppDomain = [string] $_ } } } }
    # A farm does not know which file a solution came from.
    $types['SPFarmSolution'] = @{ Find = { Get-SPSolution | ForEach-Object { @{ Name = $_.Name; LiteralPath = $_.Name } } } }
    $types['SPPublishServiceApplication'] = @{ Find = {
            Get-SPServiceApplication | Where-Object { $_.PSObject.Properties['Shared'] -and $_.Shared } | ForEach-Object { @{ Name = $_.Name } }
        }
    }
    $types['SPServiceAppProxyGroup'] = @{
        Probe = 'ServiceAppProxies'
        Find  = { Get-SPServiceApplicationProxyGroup | ForEach-Object { @{ Name = Get-ProxyGroupName $_ } } }
    }
    $types['SPUserProfileServiceAppPermissions'] = @{ Find = {
            Get-SPServiceApplicationProxy | Where-Object { $_.GetType().Name -eq 'UserProfileApplicationProxy' } | ForEach-Object { @{ ProxyName = $_.DisplayName } }
        }
    }

    $types['SPServiceAppSecurity'] = @{
        Probe = 'MembersToExclude'
        Find  = {
            foreach ($application in Get-SPServiceApplication | Where-Object { $_.GetType().Name -notin 'SPUsageApplication', 'StateServiceApplication' })
            {
                foreach ($kind in 'Administrators', 'SharingPermissions') { @{ ServiceAppName = $application.Name; SecurityType = $kind } }
            }
        }
    }
    $types['SPSessionStateService'] = @{ Find = {
            Get-SPSessionStateService | Where-Object { $_.SessionStateEnabled } | ForEach-Object { @{ DatabaseName = $_.CatalogName; DatabaseServer = $_.ServerName } }
        }
    }
    $types['SPOfficeOnlineServerBinding'] = @{ Needs = 'DnsName'; Find = { @{ Zone = [string] (Get-SPWOPIZone) } } }
    $types['SPWebApplicationAppDomain'] = @{ Find = {
            foreach ($application in Get-SPWebApplication)
            {
                Get-SPWebApplicationAppDomain -WebApplication $application.Url | ForEach-Object { @{ WebAppUrl = $application.Url; Zone = [string] $_.UrlZone } }
            }
        }
    }

    $types['SPSearchTopology'] = @{ Find = { Find-InSearch { @{} } } }
    $types['SPSearchContentSource'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchCrawlContentSource -SearchApplication $args[0].Name | ForEach-Object { @{ Name = $_.Name } } }
        }
    }
    $types['SPSearchCrawlRule'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchCrawlRule -SearchApplication $args[0].Name | ForEach-Object { @{ Path = $_.Path } } }
        }
    }
    $types['SPSearchCrawlDatabase'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchCrawlDatabase -SearchApplication $args[0].Name | ForEach-Object { @{ DatabaseName = $_.Name } } }
        }
    }
    $types['SPSearchCrawlMapping'] = @{ Find = {
            Find-InSearch { Get-SPEnterpriseSearchCrawlMapping -SearchApplication $args[0].Name | ForEach-Object { @{ Url = $_.Source } } }
        }
    }
    $types['SPSearchFileType'] = @{
        Probe = 'MimeType', 'Description'
        Find  = { Find-InSearch { Get-SPEnterpriseSearchFileFormat -SearchApplication $args[0].Name | ForEach-Object { @{ FileType = [string] $_.Identity } } } }
    }
    Add-FarmSettingTypes $types
    Add-ServiceTypes $types
    $types
}
