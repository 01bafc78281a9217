# Which servers there are, and how they are reached.

# SP01 and sp01.contoso.com are one server.
function Get-ShortName([string] $Server)
{
    if ($Server -in '.', 'localhost') { $env:COMPUTERNAME } elseif ($Server -match '^[\d.]+$') { $Server } else { $Server.Split('.')[0] }
}

function Find-Servers([bool] $HasFarm, [bool] $WithThisOne, [string[]] $Others)
{
    $found = @()
    if ($HasFarm)
    {
        # A farm also lists its SQL and mail servers, often under aliases, with the role Invalid.
        $found += @(Get-SPServer | Where-Object { $_.Role -ne 'Invalid' } | Sort-Object -Property Address |
                ForEach-Object { @{ Name = $_.Address; Roles = @('SharePoint', [string] $_.Role) } })
    }
    if ($WithThisOne) { $found += @{ Name = $env:COMPUTERNAME; Roles = @() } }
    foreach ($other in $Others) { $found += @{ Name = $other; Roles = @() } }

    $seen = [System.Collections.Generic.HashSet[string]]::new([System.StringComparer]::OrdinalIgnoreCase)
    foreach ($server in $found | Where-Object { $seen.Add((Get-ShortName $_.Name)) })
    {
        $server + @{ IsLocal = (Get-ShortName $server.Name) -eq $env:COMPUTERNAME; HasCache = $null; Tables = [ordered] @{} }
    }
}

# The server is sent the part of this script that is in $script:ServerCode. Nothing is copied to its disk.
function Read-RemoteServer([hashtable] $Request, [hashtable] $Remoting)
{
    $answer = Invoke-Command -ComputerName $Request.Name @Remoting -ArgumentList $script:ServerCode.ToString(), $Request -ScriptBlock {
        param ($Code, $Request)
        $ErrorActionPreference = 'Stop'
        Set-StrictMode -Version 2
        . ([scriptblock]::Create($Code))
        Read-Server $Request
    }
    foreach ($gap in $answer.Gaps) { $script:Gaps.Add($gap) }
    $script:Failures += $answer.Failures
    $answer
}

# A server that is not read is still listed, so that it is unknown and not missing.
function Write-Server($Server, [hashtable] $Settings, [hashtable] $Remoting)
{
    $withCache = $null -ne $Server.HasCache -and (Test-SharePointDscType 'SPDistributedCacheService')
    $request = $Settings + @{ Name = $Server.Name; Roles = $Server.Roles; Cache = $withCache -and $Server.HasCache }
    $answer = $null
    try
    {
        if ($Server.IsLocal) { $answer = Read-Server $request }
        elseif ($null -ne $Remoting -and ($request.Windows -or $request.Cache -or $request.Parts)) { $answer = Read-RemoteServer $request $Remoting }
    }
    catch
    {
        $types = @(if ($request.Windows) { $script:WindowsTypes }; if ($request.Cache) { 'SPDistributedCacheService' })
        $types += @(foreach ($partName in $request.Parts) { $script:ServerParts[$partName].Types })
        Add-Gap $types $_ -Node $Server.Name
    }

    Open-JsonObject
    Write-JsonMember 'name' $Server.Name
    if (-not $answer) { Write-JsonMember 'roles' $Server.Roles }
    else
    {
        foreach ($member in $answer.Members)
        {
            if ($member['Text']) { Write-JsonText $member.Text $member.Name; continue }
            Open-JsonArray $member.Name
            foreach ($item in $member.Items) { Write-JsonText $item }
            Close-Json
        }
    }
    if ($withCache -or $Server.Tables.get_Count() -gt 0)
    {
        Open-JsonObject 'resources'
        Write-Tables $Server.Tables
        if ($answer -and $answer.Cache) { Write-JsonText $answer.Cache 'SPDistributedCacheService' }
        elseif ($withCache -and -not $Server.HasCache) { Write-JsonMember 'SPDistributedCacheService' @() }
        Close-Json
    }
    Close-Json
}

function Write-Tables($Tables)
{
    foreach ($table in $Tables.GetEnumerator())
    {
        Open-JsonArray $table.Key
        foreach ($row in $table.Value) { Write-JsonItem $row }
        Close-Json
    }
}
