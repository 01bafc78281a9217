# The cmdlets of the ActiveDirectory module, over the entries of Directory.ps1.
New-Module -Name ActiveDirectory {} | Import-Module -Global

# The cmdlets' own names for attributes. Any other parameter or property is an attribute of the same name.
$global:AttributeOf = @{
    Site = 'siteObject'; SitesIncluded = 'siteList'; Subjects = 'appliesTo'; Members = 'member'; ServicePrincipalNames = 'servicePrincipalName'
    PrincipalsAllowedToRetrieveManagedPassword = 'passwordReaders'
}
$global:PolicyAttributeOf = @{
    MinPasswordLength = 'minPwdLength'; PasswordHistoryCount = 'pwdHistoryLength'; LockoutThreshold = 'lockoutThreshold'
    MinPasswordAge = 'minPwdAge'; MaxPasswordAge = 'maxPwdAge'; LockoutDuration = 'lockoutDuration'; LockoutObservationWindow = 'lockOutObservationWindow'
}
$global:AccountBits = @{
    PasswordNotRequired = 0x20; AllowReversiblePasswordEncryption = 0x80; PasswordNeverExpires = 0x10000
    SmartcardLogonRequired = 0x40000; TrustedForDelegation = 0x80000; AccountNotDelegated = 0x100000
}
$global:ScopeBits = @{ Global = 2; DomainLocal = 4; Universal = 8 }

function global:Set-Bit($Entry, [string] $Name, [int] $Bit, [bool] $On) {
    $Entry[$Name] = if ($On) { [int] $Entry[$Name] -bor $Bit } else { [int] $Entry[$Name] -band -bnot $Bit }
}

function global:ConvertTo-ADObject($Entry) {
    $object = $Entry.Clone()
    foreach ($name in $AttributeOf.Keys) { $object[$name] = $Entry[$AttributeOf[$name]] }
    foreach ($name in $AccountBits.Keys) { $object[$name] = [bool] ($Entry.userAccountControl -band $AccountBits[$name]) }
    foreach ($name in 'ServicePrincipalName', 'ServicePrincipalNames', 'ProxyAddresses') { $object[$name] = @($object[$name] | Where-Object { $_ }) }
    $object.Name = $object.CN = (Split-Dn $Entry.dn).Name
    $object.DistinguishedName, $object.ObjectClass, $object.ObjectSID = $Entry.dn, $Entry.class, $Entry.sid
    $object.Enabled = -not ($Entry.userAccountControl -band 2)
    $object.GroupScope = $ScopeBits.Keys | Where-Object { $Entry.groupType -band $ScopeBits[$_] }
    $object.GroupCategory = if ($Entry.groupType -lt 0) { 'Security' } else { 'Distribution' }
    $object.ProtectedFromAccidentalDeletion = [bool] $Entry.protectedFromAccidentalDeletion
    [pscustomobject] $object
}

function global:Find-ByFilter($Class, $Arguments, $Caller) {
    if ("$($Arguments.Filter)".Trim() -notmatch '^(\w+) -eq (?:''([^'']*)''|"([^"]*)"|\$(\w+))$') { throw "Error parsing query: $($Arguments.Filter)" }
    $property = $Matches[1]
    $value = if ($Matches[4]) { $Caller.GetVariableValue($Matches[4]) } else { $Matches[2] ?? $Matches[3] }
    $base = $Arguments.SearchBase
    if ($base -match '^OU=') { $null = Get-Entry $base }
    foreach ($entry in $Entries) {
        $actual = switch ($property) { Name { (Split-Dn $entry.dn).Name } DistinguishedName { $entry.dn } default { $entry[$property] } }
        if ($entry.class -like $Class -and $actual -contains $value -and (-not $base -or (Split-Dn $entry.dn).Parent -eq $base)) { $entry }
    }
}

function global:Edit-List($Entry, [string] $Name, $Add, $Remove) {
    if ($Name -in $LinkAttributes) { $Remove = @($Remove | Where-Object { $_ } | ForEach-Object { (Get-Entry $_).dn }) }
    Set-Attribute $Entry $Name (@($Entry[$Name] | Where-Object { $_ -notin $Remove }) + $Add)
}

