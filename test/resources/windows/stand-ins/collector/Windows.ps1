# The cmdlets of the server that $env:COMPUTERNAME names. Objects have only real members and functions only real
# parameters, so that under Set-StrictMode a script that uses any other fails.

class RegistryKey {
    hidden [string] $Path
    hidden [object[]] $Rows
    RegistryKey($path, $rows) { $this.Path = $path; $this.Rows = $rows }
    hidden [object[]] Own() { return @($this.Rows | Where-Object { $_.key -eq $this.Path -and $_['type'] }) }

    [RegistryKey] OpenSubKey([string] $name) {
        $full = "$($this.Path)\$name"
        Assert-Allowed $full
        $found = $this.Rows | Where-Object { "$($_.key)\".StartsWith("$full\", 'OrdinalIgnoreCase') }
        return $(if ($found) { [RegistryKey]::new($full, $found) })
    }
    [string[]] GetValueNames() { return @($this.Own() | ForEach-Object { [string] $_['name'] }) }
    [string[]] GetSubKeyNames() {
        $below = $this.Rows | Where-Object { $_.key -ne $this.Path }
        return @($below | ForEach-Object { $_.key.Substring($this.Path.Length + 1).Split('\')[0] } | Sort-Object -Unique)
    }
    [Microsoft.Win32.RegistryValueKind] GetValueKind([string] $name) {
        return ($this.Own() | Where-Object { [string] $_['name'] -eq $name }).type
    }
    [object] GetValue([string] $name, $default, [Microsoft.Win32.RegistryValueOptions] $options) {
        $row = $this.Own() | Where-Object { [string] $_['name'] -eq $name }
        $text = @($row.data)[0..0] -join ''
        switch ($row.type) {
            MultiString { return [string[]] $row.data }
            Binary { return [Convert]::FromHexString($text) }
            DWord { return [int] $text }
            QWord { return [long] $text }
            ExpandString { if ($options -ne 'DoNotExpandEnvironmentNames') { return $text -replace '%\w+%', 'EXPANDED' } }
        }
        return $text
    }
    [void] Close() {}
}

class ServiceController {
    [string] $ServiceName
    [ServiceController[]] $ServicesDependedOn = @()
}

function Get-Node { $script:Dump.nodes | Where-Object { $_.name -eq $env:COMPUTERNAME } }

# A node's "denied" lists the cmdlets, classes, keys and groups that fail on it.
function Assert-Allowed($What) {
    if ($What -in (Get-Node)['denied']) { throw "Access to $What is denied." }
}

function Get-RegistryRows {
    $node = Get-Node
    $row = { @{ key = "HKLM:\$($args[0])"; name = $args[1]; type = 'ExpandString'; data = $args[2] } }
    $node['registry']
    $environment = 'SYSTEM\CurrentControlSet\Control\Session Manager\Environment'
    @{ key = "HKLM:\$environment" }
    foreach ($variable in $node['environment']) { & $row $environment $variable.name $variable.value }
    foreach ($patch in $node['patches'] -like 'KB5002*') {
        & $row "SOFTWARE\Microsoft\Windows\CurrentVersion\Uninstall\{$patch}" DisplayName "Security Update for Microsoft SharePoint ($patch) 64-Bit Edition"
    }
    if ($node['sqlVersion']) {
        & $row 'SOFTWARE\Microsoft\Microsoft SQL Server\Instance Names\SQL' MSSQLSERVER MSSQL16.MSSQLSERVER
        & $row 'SOFTWARE\Microsoft\Microsoft SQL Server\MSSQL16.MSSQLSERVER\Setup' PatchLevel $node.sqlVersion
    }
}

function Get-Item {
    [CmdletBinding()] param([Parameter(Position = 0)] $Path, $LiteralPath)
    if ($LiteralPath -ne 'Registry::HKEY_LOCAL_MACHINE') { return Microsoft.PowerShell.Management\Get-Item @PSBoundParameters }
    [RegistryKey]::new('HKLM:', @(Get-RegistryRows | Where-Object { $_ }))
}

function Get-HotFix {
    [CmdletBinding()] param()
    Assert-Allowed Get-HotFix
    (Get-Node)['patches'] | Where-Object { $_ -and $_ -notlike 'KB5002*' } | ForEach-Object { [pscustomobject] @{ HotFixID = $_ } }
}

function Get-WindowsFeature {
    [CmdletBinding()] param()
    Assert-Allowed Get-WindowsFeature
    foreach ($feature in @((Get-Node)['features']) + @{ name = 'Telnet-Client'; installed = $false } | Where-Object { $_ }) {
        [pscustomobject] @{
            Name = $feature.name; DisplayName = $feature['displayName']
            Installed = $feature['installed'] ?? $true; SubFeatures = $feature['subFeatures']
        }
    }
}

function Get-Service {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $Name)
    foreach ($service in (Get-Node).services | Where-Object { $_.name -like $Name }) {
        $needed = @(foreach ($other in $service['dependencies']) { [ServiceController] @{ ServiceName = $other } })
        [ServiceController] @{ ServiceName = $service.name; ServicesDependedOn = $needed }
    }
}

function Get-LocalGroupMember {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $SID)
    $group = (Get-Node).groups | Where-Object { $_.sid -eq $SID }
    Assert-Allowed $group.name
    foreach ($member in $group.members) { [pscustomobject] @{ Name = $member.Contains('\') ? $member : "$env:COMPUTERNAME\$member" } }
}

function Get-CimInstance {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $ClassName, [ValidateSet('LocalAccount = TRUE')] [string] $Filter)
    Assert-Allowed $ClassName
    if ($ClassName -in 'Win32_UserAccount', 'Win32_Group' -and -not $Filter) { throw 'That would list the whole domain.' }
    $node = Get-Node
    $instances = switch ($ClassName) {
        Win32_OperatingSystem { @{ Caption = "Microsoft $($node.os)"; ProductType = [uint32] ('DomainController' -in $node['roles'] ? 2 : 3) } }
        Win32_ComputerSystem { @{ PartOfDomain = [bool] $script:Dump['directory']; Domain = 'contoso.example' } }
        Win32_Service {
            foreach ($service in $node['services']) {
                @{
                    Name = $service.name; DisplayName = $service['displayName']; Description = $service['description']
                    PathName = $service['path']; StartName = $service['account']; DesktopInteract = $service['desktopInteract']
                    StartMode = $service.startType -replace 'Automatic', 'Auto'; State = $service.status -replace 'Pending', ' Pending'
                    ServiceType = $service['serviceType'] ?? 'Own Process'
                }
            }
        }
        Win32_UserAccount {
            foreach ($user in $node['users']) {
                @{
                    Name = $user.name; FullName = $user.fullName; Description = $user.description; SID = $user.sid; Disabled = $user.disabled
                    PasswordExpires = -not $user.passwordNeverExpires; PasswordChangeable = -not $user.passwordChangeNotAllowed
                }
            }
        }
        Win32_Group { foreach ($group in $node['groups']) { @{ Name = $group.name; Description = $group.description; SID = $group.sid } } }
        default { throw "Invalid class $ClassName" }
    }
    foreach ($instance in $instances) { [pscustomobject] $instance }
}

# Another server is a runspace that knows nothing of this one. What goes there and back is serialised as remoting does.
function Invoke-Command {
    [CmdletBinding()] param(
        [Parameter(Mandatory)] [string] $ComputerName, [Parameter(Mandatory)] [scriptblock] $ScriptBlock, [object[]] $ArgumentList,
        [pscredential] $Credential, [System.Management.Automation.Runspaces.AuthenticationMechanism] $Authentication
    )
    if ($ComputerName -notin $script:Dump.nodes.name) { throw "Connecting to remote server $ComputerName failed." }
    $serializer = [System.Management.Automation.PSSerializer]
    $caller = $env:COMPUTERNAME, $env:STAND_IN_SECOND_HOP
    $shell = [powershell]::Create()
    try {
        $env:COMPUTERNAME = $ComputerName
        Assert-Allowed Invoke-Command
        $env:STAND_IN_SECOND_HOP = $Authentication -eq 'Credssp' ? '' : 'refused'
        $null = $shell.AddCommand('Import-Module').AddArgument($script:Self).AddParameter('ArgumentList', $script:DumpPath).Invoke()
        $shell.Commands.Clear()
        $null = $shell.AddScript($ScriptBlock.ToString())
        foreach ($argument in $ArgumentList) { $null = $shell.AddArgument($serializer::Deserialize($serializer::Serialize($argument))) }
        foreach ($result in $shell.Invoke()) { $serializer::Deserialize($serializer::Serialize($result)) }
        foreach ($warning in $shell.Streams.Warning) { Write-Warning $warning.Message }
        foreach ($failure in $shell.Streams.Error) { throw $failure }
    }
    finally { $env:COMPUTERNAME, $env:STAND_IN_SECOND_HOP = $caller; $shell.Dispose() }
}
