# A directory: a list of entries, each a table of LDAP attributes. It refuses what a domain controller refuses.
Add-Type 'namespace Microsoft.ActiveDirectory.Management {
    public class ADException : System.Exception { public ADException(string message) : base(message) {} }
    public class ADIdentityNotFoundException : System.Exception { public ADIdentityNotFoundException(string message) : base(message) {} }
}'

$global:LinkAttributes = 'member', 'manager', 'managedBy', 'siteObject', 'siteList', 'appliesTo', 'passwordReaders'
$global:ListAttributes = 'member', 'servicePrincipalName', 'proxyAddresses', 'siteList', 'appliesTo', 'passwordReaders'

function global:Split-Dn([string] $Dn) {
    $null = $Dn -match '^(\w+)=((?:\\.|[^,\\])*),?(.*)$'
    @{ Type = $Matches[1]; Name = $Matches[2] -replace '\\(.)', '$1'; Parent = $Matches[3] }
}

function global:Join-Dn($Type, $Name, $Parent) { "$Type=$($Name -replace '[,+"\\<>;]', '\$0'),$Parent" }

function global:Find-Entry([string] $Identity, [string] $Class = '*') {
    $sid = $Identity -replace '^<SID=(.*)>$', '$1'
    foreach ($entry in $Entries) {
        if ($entry.class -notlike $Class) { continue }
        $name = $entry.sAMAccountName ?? (Split-Dn $entry.dn).Name
        if ($Identity -in $entry.dn, $name -or $sid -eq $entry.sid -or "$Identity$" -eq $name) { return $entry }
    }
}

function global:Get-Entry([string] $Identity, [string] $Class = '*') {
    $entry = Find-Entry $Identity $Class
    if ($entry) { return $entry }
    throw [Microsoft.ActiveDirectory.Management.ADIdentityNotFoundException]::new("Cannot find an object with identity: '$Identity'")
}

function global:Assert-FreePlace([string] $Dn) {
    $parent = (Split-Dn $Dn).Parent
    if ($parent -match '^OU=') { $null = Get-Entry $parent }
    if ($Entries.Where{ $_.dn -eq $Dn }) { throw "The name $Dn is already in use" }
}

function global:Add-Entry($Entry) {
    $Entry.sid = "S-1-5-21-1-2-3-$((++$global:LastRid))"
    $Entries.Add($Entry)
}

function global:Set-Attribute($Entry, [string] $Name, $Value) {
    $values = @($Value | Where-Object { "$_" -ne '' })
    if (-not $values.Count) { return $Entry.Remove($Name) }
    if ($Name -in $LinkAttributes) { $values = @($values.ForEach{ (Get-Entry $_).dn }) }
    $Entry[$Name] = if ($Name -in $ListAttributes) { , @($values | Sort-Object -Unique) } else { $values[0] }
}

# Links follow an entry that moves, and vanish with one that is removed.
function global:Update-Link([string] $From, [string] $To) {
    foreach ($entry in $Entries) {
        foreach ($name in $LinkAttributes.Where{ $entry[$_] -contains $From }) {
            Set-Attribute $entry $name @($entry[$name] | ForEach-Object { if ($_ -eq $From) { $To } else { $_ } })
        }
    }
}

function global:Move-Entry($Entry, [string] $Dn) {
    if ($Dn -ne $Entry.dn) { Assert-FreePlace $Dn }
    $old, $Entry.dn = $Entry.dn, $Dn
    Update-Link $old $Dn
}

function global:Remove-Entry($Entry) {
    if ($Entry.protectedFromAccidentalDeletion) { throw 'Access is denied' }
    if ($Entries.Where{ (Split-Dn $_.dn).Parent -eq $Entry.dn }) { throw 'The operation can be performed only on a leaf object' }
    $null = $Entries.Remove($Entry)
    Update-Link $Entry.dn ''
}

function Reset-Directory($Dump) {
    $global:Entries = [Collections.Generic.List[hashtable]]::new()
    $global:LastRid = 1000
    foreach ($source in $Dump.directory.entries) {
        $entry = @{ class = $source.objectClass[-1] }
        foreach ($name in $source.Keys) {
            if ($name -ne 'objectClass' -and "$($source[$name])" -ne '') { $entry[$name] = $source[$name] }
        }
        Add-Entry $entry
    }
    $global:Domain = if ($Entries.Count) { $Entries[0].dn -replace '^.*?(?=DC=)' } else { 'DC=fernhill,DC=test' }

    # The types that a dump holds as tables of rows.
    $tables = $Dump['resources'] ?? @{}
    foreach ($row in $tables['ADReplicationSite']) { New-ADReplicationSite @row }
    foreach ($row in $tables['ADReplicationSubnet']) { New-ADReplicationSubnet @row }
    foreach ($row in $tables['ADReplicationSiteLink']) {
        $options = [int] $row['OptionChangeNotification'] + 2 * $row['OptionTwoWaySync'] + 4 * $row['OptionDisableCompression']
        @($row.Keys) -like 'Option*' | ForEach-Object { $row.Remove($_) }
        New-ADReplicationSiteLink @row
        if ($options) { $Entries[-1].options = $options }
    }
    foreach ($row in $tables['ADFineGrainedPasswordPolicy']) { New-ADFineGrainedPasswordPolicy @row }
    foreach ($row in $tables['ADManagedServiceAccount']) {
        New-ADServiceAccount -Name $row.ServiceAccountName -Description $row['Description'] -Path $row['Path'] `
            -RestrictToSingleComputer ($row.AccountType -eq 'Standalone') -PrincipalsAllowedToRetrieveManagedPassword $row['ManagedPasswordPrincipals']
    }
    foreach ($row in $tables['ADServicePrincipalName']) { Set-ADObject -Identity $row.Account -Add @{ servicePrincipalName = $row.ServicePrincipalName } }
    foreach ($row in $tables['ADObjectEnabledState']) { Set-ADComputer -Identity $row.Identity -Enabled $row.Enabled }
}

# Entries and links go by account name where there is one, so that an account which has moved is still the same item.
function Get-DirectoryState {
    $names = @{}
    foreach ($entry in $Entries) { $names[$entry.dn] = $entry.sAMAccountName ?? (Split-Dn $entry.dn).Name }
    $state = [ordered]@{}
    foreach ($entry in $Entries) {
        $attributes = @{}
        foreach ($name in $entry.Keys) {
            $values = @(if ($name -in $LinkAttributes) { $entry[$name] | ForEach-Object { $names[$_] } } else { $entry[$name] })
            $attributes[$name.ToLower()] = if ($name -in $ListAttributes) { , @($values | Sort-Object) } else { $values[0] }
        }
        $state[$names[$entry.dn]] = $attributes
    }
    $state
}
