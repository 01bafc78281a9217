# Stand-ins for the servers, directory and SharePointDsc settings that a dump describes.
param([Parameter(Mandatory)] [string] $DumpPath)

$ErrorActionPreference = 'Stop'
$script:Self = $PSCommandPath
$script:DumpPath = $DumpPath
$script:Dump = Get-Content -LiteralPath $DumpPath -Raw | ConvertFrom-Json -AsHashtable -DateKind String

Add-Type -AssemblyName System.DirectoryServices.Protocols
. "$PSScriptRoot/../resources/windows/stand-ins/collector/Windows.ps1"
. "$PSScriptRoot/../resources/active-directory/stand-ins/collector/Directory.ps1"
. "$PSScriptRoot/../resources/sharepoint/stand-ins/collector/SharePoint.ps1"
. "$PSScriptRoot/../resources/sharepoint/stand-ins/collector/SharePointSettings.ps1"
Export-ModuleMember -Function Get-Item, Get-HotFix, Get-WindowsFeature, Get-Service, Get-LocalGroupMember, Get-CimInstance,
    Invoke-Command, New-Object, Get-SP*, Get-StandInState
