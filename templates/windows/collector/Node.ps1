# One Windows server. Each list is read whole, or else left out and recorded as a gap.

# Gives nothing for a key that does not exist. The key is opened for reading only.
function Read-RegistryKey([string] $SubKey)
{
    $key = (Get-Item -LiteralPath 'Registry::HKEY_LOCAL_MACHINE').OpenSubKey($SubKey)
    if ($null -eq $key) { return }
    try
    {
        $values = [ordered] @{}
        $kinds = @{}
        foreach ($name in $key.GetValueNames() | Sort-Object)
        {
            $values[$name] = $key.GetValue($name, $null, 'DoNotExpandEnvironmentNames')
            $kinds[$name] = [string] $key.GetValueKind($name)
        }
        @{ Data = $values; Kinds = $kinds; SubKeys = @($key.GetSubKeyNames() | Sort-Object) }
    }
    finally { $key.Close() }
}

function Read-RegistryValue([string] $SubKey, [string] $ValueName)
{
    $key = Read-RegistryKey $SubKey
    if ($key) { $key.Data[$ValueName] }
}

function Read-Patches
{
    $titles = @(Get-HotFix | ForEach-Object { $_.HotFixID })
    # The updates of SharePoint and SQL Server are installed programs, not hotfixes.
    $programs = 'SOFTWARE\Microsoft\Windows\CurrentVersion\Uninstall'
    $key = Read-RegistryKey $programs
    if ($key) { $titles += @(foreach ($name in $key.SubKeys) { Read-RegistryValue "$programs\$name" 'DisplayName' }) }
    [regex]::Matches($titles -join ' ', '\bKB\d{6,}') | ForEach-Object { $_.Value } | Sort-Object -Unique
}

function Read-SqlVersion
{
    $root = 'SOFTWARE\Microsoft\Microsoft SQL Server'
    $instances = Read-RegistryKey "$root\Instance Names\SQL"
    if (-not $instances) { return }
    $versions = foreach ($id in $instances.Data.get_Values()) { Read-RegistryValue "$root\$id\Setup" 'PatchLevel' }
    ($versions | Sort-Object -Unique) -join ', '
}

function Read-Features
{
    foreach ($feature in Get-WindowsFeature | Sort-Object -Property Name)
    {
        $item = [ordered] @{ name = $feature.Name; displayName = $feature.DisplayName; installed = [bool] $feature.Installed }
        if ($feature.SubFeatures) { $item['subFeatures'] = [string[]] $feature.SubFeatures }
        $item
    }
}

function Read-Services([string] $Node)
{
    $startTypes = @{ Boot = 'Boot'; System = 'System'; Auto = 'Automatic'; Manual = 'Manual'; Disabled = 'Disabled' }
    foreach ($service in Get-CimInstance -ClassName Win32_Service | Sort-Object -Property Name)
    {
        # Windows makes a copy of some services, under a new name, for each user who signs in.
        if ($service.ServiceType -eq 'Unknown' -and $service.Name -match '_[0-9a-f]{4,}$') { continue }
        try
        {
            $startType = $startTypes[[string] $service.StartMode]
            if (-not $startType) { throw 'Windows does not tell its settings.' }
            $controller = Get-Service -Name ([WildcardPattern]::Escape($service.Name))
            $item = [ordered] @{
                name            = $service.Name
                displayName     = $service.DisplayName
                description     = $service.Description
                path            = $service.PathName
                startType       = $startType
                status          = $service.State -replace ' '
                account         = $service.StartName
                desktopInteract = $service.DesktopInteract
            }
            # Unlike the property, the getter throws when it fails.
            $item['dependencies'] = @($controller.get_ServicesDependedOn() | ForEach-Object { $_.ServiceName } | Sort-Object)
            if (Test-Secret -Text $service.PathName)
            {
                $item.Remove('path')
                Write-Warning "The command line of the service $($service.Name) on $Node may hold a secret, and is left out."
            }
            $item
        }
        catch { Add-Gap Service $_ -Node $Node -Property Name -Value $service.Name }
    }
}

function Read-RegistryTree([string] $SubKey, [bool] $Recurse, [string] $Node, $KeysRead)
{
    $path = "HKLM:\$SubKey"
    if ($KeysRead -contains $path -and -not $Recurse) { return }
    try { $key = Read-RegistryKey $SubKey }
    catch { return Add-Gap Registry $_ -Node $Node -Property Key -Value $path }

    $isNew = $KeysRead -notcontains $path
    if ($isNew) { $KeysRead.Add($path) }
    if (-not $key) { return }
    if ($isNew -and $key.Data.get_Count() -eq 0) { [ordered] @{ key = $path } }
    foreach ($name in $key.Data.get_Keys() | Where-Object { $isNew })
    {
        $kind = $key.Kinds[$name]
        $data = $key.Data[$name]
        if ($kind -notin 'String', 'ExpandString', 'MultiString', 'Binary', 'DWord', 'QWord')
        {
            Add-Gap Registry "The Registry resource has no values of the kind $kind." -Node $Node -Property ValueName -Value $name
            continue
        }
        if ($kind -eq 'Binary') { $data = [System.BitConverter]::ToString($data).Replace('-', '').ToLowerInvariant() }
        if ($kind -notin 'DWord', 'QWord' -and (Test-Secret $name $data))
        {
            Add-Gap Registry 'it may be a secret' -Node $Node -Property ValueName -Value $name -Quiet
            continue
        }
        [ordered] @{ key = $path; name = $name; type = $kind; data = [string[]] @($data) }
    }
    if ($Recurse) { foreach ($name in $key.SubKeys) { Read-RegistryTree "$SubKey\$name" $true $Node $KeysRead } }
}

