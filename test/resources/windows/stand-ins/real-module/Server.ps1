# A server: tables of services, registry keys, variables, accounts and features. It refuses what Windows refuses.

function global:Get-KeyPath([string] $Path) { $Path -replace '^HKEY_LOCAL_MACHINE', 'HKLM:' }

function global:Add-Key($Registry, [string] $Path) {
    for ($key = Get-KeyPath $Path; $key.Contains('\'); $key = $key -replace '\\[^\\]*$') { $Registry[$key] ??= @{} }
}

# The value that .NET would read from the registry.
function ConvertTo-RegistryData($Item) {
    $texts = [string[]] @($Item['data'])
    $number = { if ($Item['hex']) { [bigint]::Parse('0' + ($texts[0] -replace '^0x'), 'HexNumber') } else { [bigint]::Parse($texts[0]) } }
    $signed = { param($Bits) $value = & $number; if ($value -ge [bigint]::Pow(2, $Bits - 1)) { $value - [bigint]::Pow(2, $Bits) } else { $value } }
    switch ($Item['type']) {
        DWord { [int] (& $signed 32) }
        QWord { [long] (& $signed 64) }
        Binary { , [Convert]::FromHexString($texts[0]) }
        MultiString { , $texts }
        default { $texts[0] }
    }
}

function New-Server($Node) {
    $server = @{ services = @{}; registry = @{ 'HKLM:\Software' = @{} }; environment = @{}; users = @{}; groups = @{}; features = @{} }
    foreach ($item in $Node['services']) { $server.services[$item.name] = @{ account = 'LocalSystem'; dependencies = @() } }
    foreach ($item in $Node['users']) { $server.users[$item.name] = @{ fullName = ''; description = ''; disabled = $false; passwordNeverExpires = $false } }
    foreach ($item in $Node['groups']) { $server.groups[$item.name] = @{ description = ''; members = @() } }
    foreach ($list in 'services', 'users', 'groups') {
        foreach ($item in $Node[$list]) {
            foreach ($name in $item.Keys -ne 'name') {
                $server[$list][$item.name][$name] = if ($item[$name] -is [array]) { , @($item[$name] | Sort-Object) } else { $item[$name] }
            }
        }
    }
    foreach ($item in $Node['environment']) { $server.environment[$item.name] = $item.value }
    foreach ($item in $Node['features']) { if ($item['installed'] -ne $false) { $server.features[$item.name] = $true } }
    foreach ($item in $Node['registry']) {
        Add-Key $server.registry $item.key
        if ($item['type']) { $server.registry[(Get-KeyPath $item.key)]["=$($item['name'])"] = @{ type = $item.type; data = ConvertTo-RegistryData $item } }
    }
    $server
}

# What each resource calls Windows through. These are dot-sourced into its module, and hide its own functions of the same names.
$WindowsCalls = @{}

$WindowsCalls.MSFT_ServiceResource = {
    function script:Get-Service([Parameter()] $Name) {
        $service = $Server.services[$Name]
        if (-not $service) { return }
        $needed = @($service.dependencies | ForEach-Object { [pscustomobject]@{ Name = $_ } })
        [pscustomobject]@{ Status = $service['status']; DisplayName = $service['displayName'] ?? $Name; ServicesDependedOn = $needed }
    }
    function script:Get-ServiceCimInstance($ServiceName) {
        $service = $Server.services[$ServiceName]
        [pscustomobject]@{
            Name = $ServiceName; StartMode = $service.startType -replace 'Automatic', 'Auto'; StartName = $service.account
            PathName = $service['path']; DisplayName = $service['displayName']; Description = $service['description']
            DesktopInteract = [bool] $service['desktopInteract']
        }
    }
    function script:Invoke-CimMethod($InputObject, $MethodName, $Arguments) {
        $fields = @{ PathName = 'path'; StartMode = 'startType'; StartName = 'account'; DesktopInteract = 'desktopInteract' }
        $service = $Server.services[$InputObject.Name]
        foreach ($name in $fields.Keys) { if ($Arguments.ContainsKey($name)) { $service[$fields[$name]] = $Arguments[$name] } }
        if ($service.account -eq '.\LocalSystem') { $service.account = 'LocalSystem' }
        if ($Arguments.ContainsKey('ServiceDependencies')) { $service.dependencies = @($Arguments.ServiceDependencies | Sort-Object) }
        @{ ReturnValue = 0 }
    }
    function script:New-Service($Name, $BinaryPathName) {
        $Server.services[$Name] = @{ path = $BinaryPathName; startType = 'Automatic'; status = 'Stopped'; account = 'LocalSystem'; dependencies = @() }
    }
    function script:Set-Service($Name, $DisplayName, $Description) {
        if ($DisplayName) { $Server.services[$Name].displayName = $DisplayName }
        if ($Description) { $Server.services[$Name].description = $Description }
    }
    function script:Start-Service($Name) {
        $service = $Server.services[$Name]
        if ($service.status -ne 'Running' -and $service.startType -eq 'Disabled') { throw "$Name is disabled, and cannot be started" }
        $service.status = 'Running'
    }
    function script:Stop-Service($Name) { $Server.services[$Name].status = 'Stopped' }
    function script:Remove-Service($Name) { $Server.services.Remove($Name) }
    function script:Wait-ServiceStateWithTimeout {}
    function script:Grant-LogOnAsServiceRight {}
}

$WindowsCalls.MSFT_RegistryResource = {
    # A key is its path. A value's name has '=' before it, because JSON's readers dislike an empty name.
    function script:Get-RegistryKey($RegistryKeyPath, [switch] $WriteAccessAllowed) {
        $null = Get-RegistryDriveName $RegistryKeyPath
        $path = Get-KeyPath $RegistryKeyPath
        if ($Server.registry.Contains($path) -or -not $path.Contains('\')) { $path }
    }
    function script:New-RegistrySubKey($ParentRegistryKey, $SubKeyName) {
        Add-Key $Server.registry "$ParentRegistryKey\$SubKeyName"
        "$ParentRegistryKey\$SubKeyName"
    }
    function script:Get-RegistryKeyName($RegistryKey) { $RegistryKey }
    function script:Get-RegistryKeyValue($RegistryKey, $RegistryKeyValueName) {
        $value = $Server.registry[$RegistryKey]["=$RegistryKeyValueName"]
        if ($value) { , $value.data } else { $null }
    }
    function script:Get-RegistryKeyValueType($RegistryKey, $RegistryKeyValueName) { $Server.registry[$RegistryKey]["=$RegistryKeyValueName"].type }
    function script:Set-RegistryKeyValue($RegistryKeyName, $RegistryKeyValueName, $RegistryKeyValue, $ValueType) {
        $data = switch ($ValueType) { Binary { , [byte[]] $RegistryKeyValue } MultiString { , [string[]] $RegistryKeyValue } default { $RegistryKeyValue } }
        if ($null -eq $data) { throw 'Value cannot be null' }
        $Server.registry[$RegistryKeyName]["=$RegistryKeyValueName"] = @{ type = $ValueType; data = $data }
    }
    function script:Get-RegistryKeySubKeyCount($RegistryKey) { @($Server.registry.Keys.Where{ $_.StartsWith("$RegistryKey\", 'OrdinalIgnoreCase') }).Count }
    function script:Remove-DefaultRegistryKeyValue($RegistryKey) { $Server.registry[$RegistryKey].Remove('=') }

    # The provider's cmdlets need a drive, and take wildcards.
    function script:Resolve-Key([string] $Path) {
        if ($Path -notmatch '^\w+:') { throw "Cannot find path '$Path'" }
        @($Server.registry.Keys) -like $Path
    }
    function script:Remove-ItemProperty($Path, $Name, [switch] $Force) {
        foreach ($key in Resolve-Key $Path) { foreach ($value in @($Server.registry[$key].Keys) -like "=$Name") { $Server.registry[$key].Remove($value) } }
    }
    function script:Remove-Item($Path, [switch] $Recurse, [switch] $Force) {
        foreach ($key in @(Resolve-Key $Path) + @(Resolve-Key "$Path\*")) { $Server.registry.Remove($key) }
    }
}

$WindowsCalls.MSFT_EnvironmentResource = {
    function script:Get-ItemProperty([Parameter()] $Path, $Name) {
        if ($Server.environment.Contains($Name)) { [pscustomobject]@{ $Name = $Server.environment[$Name] -replace '%SystemRoot%', 'C:\Windows' } }
    }
    function script:Get-EnvironmentVariableWithoutExpanding([Parameter()] $Name) {
        if ($Server.environment.Contains($Name)) { [pscustomobject]@{ $Name = $Server.environment[$Name] } }
    }
    function script:Set-ItemProperty($Path, $Name, $Value) { $Server.environment[$Name] = $Value }
    function script:Remove-ItemProperty($Path, $Name) { foreach ($match in @($Server.environment.Keys) -like $Name) { $Server.environment.Remove($match) } }

    # DSC's process has the variables of the last boot. Here that was before any of the server's were made.
    $script:ofProcess = @{}
    function script:Get-ProcessEnvironmentVariable($Name) { $script:ofProcess[$Name] }
    function script:Set-ProcessEnvironmentVariable($Name, $Value) { $script:ofProcess[$Name] = $Value }
}

$WindowsCalls.MSFT_UserResource = {
    function script:Add-UserOnFullSku($UserName) {
        [pscustomobject]@{ Name = $UserName; DisplayName = ''; Description = ''; Enabled = $true; PasswordNeverExpires = $false; UserCannotChangePassword = $false }
    }
    function script:Find-UserByNameOnFullSku($UserName) {
        $user = $Server.users[$UserName]
        if (-not $user) { return $null }
        [pscustomobject]@{
            Name = $UserName; DisplayName = $user.fullName; Description = $user.description; Enabled = -not $user.disabled
            PasswordNeverExpires = $user.passwordNeverExpires; UserCannotChangePassword = [bool] $user['passwordChangeNotAllowed']
        }
    }
    function script:Save-UserOnFullSku($User) {
        $saved = $Server.users[$User.Name] ??= @{}
        $saved.fullName, $saved.description, $saved.disabled = $User.DisplayName, $User.Description, -not $User.Enabled
        $saved.passwordNeverExpires = $User.PasswordNeverExpires
        if ($User.UserCannotChangePassword -or $saved.Contains('passwordChangeNotAllowed')) { $saved.passwordChangeNotAllowed = $User.UserCannotChangePassword }
    }
    function script:Revoke-UserPassword($User) { ($Server.users[$User.Name] ??= @{}).passwordChangeRequired = $true }
    function script:Remove-UserOnFullSku($UserName) {
        $Server.users.Remove($UserName)
        foreach ($group in $Server.groups.Values) { $group.members = @($group.members -ne $UserName) }
    }
}

$WindowsCalls.MSFT_GroupResource = {
    # A principal is its name.
    function script:New-Object($TypeName, $ArgumentList) {
        if ($TypeName -like '*GroupPrincipal') { return [pscustomobject]@{ Name = ''; Description = ''; Members = @() } }
        , [Collections.ArrayList]::new()
    }
    function script:Get-PrincipalContext { 'this machine' }
    function script:Get-Group($GroupName) {
        $group = $Server.groups[$GroupName]
        if ($group) { [pscustomobject]@{ Name = $GroupName; Description = $group.description; Members = $group.members } } else { $null }
    }
    function script:Get-MembersAsPrincipalsList($Group) { $Group.Members -notmatch '^S-1-5-21-' }
    function script:ConvertTo-UniquePrincipalsList($MemberNames) {
        foreach ($name in $MemberNames) {
            if ($name.Contains('\') -or $Server.users.Contains($name)) { $name } else { throw "Could not find a principal with the name $name" }
        }
    }
    function script:Add-GroupMember($Group, $MemberAsPrincipal) { $Group.Members += $MemberAsPrincipal }
    function script:Remove-GroupMember($Group, $MemberAsPrincipal) { $Group.Members = @($Group.Members -ne $MemberAsPrincipal) }
    function script:Clear-GroupMember($Group) { $Group.Members = @() }
    function script:Save-Group($Group) {
        $saved = $Server.groups[$Group.Name] ??= @{}
        $saved.description, $saved.members = $Group.Description, @($Group.Members | Sort-Object)
    }
    function script:Remove-Group($Group) { $Server.groups.Remove($Group.Name) }
}

$WindowsCalls.MSFT_WindowsFeature = {
    function script:Import-ServerManager {}
    function script:Test-IsWinServer2008R2SP1 { $false }
    function script:Get-WindowsFeature($Name) { [pscustomobject]@{ Installed = $Server.features.Contains($Name); SubFeatures = @() } }
    function script:Add-WindowsFeature($Name, $IncludeAllSubFeature) {
        $Server.features[$Name] = $true
        @{ Success = $true; RestartNeeded = 'No' }
    }
    function script:Remove-WindowsFeature($Name) {
        $Server.features.Remove($Name)
        @{ Success = $true; RestartNeeded = 'No' }
    }
}
