# What is done on each server, this one or another.

# An instance that cannot be read in full is a gap.
function Read-SharePointRows([string] $Type, [hashtable[]] $Instances, [hashtable] $How, [string] $SetupAccount, [string] $Node)
{
    $keys = @(Get-KeyNames $Type)
    $rows = [System.Collections.Generic.SortedDictionary[string, object]]::new([System.StringComparer]::OrdinalIgnoreCase)
    foreach ($given in $Instances)
    {
        try
        {
            $row = if ($How['IsState']) { ConvertTo-Row $Type $given } else { Read-Resource 'SharePointDsc' $Type $given -Probe $How['Probe'] }
            if ($How['Untold']) { $row.Remove($How['Untold']) }
            if ($How['Needs'] -and -not $row[$How['Needs']]) { continue }
            if ($row['Ensure'] -eq 'Absent' -and -not $How['MayBeAbsent']) { throw 'The farm has it, but SharePointDsc does not find it.' }
            if ($row.get_Count() -eq 1 -and $script:Classes[$Type].get_Count() -gt 1) { throw 'SharePointDsc returned nothing but its key.' }
            $missing = Get-MissingProperties $Type $row
            if ($missing) { throw "SharePointDsc returned no $($missing -join ', ')." }

            $identity = @(foreach ($key in $keys) { $row[$key] }) -join '|'
            if ($rows.ContainsKey($identity)) { throw 'Another instance has the same key, and the module cannot tell them apart.' }
            $row['PsDscRunAsCredential'] = @{ '$credential' = $SetupAccount }
            $rows[$identity] = $row
        }
        catch { Add-Gap $Type $_ -Node $Node -Property $keys[0] -Value $given[$keys[0]] }
    }
    $rows.get_Values()
}

# The files of settings that each platform's code finds, by part. revdsc reads them when it reads the dump.
function Read-ServerParts([hashtable] $Request)
{
    $filesByPart = [ordered] @{}
    foreach ($partName in $Request.Parts)
    {
        $part = $script:ServerParts[$partName]
        try
        {
            $files = @(& $part.Read $Request.Name)
            if ($files) { $filesByPart[$partName] = $files }
            elseif ($Request.IsNamed) { throw "$partName was not found on this server." }
        }
        catch { Add-Gap $part.Types $_ -Node $Request.Name }
    }
    $filesByPart
}

# Gives the node's members, each as JSON, which remoting cannot cut off or reorder.
function Read-Server([hashtable] $Request)
{
    $node = $Request.Name
    $members = [ordered] @{ roles = @($Request.Roles) }
    if ($Request.Windows)
    {
        try { $members = Read-Windows $node $Request.Roles $Request.RegistryKeys }
        catch { Add-Gap $script:WindowsTypes $_ -Node $node }
    }
    $filesByPart = Read-ServerParts $Request
    if ($filesByPart.get_Count() -gt 0) { $members['$files'] = $filesByPart }
    $cache = $null
    if ($Request.Cache)
    {
        $rows = @(Read-SharePointRows 'SPDistributedCacheService' @{ Name = 'AppFabricCachingService' } @{} $Request.SetupAccount $node)
        $cache = ConvertTo-JsonText $rows
    }
    $texts = foreach ($member in $members.GetEnumerator())
    {
        $items = if ($member.Key -in 'roles', 'patches' -or $member.Value -isnot [array]) { $null } else { , @($member.Value | ForEach-Object { ConvertTo-JsonText $_ }) }
        if ($null -ne $items) { @{ Name = $member.Key; Items = [string[]] $items } }
        else { @{ Name = $member.Key; Text = ConvertTo-JsonText $member.Value } }
    }
    @{ Members = @($texts); Cache = $cache; Gaps = $script:Gaps.ToArray(); Failures = $script:Failures }
}

$script:WindowsTypes = 'WindowsFeature', 'Service', 'Registry', 'Environment', 'User', 'Group'
