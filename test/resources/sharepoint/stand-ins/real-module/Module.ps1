# Loads the real SharePointDsc on a server with Subscription Edition. Only what asks Windows is replaced.
# The replacements are aliases, which outrank the module's functions even where a resource imports those again.

$global:SharePointDsc = Join-Path $RealModules SharePointDsc/SharePointDsc
Import-Module "$SharePointDsc/Modules/SharePointDsc.Util/SharePointDsc.Util.psm1" -Global -DisableNameChecking

function global:Use-StandIn([string] $Command, [scriptblock] $Code) {
    Set-Item "function:global:StandIn:$Command" $Code
    Set-Alias $Command "StandIn:$Command" -Scope Global -Force
}

Use-StandIn Add-SPDscEvent { }
Use-StandIn Write-Verbose { }
Use-StandIn Start-Sleep { }
Use-StandIn Get-SPDscOSVersion { $global:OSVersion }
Use-StandIn Get-SPDscInstalledProductVersion {
    [pscustomobject]@{ FileMajorPart = 16; ProductMajorPart = 16; FileBuildPart = 18526; ProductBuildPart = 18526 }
}

function Import-RealResource([string] $Class) {
    $file = Get-ChildItem "$SharePointDsc/DSCResources" | Where-Object Name -EQ $Class | Get-ChildItem -Filter *.psm1
    Import-Module $file.FullName -PassThru -DisableNameChecking
}

# A block runs as its PsDscRunAsCredential, and otherwise as the machine.
function Enter-Block([string] $Node, $RunAs) {
    $env:COMPUTERNAME = $Node
    $env:USERDOMAIN, $env:USERNAME = if ($RunAs) { @('.') + $RunAs.UserName.Split('\') | Select-Object -Last 2 } else { '.', "$Node$" }
    $os = @($global:Dump.nodes).Where({ $_.name -eq $Node }).os
    $global:OSVersion = [version] $(if ($os -match '2022') { '10.0.20348' } else { '10.0.17763' })
}
