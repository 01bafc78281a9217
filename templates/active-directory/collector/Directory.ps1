# Active Directory over LDAP, with .NET's own client, so that the RSAT tools are not needed.
# Attributes are asked for by name, from $script:DirectoryAttributes. None of them holds a password.

function Connect-Directory([string] $Server, [pscredential] $Credential)
{
    Add-Type -AssemblyName System.DirectoryServices.Protocols
    if ($Server -match ':326[89]$') { throw 'The global catalog lacks most attributes and members.' }
    $connection = New-Object -TypeName System.DirectoryServices.Protocols.LdapConnection -ArgumentList $Server
    $options = $connection.SessionOptions
    $options.ProtocolVersion = 3
    $options.Signing = $true
    $options.Sealing = $true
    $options.ReferralChasing = 'None'
    $connection.AuthType = 'Negotiate'
    $connection.Timeout = [timespan]::FromMinutes(2)
    if ($Credential) { $connection.Credential = $Credential.GetNetworkCredential() }
    $connection
}

function Read-DirectoryEntry($Connection, [string] $Dn, [string] $Attribute)
{
    $request = [System.DirectoryServices.Protocols.SearchRequest]::new($Dn, '(objectClass=*)', 'Base', [string[]] $Attribute)
    foreach ($entry in $Connection.SendRequest($request).Entries) { $entry }
}

# Active Directory gives at most 1,500 values at a time, as member;range=0-1499. The last part ends with *.
function Read-AttributeRanges($Connection, [string] $Dn, $First)
{
    $part = $First
    while ($true)
    {
        $part.GetValues([string])
        $name, $from, $to = $part.Name -split ';range=|(?<=\d)-(?=[\d*]+$)'
        if ($to -eq '*') { return }
        $next = [int] $to + 1
        $part = $null
        foreach ($entry in Read-DirectoryEntry $Connection $Dn "$name;range=$next-*")
        {
            foreach ($attribute in $entry.Attributes.get_Values())
            {
                if ($attribute.Name -like "$name;range=$next-*") { $part = $attribute }
            }
        }
        if ($null -eq $part -or $next -le [int] $from) { throw "$name of $Dn broke off after $next values." }
    }
}

# A descriptor is larger than the rest of its entry. What revdsc reads of it are the entries that deny something,
# so it is cut down to those. The layout is that of [MS-DTYP] 2.4.6.
function Select-Denials([byte[]] $Descriptor)
{
    $list = [System.BitConverter]::ToInt32($Descriptor, 16)
    if ($list -eq 0) { return }
    $denials = [System.Collections.Generic.List[byte]]::new()
    $count = 0
    $at = $list + 8
    for ($left = [System.BitConverter]::ToUInt16($Descriptor, $list + 4); $left -gt 0; $left--)
    {
        $size = [System.BitConverter]::ToUInt16($Descriptor, $at + 2)
        # ACCESS_DENIED_ACE_TYPE and ACCESS_DENIED_OBJECT_ACE_TYPE
        if ($Descriptor[$at] -eq 1 -or $Descriptor[$at] -eq 6)
        {
            $denials.AddRange([byte[]] $Descriptor[$at..($at + $size - 1)])
            $count++
        }
        $at += $size
    }
    $header = 1, 0, 4, 0x80 + @(0) * 12 + 20, 0, 0, 0
    $listHeader = 4, 0 + [System.BitConverter]::GetBytes([uint16] (8 + $denials.Count)) + [System.BitConverter]::GetBytes([int] $count)
    [System.Convert]::ToBase64String([byte[]] ($header + $listHeader + $denials))
}

