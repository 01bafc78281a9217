# The keys of the farm's own settings. SharePointDscKeys.ps1 says what an entry holds.

function Find-InSites([object[]] $Applications, [scriptblock] $Find)
{
    foreach ($application in $Applications)
    {
        foreach ($site in $application.get_Sites())
        {
            try { & $Find $site }
            finally { $site.Dispose() }
        }
    }
}

function Get-CentralAdministrationUrl
{
    (Get-SPWebApplication -IncludeCentralAdministration | Where-Object { $_.IsAdministrationWebApplication }).Url
}

# The module is never asked for a value that may be a secret.
function Find-BagKeys([string] $Type, $Bag, [string[]] $Kinds)
{
    foreach ($pair in $Bag.GetEnumerator())
    {
        $key, $text = [string] $pair.Key, [string] $pair.Value
        $isSecret = $key -match 'key$|crypt|salt' -or (Test-Secret $key $text) -or (Hide-SecretInXml $text) -cne $text
        $reason = if ($isSecret) { 'it may be a secret' }
        elseif ($key -like 'SharePointContentDsc *') { 'SharePointContentDsc keeps it for itself' }
        elseif ($null -eq $pair.Value -or $pair.Value.GetType().Name -notin $Kinds) { 'the resource cannot hold a value of its kind' }

        if ($reason) { Add-Gap $Type $reason -Property 'Key' -Value $key -Quiet } else { @{ Key = $key } }
    }
}

# The module names a job by its class and web application. Where several jobs fit, it fails or mixes their values.
function Find-TimerJobs
{
    foreach ($class in Get-SPTimerJob | Group-Object -Property TypeName)
    {
        $urls = foreach ($job in $class.Group) { if ($job.WebApplication) { $job.WebApplication.Url } else { 'N/A' } }
        $places = @($urls | Group-Object)
        $clear = @($places | Where-Object {
                $_.Count -eq 1 -and ($_.Name -ne 'N/A' -or $class.Count -eq 1) -and $class.Name -notlike '*.SPHealthAnalyzerJobDefinition'
            })
        foreach ($place in $clear) { @{ TypeName = $class.Name; WebAppUrl = $place.Name } }
        if ($clear.Count -lt $places.Count)
        {
            Add-Gap 'SPTimerJobState' 'SharePointDsc cannot tell the jobs of this class apart' -Property 'TypeName' -Value $class.Name -Quiet
        }
    }
}

function Find-HealthRules
{
    $web = Get-SPWeb -Identity (Get-CentralAdministrationUrl)
    try
    {
        $list = $web.get_Lists() | Where-Object { [string] $_.BaseTemplate -eq 'HealthRules' }
        if ($null -eq $list) { throw 'Central Administration has no list of health rules.' }
        foreach ($rule in $list.get_Items()) { @{ Name = $rule.Title } }
    }
    finally { $web.Dispose() }
}

# A web application notes its catalog's ID in a feature.
function Find-AppCatalogs
{
    foreach ($application in Get-SPWebApplication)
    {
        $feature = $application.get_Features() | Where-Object { $_.DefinitionId -eq 'f8bea737-255e-4758-ab82-e34bb46f5828' }
        $note = if ($feature) { $feature.get_Properties()['__AppCatSiteId'] }
        if ($note) { Find-InSites $application { if ([string] $args[0].get_ID() -eq $note.Value) { @{ SiteUrl = $args[0].get_Url() } } } }
    }
}

# An instance is any set of levels under any name, so those that were changed become one.
function Find-LogLevels
{
    $label = 'Changed log levels'
    Add-Gap 'SPLogLevel' 'a farm does not keep the name that a set of log levels was given' -Property 'Name' -Outside $label -Quiet
    $levels = @(Get-SPLogLevel | Where-Object { $_.TraceSeverity -ne $_.DefaultTraceSeverity -or $_.EventSeverity -ne $_.DefaultEventSeverity } |
            ForEach-Object { @{ Area = [string] $_.Area; Name = $_.Name; TraceLevel = [string] $_.TraceSeverity; EventLevel = [string] $_.EventSeverity } })
    if ($levels) { @{ Name = $label; SPLogLevelSetting = $levels } }
}