function Read-Registry([string] $Node, [string[]] $Paths)
{
    $keysRead = [System.Collections.Generic.List[string]]::new()
    foreach ($path in $Paths)
    {
        Read-RegistryTree ($path -replace '^[^\\]+\\|\\+\*?$') $path.EndsWith('\*') $Node $keysRead
    }
    if ($keysRead.Count -eq 0) { Add-Gap Registry 'no key was read' -Node $Node -Quiet }
    else { Add-Gap Registry 'only some keys were asked for' -Node $Node -Property Key -Outside $keysRead -Quiet }
}

function Read-Environment([string] $Node)
{
    $key = Read-RegistryKey 'SYSTEM\CurrentControlSet\Control\Session Manager\Environment'
    foreach ($name in $key.Data.get_Keys() | Where-Object { $_ })
    {
        $value = [string] $key.Data[$name]
        if (Test-Secret $name $value) { Add-Gap Environment 'it may be a secret' -Node $Node -Property Name -Value $name -Quiet }
        else { [ordered] @{ name = $name; value = $value; target = @('Machine') } }
    }
}

function Read-LocalUsers
{
    foreach ($user in Get-CimInstance -ClassName Win32_UserAccount -Filter 'LocalAccount = TRUE' | Sort-Object -Property Name)
    {
        [ordered] @{
            name                     = $user.Name
            fullName                 = $user.FullName
            description              = $user.Description
            sid                      = $user.SID
            disabled                 = $user.Disabled
            passwordNeverExpires     = -not $user.PasswordExpires
            passwordChangeNotAllowed = -not $user.PasswordChangeable
        }
    }
}

function Read-LocalGroups([string] $Node)
{
    # The Group resource names local members without their computer.
    $ownPrefix = '^' + [regex]::Escape("$env:COMPUTERNAME\")
    foreach ($group in Get-CimInstance -ClassName Win32_Group -Filter 'LocalAccount = TRUE' | Sort-Object -Property Name)
    {
        try
        {
            $members = @(Get-LocalGroupMember -SID $group.SID | ForEach-Object { $_.Name -replace $ownPrefix } | Sort-Object)
            [ordered] @{ name = $group.Name; description = $group.Description; sid = $group.SID; members = $members }
        }
        catch { Add-Gap Group $_ -Node $Node -Property GroupName -Value $group.Name }
    }
}

function Read-Windows([string] $Node, [string[]] $Roles, [string[]] $RegistryKeys)
{
    $result = [ordered] @{ roles = @($Roles) }
    $system = Get-CimInstance -ClassName Win32_OperatingSystem
    $result['os'] = ($system.Caption -replace '^Microsoft\s+').Trim()
    $isWorkstation = $system.ProductType -eq 1
    $isDomainController = $system.ProductType -eq 2
    if ($isDomainController) { $result['roles'] += 'DomainController' }

    try
    {
        $sqlVersion = Read-SqlVersion
        if ($sqlVersion)
        {
            $result['sqlVersion'] = $sqlVersion
            $result['roles'] += 'SQL'
        }
    }
    catch { Write-Failure "the SQL Server version on $Node" (Get-Reason $_) }
    try { $result['patches'] = @(Read-Patches) }
    catch { Write-Failure "the patches on $Node" (Get-Reason $_) }

    # A workstation has no server features, and a domain controller no local accounts.
    $lists = @(
        @{ Section = 'features'; Type = 'WindowsFeature'; Skip = $isWorkstation; Read = { Read-Features } }
        @{ Section = 'services'; Type = 'Service'; Skip = $false; Read = { Read-Services $Node } }
        @{ Section = 'registry'; Type = 'Registry'; Skip = -not $RegistryKeys; Read = { Read-Registry $Node $RegistryKeys } }
        @{ Section = 'environment'; Type = 'Environment'; Skip = $false; Read = { Read-Environment $Node } }
        @{ Section = 'users'; Type = 'User'; Skip = $isDomainController; Read = { Read-LocalUsers } }
        @{ Section = 'groups'; Type = 'Group'; Skip = $isDomainController; Read = { Read-LocalGroups $Node } }
    )
    foreach ($list in $lists | Where-Object { -not $_.Skip })
    {
        try { $result[$list.Section] = @(& $list.Read) }
        catch { Add-Gap $list.Type $_ -Node $Node }
    }
    $result
}
