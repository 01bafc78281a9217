# The run.

# Subscription Edition has a module, which loads by itself. Earlier versions have a snap-in.
function Import-SharePoint
{
    if (Get-Command -Name Get-SPFarm -ErrorAction SilentlyContinue) { return $true }
    if (-not (Get-Command -Name Get-PSSnapin -ErrorAction SilentlyContinue))
    {
        if ($env:CommonProgramFiles -and (Test-Path -Path "$env:CommonProgramFiles\microsoft shared\Web Server Extensions\*\ISAPI\Microsoft.SharePoint.dll"))
        {
            throw 'SharePoint needs Windows PowerShell (powershell.exe), not PowerShell 7.'
        }
        return $false
    }
    if (-not (Get-PSSnapin -Registered | Where-Object { $_.Name -eq 'Microsoft.SharePoint.PowerShell' })) { return $false }
    Add-PSSnapin -Name Microsoft.SharePoint.PowerShell
    $true
}

# A part that is named must be there. Otherwise one that this server does not have is passed over.
$isNamed = [bool] $Include
$parts = if ($isNamed) { $Include } else { @('Nodes', 'Directory', 'Farm', 'SharePointDsc') + @($script:ServerParts.get_Keys()) }
$wantedParts = @($script:ServerParts.get_Keys() | Where-Object { $parts -contains $_ })
if ($LocalOnly -and $ComputerName) { throw 'Give -ComputerName or -LocalOnly, not both.' }

Start-Json $Path
try
{
    Open-JsonObject
    Write-JsonMember 'formatVersion' $script:FormatVersion
    if ($Name) { Write-JsonMember 'name' $Name }

    $hasFarm = $false
    $servers = @()
    try
    {
        if (@($parts -ne 'Directory') -and (Import-SharePoint))
        {
            if (-not (Get-SPFarm)) { throw 'This server is in no farm, or the account is no shell administrator of it.' }
            $servers = @(Find-Servers $true $true $ComputerName)
            $hasFarm = $true
        }
        elseif ($WebApplication -or $Site -or ($isNamed -and ($parts -contains 'Farm' -or $parts -contains 'SharePointDsc')))
        {
            throw 'SharePoint is not installed on this server.'
        }
    }
    catch
    {
        Write-Failure 'the farm' (Get-Reason $_)
        if ($parts -contains 'Nodes') { Add-Gap $script:WindowsTypes "the farm's servers are not known" -Quiet }
    }
    if (-not $hasFarm -and ($parts -contains 'Nodes' -or $wantedParts)) { $servers = @(Find-Servers $false $true $ComputerName) }

    $tables = $null
    if ($hasFarm -and $parts -contains 'SharePointDsc')
    {
        try
        {
            if (Get-DscModule 'SharePointDsc')
            {
                Read-FarmMembership $servers $SetupAccount
                $tables = Read-SharePointDscTables $SetupAccount
            }
            elseif ($isNamed) { throw 'SharePointDsc is not installed.' }
            else { Write-Warning "SharePointDsc is not installed, so service applications and the farm's other settings are not read." }
        }
        catch { Write-Failure "the farm's other settings" (Get-Reason $_) }
    }

    if ($servers)
    {
        $remoting = if (-not $LocalOnly) { @{ Authentication = $Authentication } }
        if ($remoting -and $Credential) { $remoting['Credential'] = $Credential }
        $settings = @{ Windows = $parts -contains 'Nodes'; RegistryKeys = $RegistryKey; SetupAccount = $SetupAccount }
        $settings += @{ Parts = $wantedParts; IsNamed = $isNamed }
        Open-JsonArray 'nodes'
        foreach ($server in $servers)
        {
            Write-Progress -Id 2 -Activity 'Reading servers' -Status $server.Name
            Write-Server $server $settings $remoting
        }
        Write-Progress -Id 2 -Activity 'Reading servers' -Completed
        Close-Json
    }

    if ($parts -contains 'Directory')
    {
        try
        {
            $directoryServer = $DomainController
            if (-not $directoryServer)
            {
                $computer = Get-CimInstance -ClassName Win32_ComputerSystem
                if ($computer.PartOfDomain) { $directoryServer = $computer.Domain }
                elseif ($isNamed -or $SearchBase) { throw 'This server is in no domain. Name one with -DomainController.' }
            }
            if ($directoryServer) { Write-Directory $directoryServer $SearchBase $Credential }
        }
        catch { Add-Gap $script:DirectoryTypes $_ }
    }

    if ($hasFarm -and $parts -contains 'Farm')
    {
        Open-JsonObject 'sharepoint'
        Write-JsonMember 'setupAccount' $SetupAccount
        $depth = Get-JsonDepth
        try { $null = Write-Farm -WebApplication $WebApplication -Site $Site }
        catch
        {
            Add-FarmGap $_
            while ((Get-JsonDepth) -gt $depth) { Close-Json }
        }
        Write-FarmGaps
        Close-Json
    }

    if ($tables)
    {
        Open-JsonObject 'resources'
        Write-Tables $tables
        Close-Json
    }
    Write-Gaps
    Close-Json
    Complete-Json
}
finally { Stop-Json }

if ($script:Failures -eq 0)
{
    Write-Host "Wrote $($script:JsonFile.Target)."
    exit 0
}
Write-Warning "Wrote $($script:JsonFile.Target), but not all could be read (warnings: $script:Failures)."
exit 2