function ConvertFrom-DirectoryEntry($Connection, $Found, $KnownDescriptors)
{
    $entry = @{}
    foreach ($attribute in $Found.Attributes.get_Values())
    {
        $name, $option = $attribute.Name.Split(';')
        $syntax = $script:DirectoryAttributes[$name]
        if (-not $syntax -or $attribute.Count -eq 0) { continue }
        if ($option) { $entry[$name] = @(Read-AttributeRanges $Connection $Found.DistinguishedName $attribute | Sort-Object -Unique -CaseSensitive) }
        elseif ($syntax -in 'bytes', 'sid', 'guid')
        {
            $bytes = $attribute.GetValues([byte[]])[0]
            $text = [System.Convert]::ToBase64String($bytes)
            if ($name -eq 'nTSecurityDescriptor')
            {
                if (-not $KnownDescriptors.ContainsKey($text))
                {
                    if ($KnownDescriptors.Count -ge 1000) { $KnownDescriptors.Clear() }
                    $KnownDescriptors[$text] = Select-Denials $bytes
                }
                $text = $KnownDescriptors[$text]
            }
            $entry[$name] = $text
        }
        else
        {
            $values = $attribute.GetValues([string])
            if ($syntax -eq 'list' -or $values.Count -gt 1) { $entry[$name] = $values }
            elseif ($syntax -eq 'integer') { $entry[$name] = [long] $values[0] }
            elseif ($syntax -eq 'boolean') { $entry[$name] = $values[0] -eq 'TRUE' }
            else { $entry[$name] = $values[0] }
        }
    }
    if (-not $entry['objectClass']) { throw "The account may see $($Found.DistinguishedName) but not read it." }
    $entry['dn'] = $Found.DistinguishedName
    $entry
}

# SendRequest throws at any limit, so a search that ends here is whole.
function Write-DirectoryEntries($Connection, [string] $Base)
{
    $attributes = [string[]] $script:DirectoryAttributes.get_Keys()
    $request = [System.DirectoryServices.Protocols.SearchRequest]::new($Base, $script:DirectoryFilter, 'Subtree', $attributes)
    $paging = [System.DirectoryServices.Protocols.PageResultRequestControl]::new(500)
    $null = $request.Controls.Add($paging)
    # Asked for a descriptor's audit list too, a server gives an ordinary account none of it.
    $null = $request.Controls.Add([System.DirectoryServices.Protocols.SecurityDescriptorFlagControl]::new('Dacl'))

    # An entry that changes during the search may come twice.
    $seen = [System.Collections.Generic.HashSet[string]]::new([System.StringComparer]::OrdinalIgnoreCase)
    $descriptors = [System.Collections.Generic.Dictionary[string, string]]::new()
    do
    {
        $response = $Connection.SendRequest($request)
        if ($response.ResultCode -ne 'Success') { throw "The search of $Base ended with the result $($response.ResultCode)." }
        foreach ($found in $response.Entries)
        {
            if ($seen.Add($found.DistinguishedName)) { Write-JsonItem (ConvertFrom-DirectoryEntry $Connection $found $descriptors) }
        }
        Write-Progress -Id 2 -Activity 'Reading the directory' -Status "$($seen.Count) entries"
        $paging.Cookie = [byte[]] @()
        foreach ($control in $response.Controls) { if ($control.Type -eq $paging.Type) { $paging.Cookie = $control.Cookie } }
    } while ($paging.Cookie.Length -gt 0)
    Write-Progress -Id 2 -Activity 'Reading the directory' -Completed
    if ($seen.Count -eq 0) { throw "The account sees no user, group, computer or unit in $Base." }
}

function Write-Directory([string] $Server, [string] $Base, [pscredential] $Credential)
{
    $connection = Connect-Directory $Server $Credential
    try
    {
        $connection.Bind()
        if (-not $Base)
        {
            $Base = (Read-DirectoryEntry $connection '' 'defaultNamingContext').Attributes['defaultNamingContext'].GetValues([string])[0]
        }
        $search = [ordered] @{ classes = $script:DirectoryClasses }
        if ($Base -notmatch '^\s*DC\s*=')
        {
            $search = [ordered] @{ classes = @($script:DirectoryClasses -ne 'domainDNS'); base = $Base }
        }
        Write-JsonOrNothing {
            Open-JsonObject 'directory'
            Write-JsonMember 'searches' @($search)
            Open-JsonArray 'entries'
            Write-DirectoryEntries $connection $Base
            Close-Json
            Close-Json
        }
    }
    finally { $connection.Dispose() }
}
