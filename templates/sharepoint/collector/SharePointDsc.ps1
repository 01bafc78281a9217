# The farm's other settings, through SharePointDsc.

function Test-SharePointDscType([string] $Type)
{
    $module = Get-DscModule 'SharePointDsc'
    $module -and $module.Files.ContainsKey($Type)
}

function Read-SharePointDscTables([string] $SetupAccount)
{
    $tables = [ordered] @{}
    $types = Get-SharePointDscTypes
    foreach ($type in $types.get_Keys() | Where-Object { Test-SharePointDscType $_ } | Sort-Object)
    {
        Write-Progress -Id 2 -Activity 'Reading through SharePointDsc' -Status $type
        try
        {
            $null = Import-Resource 'SharePointDsc' $type
            $how = $types[$type]
            if ($how['When'] -and -not (& $how.When)) { continue }
            if ($how['Partly']) { Add-Gap $type $how.Partly -Quiet }
            $tables[$type] = @(Read-SharePointRows $type @(& $how.Find $how['Argument']) $how $SetupAccount)
        }
        catch { Add-Gap $type $_ }
    }
    Write-Progress -Id 2 -Activity 'Reading through SharePointDsc' -Completed
    $tables
}

# The module's Get knows only this server, and reads the farm account's password.
function Read-ProfileSynchronization($Server, [object[]] $Online, [string] $SetupAccount)
{
    $type = 'SPUserProfileSyncService'
    if (-not (Test-SharePointDscType $type)) { return }
    try
    {
        $states = foreach ($instance in $Online | Where-Object { $_.GetType().Name -eq 'ProfileSynchronizationServiceInstance' })
        {
            $application = Find-ServiceApplications 'UserProfileApplication' | Where-Object { $_.Id -eq $instance.UserProfileApplicationGuid }
            if (-not $application) { throw 'The service runs for a user profile application that is not found.' }
            @{ UserProfileServiceAppName = $application.Name; Ensure = 'Present' }
        }
        $Server.Tables[$type] = @(Read-SharePointRows $type $states @{ IsState = $true } $SetupAccount $Server.Name)
    }
    catch { Add-Gap $type $_ -Node $Server.Name }
}

# The settings are in each server's own web.config files, so those of the other servers stay unknown.
function Read-BlobCaches($Server, [object[]] $Online, [string] $SetupAccount)
{
    $type = 'SPBlobCacheSettings'
    $servesSites = $Online | Where-Object { $_.GetType().Name -eq 'SPWebServiceInstance' -and -not $_.Name }
    if (-not ($Server.IsLocal -and $servesSites -and (Test-SharePointDscType $type))) { return }
    try
    {
        $zones = foreach ($application in Get-SPWebApplication)
        {
            foreach ($zone in $application.IisSettings.Keys) { @{ WebAppUrl = $application.Url; Zone = [string] $zone } }
        }
        $Server.Tables[$type] = @(Read-SharePointRows $type $zones @{} $SetupAccount $Server.Name)
    }
    catch { Add-Gap $type $_ -Node $Server.Name }
}

# What the farm knows of each of its servers, so that they need not be asked. Gives tables by server.
function Read-FarmMembership($Servers, [string] $SetupAccount)
{
    $farm = @(if (Test-SharePointDscType 'SPFarm') { Read-SharePointRows 'SPFarm' @{ IsSingleInstance = 'Yes' } @{} $SetupAccount })
    foreach ($server in $Servers | Where-Object { $_.Roles -contains 'SharePoint' })
    {
        try
        {
            $online = @(Get-SPServiceInstance -Server $server.Name | Where-Object { $_.Status -eq 'Online' })
            $server.HasCache = [bool] ($online | Where-Object { $_.GetType().Name -eq 'SPDistributedCacheServiceInstance' })
            foreach ($shared in $farm)
            {
                $row = [ordered] @{} + $shared
                $row['RunCentralAdmin'] = [bool] ($online | Where-Object { $_.GetType().Name -eq 'SPWebServiceInstance' -and $_.Name -eq 'WSS_Administration' })
                if (-not $row['RunCentralAdmin']) { foreach ($part in 'Url', 'Port', 'Auth') { $row.Remove("CentralAdministration$part") } }
                # SharePoint 2013 has no MinRole.
                if ($row.Contains('ServerRole')) { $row['ServerRole'] = $server.Roles[1] }
                $server.Tables['SPFarm'] = @($row)
            }
            Read-ProfileSynchronization $server $online $SetupAccount
            Read-BlobCaches $server $online $SetupAccount
            if (-not (Test-SharePointDscType 'SPServiceInstance')) { continue }
            # These have resources of their own.
            $names = $online | Where-Object { $_.GetType().Name -notin 'SPDistributedCacheServiceInstance', 'ProfileSynchronizationServiceInstance' } |
                ForEach-Object { $_.TypeName } | Sort-Object -Unique
            $server.Tables['SPServiceInstance'] = @(foreach ($name in $names) { [ordered] @{ Name = $name; Ensure = 'Present'; PsDscRunAsCredential = @{ '$credential' = $SetupAccount } } })
        }
        catch { Add-Gap 'SPFarm', 'SPServiceInstance', 'SPDistributedCacheService' $_ -Node $server.Name }
    }
}