function Add-FarmSettingTypes($Types)
{
    $Types['SPTimerJobState'] = @{ Find = { Find-TimerJobs } }
    $Types['SPHealthAnalyzerRuleState'] = @{ Find = { Find-HealthRules } }
    $Types['SPLogLevel'] = @{ IsState = $true; Find = { Find-LogLevels } }
    $Types['SPAppCatalog'] = @{ Find = { Find-AppCatalogs } }
    $Types['SPDistributedCacheClientSettings'] = @{ Find = { @{ IsSingleInstance = 'Yes' } } }
    $Types['SPCertificateSettings'] = @{
        When = { Get-Command -Name Get-SPCertificateSettings -ErrorAction SilentlyContinue }
        Find = { @{ IsSingleInstance = 'Yes' } }
    }
    $Types['SPFarmPropertyBag'] = @{ Find = { Find-BagKeys 'SPFarmPropertyBag' (Get-SPFarm).get_Properties() 'String', 'Boolean', 'Int32' } }
    $Types['SPWebAppPropertyBag'] = @{ Find = {
            foreach ($application in Get-SPWebApplication)
            {
                Find-BagKeys 'SPWebAppPropertyBag' $application.Properties 'String' | ForEach-Object { $_ + @{ WebAppUrl = $application.Url } }
            }
        }
    }
    $Types['SPSiteUrl'] = @{ Find = {
            Find-InSites @(Get-SPWebApplication) {
                $url = $args[0].get_Url()
                if ($args[0].get_HostHeaderIsSiteName() -and (Get-SPSiteUrl -Identity $url | Where-Object { $_.Zone -ne 'Default' })) { @{ Url = $url } }
            }
        }
    }
    $Types['SPDatabaseAAG'] = @{ Find = {
            Get-SPDatabase | Where-Object { $_.get_AvailabilityGroup() } | ForEach-Object { @{ DatabaseName = $_.Name; AGName = $_.AvailabilityGroup.Name } }
        }
    }
    # Each setting is an extension, a space and an action.
    $Types['SPOfficeOnlineServerSupressionSettings'] = @{ Find = {
            Get-SPWOPISuppressionSetting | Where-Object { $_ } | ForEach-Object { $_.Split(' ')[0] } | Sort-Object -Unique | ForEach-Object { @{ Extension = $_ } }
        }
    }
    $Types['SPTrustedSecurityTokenIssuer'] = @{ Find = { Get-SPTrustedSecurityTokenIssuer | ForEach-Object { @{ Name = $_.Name } } } }
    # The module's Get hands back the realms that it is given.
    $Types['SPTrustedIdentityTokenIssuerProviderRealms'] = @{
        IsState = $true
        Find    = {
            foreach ($issuer in Get-SPTrustedIdentityTokenIssuer)
            {
                $realms = @(foreach ($pair in $issuer.ProviderRealms.GetEnumerator()) { @{ RealmUrl = [string] $pair.Key; RealmUrn = $pair.Value } })
                if ($realms) { @{ IssuerName = $issuer.Name; ProviderRealms = $realms; Ensure = 'Present' } }
            }
        }
    }
    # The module says Absent both of a service that is off and of one that it does not find.
    $Types['SPService'] = @{
        When        = { Get-Command -Name Get-SPService -ErrorAction SilentlyContinue }
        Partly      = "SharePoint's hidden services are not read"
        IsState     = $true
        MayBeAbsent = $true
        Find        = { Get-SPService | ForEach-Object { @{ Name = $_.TypeName; Ensure = if ($_.get_AutoProvision()) { 'Present' } else { 'Absent' } } } }
    }
    $Types['SPServiceIdentity'] = @{
        Partly = 'SharePointDsc reads only the services that have an instance on this server'
        Find   = {
            Get-SPServiceInstance -Server $env:COMPUTERNAME |
                Where-Object { $_.Service -and $_.Service.PSObject.Properties['ProcessIdentity'] -and $_.Service.ProcessIdentity } |
                ForEach-Object { $_.TypeName } | Sort-Object -Unique | ForEach-Object { @{ Name = $_ } }
        }
    }
}