function global:Write-Entry($Entry, $Arguments) {
    foreach ($name in $Arguments.Keys) {
        $value = $Arguments[$name]
        switch -Regex ($name) {
            '^(Identity|Name|Path|Server|Credential|PassThru|Confirm|ErrorAction|AccountPassword|RestrictToSingleComputer)$' { break }
            '^(Replace|OtherAttributes)$' {
                foreach ($attribute in $value.Keys) {
                    if ("$($value[$attribute])" -eq '') { throw "The directory refuses an empty value for $attribute" }
                    Set-Attribute $Entry $attribute $value[$attribute]
                }
                break
            }
            '^Clear$' { foreach ($attribute in $value) { $Entry.Remove($attribute) }; break }
            '^Add$' { foreach ($attribute in $value.Keys) { Edit-List $Entry $attribute -Add $value[$attribute] }; break }
            '^Remove$' { foreach ($attribute in $value.Keys) { Edit-List $Entry $attribute -Remove $value[$attribute] }; break }
            '^Enabled$' { Set-Bit $Entry userAccountControl 2 (-not $value); break }
            { $AccountBits[$_] } { Set-Bit $Entry userAccountControl $AccountBits[$name] $value; break }
            '^ChangePasswordAtLogon$' { $Entry.pwdLastSet = if ($value) { '0' } else { '133500000000000000' }; break }
            '^GroupCategory$' { Set-Bit $Entry groupType 0x80000000 ($value -eq 'Security'); break }
            '^GroupScope$' {
                if ((($Entry.groupType -bor $ScopeBits[$value]) -band 6) -eq 6) { throw 'A group cannot go straight between global and domain local' }
                $Entry.groupType = ($Entry.groupType -band -bnot 14) -bor $ScopeBits[$value]
                break
            }
            { $value -is [hashtable] } { Edit-List $Entry $AttributeOf[$name] $value.Add $value.Remove; break }
            default { Set-Attribute $Entry ($AttributeOf[$name] ?? $name) $value }
        }
    }
}

function global:Invoke-ADCmdlet([string] $Verb, [hashtable] $Kind, [hashtable] $Arguments, $Caller) {
    if ($Verb -eq 'Get' -and $Arguments.Filter) { return Find-ByFilter $Kind.Class $Arguments $Caller | ForEach-Object { ConvertTo-ADObject $_ } }
    if ($Verb -eq 'New') {
        $entry = @{ class = $Kind.Class -replace '\*', $(if ($Arguments.RestrictToSingleComputer) { '' } else { 'Group' }) } + ($Kind.Initial ?? @{})
        $entry.dn = Join-Dn ($Kind.Rdn ?? 'CN') $Arguments.Name $(if ($Arguments.Path) { $Arguments.Path } else { "$($Kind.Container),$Domain" })
        if ($Kind.ContainsKey('AccountSuffix')) { $entry.sAMAccountName = $Arguments.Name + $Kind.AccountSuffix }
        Assert-FreePlace $entry.dn
        Write-Entry $entry $Arguments
        # The default policy wants a password for every account that is enabled.
        if ($entry.class -eq 'user' -and -not ($entry.userAccountControl -band 0x22) -and -not $Arguments.AccountPassword) {
            throw 'The password does not meet the length, complexity, or history requirement of the domain'
        }
        Add-Entry $entry
    }
    else { $entry = Get-Entry ($Arguments.Identity.DistinguishedName ?? $Arguments.Identity) $Kind.Class }
    if ($Verb -eq 'Set') { Write-Entry $entry $Arguments }
    if ($Verb -eq 'Remove') { Remove-Entry $entry }
    if ($Verb -eq 'Get' -or $Arguments.PassThru) { ConvertTo-ADObject $entry }
}

$global:Kinds = @{
    ADObject                    = @{ Class = '*' }
    ADUser                      = @{
        Class = 'user'; Container = 'CN=Users'; AccountSuffix = ''; Initial = @{ userAccountControl = 0x202 }
        Takes = "AccountPassword Enabled ChangePasswordAtLogon CannotChangePassword $($AccountBits.Keys)"
    }
    ADGroup                     = @{ Class = 'group'; Container = 'CN=Users'; AccountSuffix = ''; Takes = 'GroupScope GroupCategory DisplayName ManagedBy' }
    ADComputer                  = @{ Class = 'computer'; Container = 'CN=Computers'; AccountSuffix = '$'; Initial = @{ userAccountControl = 0x1000 }; Takes = 'Enabled' }
    ADOrganizationalUnit        = @{ Class = 'organizationalUnit'; Rdn = 'OU'; Takes = 'ProtectedFromAccidentalDeletion' }
    ADReplicationSite           = @{ Class = 'site'; Container = 'CN=Sites' }
    ADReplicationSubnet         = @{ Class = 'subnet'; Container = 'CN=Subnets'; Takes = 'Site Location' }
    ADReplicationSiteLink       = @{ Class = 'siteLink'; Container = 'CN=IP'; Takes = 'Cost ReplicationFrequencyInMinutes SitesIncluded' }
    ADFineGrainedPasswordPolicy = @{
        Class = 'msDS-PasswordSettings'; Container = 'CN=Password Settings Container'
        Takes = "Precedence DisplayName Subjects ComplexityEnabled ReversibleEncryptionEnabled ProtectedFromAccidentalDeletion $($PolicyAttributeOf.Keys)"
    }
    ADServiceAccount            = @{
        Class = 'msDS-*ManagedServiceAccount'; Container = 'CN=Managed Service Accounts'; AccountSuffix = '$'
        Takes = 'DisplayName RestrictToSingleComputer PrincipalsAllowedToRetrieveManagedPassword TrustedForDelegation'
    }
}

