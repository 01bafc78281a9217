# The code of SharePointContentDsc. It has run against a stand-in for SharePoint's object model, and never on a real farm.
#
#   Read      turns SharePoint's objects into plain records; revdsc's collector uses the same files
#   Common    Get, Test and Set, the comparison, and reaching webs and files
#   Content   a file for each topic, with its resources

# A member that this version of SharePoint lacks is then an error, not an empty value.
Set-StrictMode -Version 2
$ErrorActionPreference = 'Stop'

$script:Resources = @{}
foreach ($folder in 'Read', 'Common', 'Content')
{
    foreach ($file in Get-ChildItem -LiteralPath (Join-Path -Path $PSScriptRoot -ChildPath $folder) -Filter '*.ps1')
    {
        . $file.FullName
    }
}
$script:Roles = Import-Roles (Join-Path -Path $PSScriptRoot -ChildPath 'Roles.json')

# What each resource's *-TargetResource functions call, such as Get-SPListState.
foreach ($type in $script:Resources.Keys)
{
    foreach ($verb in 'Get', 'Test', 'Set')
    {
        . ([scriptblock]::Create("function $verb-${type}State(`$Desired) { $verb-State '$type' `$Desired }"))
    }
}

Export-ModuleMember -Function '*-SP*State'
