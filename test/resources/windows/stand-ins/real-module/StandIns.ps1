# Plays a domain and its servers for ActiveDirectoryDsc and PSDscResources. The state is a dump, read without revdsc.
. $PSScriptRoot/../../../active-directory/stand-ins/real-module/Directory.ps1
. $PSScriptRoot/../../../active-directory/stand-ins/real-module/DirectoryCmdlets.ps1
. $PSScriptRoot/Server.ps1

# ActiveDirectoryDsc's build puts DscResource.Common inside it, as one file. This does the same in a scratch folder.
function Build-ActiveDirectoryDsc {
    $built = Join-Path $env:REVDSC_TEST_SCRATCH "ActiveDirectoryDsc-$PID"
    if (Test-Path $built) { return $built }
    $common = (New-Item -ItemType Directory "$built/Modules/DscResource.Common").FullName
    Copy-Item -Recurse -Force "$RealModules/ActiveDirectoryDsc/source/Modules", "$RealModules/ActiveDirectoryDsc/source/DSCResources" $built
    $source = "$RealModules/DscResource.Common/source"
    Copy-Item -Recurse "$source/en-US" $common
    Get-Content -Raw "$source/prefix.ps1", "$source/Enum/*.ps1", "$source/Private/*.ps1", "$source/Public/*.ps1", "$source/suffix.ps1" |
        Set-Content "$common/DscResource.Common.psm1"
    $built
}

function Import-RealResource([string] $Class) {
    $path = "$RealModules/PSDscResources/DscResources/$Class/$Class.psm1"
    if (-not (Test-Path $path)) { $path = "$(Build-ActiveDirectoryDsc)/DSCResources/$Class/$Class.psm1" }
    $module = Import-Module $path -PassThru -DisableNameChecking
    if ($WindowsCalls[$Class]) { . $module $WindowsCalls[$Class] }
    $module
}

function Reset-StandIn($Dump) {
    Reset-Directory $Dump
    $global:Servers = [ordered]@{}
    foreach ($node in $Dump['nodes']) { $Servers[$node['name']] = New-Server $node }
}

function Enter-Block([string] $Node) {
    $global:Server = $Servers[$Node]
    $env:computerName = $env:COMPUTERNAME = $Node
}

function Get-StandInState { @{ directory = Get-DirectoryState; servers = $Servers } }