# Each cmdlet takes only its own parameters, so that a wrong one fails as it would on a server.
foreach ($noun in $Kinds.Keys) {
    $verbs = @{
        Get    = 'Filter Properties SearchBase SearchScope'
        New    = "Name Path SamAccountName OtherAttributes Description $($Kinds[$noun].Takes)"
        Set    = "Add Remove Replace Clear Description $($Kinds[$noun].Takes)"
        Remove = ''
    }
    foreach ($verb in $verbs.Keys) {
        $parameters = (-split "Server Credential $($verbs[$verb])").ForEach{ "`$$_" } -join ', '
        Set-Item "function:global:$verb-$noun" "
            [CmdletBinding(SupportsShouldProcess)] param([Parameter(ValueFromPipeline)] `$Identity, [switch] `$PassThru, $parameters)
            process { Invoke-ADCmdlet $verb `$Kinds.$noun (@{} + `$PSBoundParameters) `$PSCmdlet }"
    }
}

function global:Move-ADObject($Identity, $TargetPath, $Server, $Credential) {
    $entry = Get-ByDn $Identity
    $rdn = Split-Dn $entry.dn
    Move-Entry $entry (Join-Dn $rdn.Type $rdn.Name $TargetPath)
}

function global:Rename-ADObject($Identity, $NewName, $Server, $Credential) {
    $entry = Get-ByDn $Identity
    $rdn = Split-Dn $entry.dn
    Move-Entry $entry (Join-Dn $rdn.Type $NewName $rdn.Parent)
}

function global:Get-ByDn([string] $Dn) {
    if ($Dn -notmatch '=') { throw "$Dn is not a distinguished name" }
    Get-Entry $Dn
}

function global:Get-ADGroupMember($Identity, $Server, $Credential) {
    $members = (Get-Entry $Identity group).member
    if ($members.Count -gt 5000) { throw 'The size limit for this request was exceeded' }
    foreach ($member in $members) { ConvertTo-ADObject (Get-Entry $member) }
}

function global:Get-ADFineGrainedPasswordPolicySubject($Identity) {
    foreach ($subject in (Get-Entry $Identity msDS-PasswordSettings).appliesTo) { ConvertTo-ADObject (Get-Entry $subject) }
}

function global:Add-ADFineGrainedPasswordPolicySubject($Identity, $Subjects) {
    Edit-List (Get-Entry $Identity msDS-PasswordSettings) appliesTo -Add $Subjects
}

function global:Remove-ADFineGrainedPasswordPolicySubject($Identity, $Subjects, [switch] $Confirm) {
    Edit-List (Get-Entry $Identity msDS-PasswordSettings) appliesTo -Remove $Subjects
}

function global:Get-ADDomain { [pscustomobject]@{ DistinguishedName = $Domain } }

function global:Get-ADDefaultDomainPasswordPolicy($Identity) {
    $entry = Get-Entry ('DC=' + $Identity.Replace('.', ',DC=')) domainDNS
    $policy = @{ ComplexityEnabled = [bool] ($entry.pwdProperties -band 1); ReversibleEncryptionEnabled = [bool] ($entry.pwdProperties -band 16) }
    foreach ($name in $PolicyAttributeOf.Keys) {
        $value = [long] $entry[$PolicyAttributeOf[$name]]
        $policy[$name] = if ($name -notmatch 'Age|Duration|Window') { $value } elseif ($value -eq [long]::MinValue) { [timespan]::Zero } else { [timespan]::new(-$value) }
    }
    [pscustomobject] $policy
}

function global:Set-ADDefaultDomainPasswordPolicy {
    [CmdletBinding()]
    param($Identity, $ComplexityEnabled, $ReversibleEncryptionEnabled, $MinPasswordLength, $PasswordHistoryCount, $LockoutThreshold,
        $MinPasswordAge, $MaxPasswordAge, $LockoutDuration, $LockoutObservationWindow)
    $entry = Get-Entry ('DC=' + $Identity.Replace('.', ',DC=')) domainDNS
    if ($null -ne $ComplexityEnabled) { Set-Bit $entry pwdProperties 1 $ComplexityEnabled }
    if ($null -ne $ReversibleEncryptionEnabled) { Set-Bit $entry pwdProperties 16 $ReversibleEncryptionEnabled }
    foreach ($name in $PolicyAttributeOf.Keys.Where{ $PSBoundParameters.ContainsKey($_) }) {
        $value = $PSBoundParameters[$name]
        $entry[$PolicyAttributeOf[$name]] = if ($value -is [timespan]) { "$(-$value.Ticks)" } else { $value }
    }
}
