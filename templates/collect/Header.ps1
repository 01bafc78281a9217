#Requires -Version 5.1

<#
.SYNOPSIS
    Reads servers, Active Directory and a SharePoint farm into a dump for revdsc.

.DESCRIPTION
    It changes no setting, and leaves one file. It needs nothing but Windows PowerShell 5.1; where SharePointDsc is
    installed, it also calls that module's Get-TargetResource functions. It asks for no password attribute, and
    leaves out settings that look like secrets.

    Run it elevated and, for a farm, on one of its servers as a shell administrator. What it cannot read is
    recorded in the dump as unknown.

    The exit status is 0 if all was read, 2 if the dump was written with gaps, and 1 if no dump was written.

.PARAMETER Path
    The dump to write. An older one is replaced only when the new one is complete.

.PARAMETER Include
    The parts to read: Nodes, Directory, Farm (web applications, sites and content) and SharePointDsc (the farm's
    other settings). The default is all that this server has.
{{serverPartHelp}}

.PARAMETER ComputerName
    Further servers to read through PowerShell remoting, such as SQL servers. This server and the farm's SharePoint
    servers are read without being named.

.PARAMETER LocalOnly
    Connects to no server through remoting.

.PARAMETER Credential
    The account for remoting and for the directory. The default is your own.

.PARAMETER Authentication
    How remoting signs in. SharePointDsc can read another server's distributed cache only with Credssp.

.PARAMETER RegistryKey
    The keys under HKLM: whose values are read on each server. End one with \* to read its subkeys too.

.PARAMETER DomainController
    The domain controller or domain to read. The default is this server's domain.

.PARAMETER SearchBase
    The distinguished name of the part of the directory to read. The default is the whole domain.

.PARAMETER WebApplication
    Reads the sites of these web applications only.

.PARAMETER Site
    Reads these site collections only.

.PARAMETER SetupAccount
    The account that an exported script will run SharePoint's resources as. The default is your own.

.PARAMETER Name
    The name of the environment, and so of the exported configuration.

.EXAMPLE
    .\Collect.ps1 -Path production.json -ComputerName SQL01

.EXAMPLE
    .\Collect.ps1 -Path hr.json -Include Farm -Site https://intranet.contoso.com/sites/hr
#>
[CmdletBinding(PositionalBinding = $false)]
param
(
    [Parameter(Mandatory = $true, Position = 0)]
    [string] $Path,

    [ValidateSet('Nodes', 'Directory', 'Farm', 'SharePointDsc'<# server parts #>)]
    [string[]] $Include,

    [string[]] $ComputerName = @(),

    [switch] $LocalOnly,

    [pscredential] $Credential,

    [ValidateSet('Default', 'Kerberos', 'Negotiate', 'Credssp')]
    [string] $Authentication = 'Default',

    [ValidatePattern('^(HKLM:|HKEY_LOCAL_MACHINE)\\[^\\*]')]
    [string[]] $RegistryKey = @(
        'HKLM:\SYSTEM\CurrentControlSet\Control\Lsa\MSV1_0'
        'HKLM:\SOFTWARE\Microsoft\MSSQLServer\Client\ConnectTo'
    ),

    [string] $DomainController,

    [string] $SearchBase,

    [string[]] $WebApplication = @(),

    [string[]] $Site = @(),

    [string] $SetupAccount = "$env:USERDOMAIN\$env:USERNAME",

    [string] $Name
)

$ErrorActionPreference = 'Stop'
# A member that an object lacks is then an error, and so a gap, instead of an empty value.
Set-StrictMode -Version 2

if ($ExecutionContext.SessionState.LanguageMode -ne 'FullLanguage')
{
    throw 'This script needs the full language mode. Sign it, or run it from a folder that your policy trusts.'
}
if ([System.Environment]::Is64BitOperatingSystem -and -not [System.Environment]::Is64BitProcess)
{
    throw 'Run this script in 64-bit PowerShell: the 32-bit one sees another registry, and no SharePoint.'
}
