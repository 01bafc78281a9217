function Import-StandInFarm([Parameter(Mandatory)] [string] $Path) {
    [StandIn.Builder]::Build([IO.File]::ReadAllText((Convert-Path -LiteralPath $Path)))
}

function Get-SPFarm {
    [CmdletBinding()] param()
    [Microsoft.SharePoint.Administration.SPFarm]::Local
}

function Get-SPWebApplication {
    [CmdletBinding()] param([Parameter(Position = 0)] [string] $Identity, [switch] $IncludeCentralAdministration)
    if (-not $Identity) { return [StandIn.Farm]::Applications($IncludeCentralAdministration) }
    $found = [StandIn.Farm]::Applications($true) | Where-Object { $Identity.TrimEnd('/') -in $_.Url.TrimEnd('/'), $_.DisplayName }
    if ($found) { $found } else { Write-Error "Cannot find an SPWebApplication object with Name, Id, or Url: $Identity." }
}

function Get-SPSite {
    [CmdletBinding()] param([Parameter(Mandatory, Position = 0)] [string] $Identity)
    $found = [StandIn.Farm]::OpenSite($Identity)
    if ($found) { $found } else { Write-Error "Cannot find an SPSite object that contains the following Id or Url: $Identity." }
}

function Get-SPWeb {
    [CmdletBinding()] param([Parameter(Mandatory, Position = 0)] [string] $Identity)
    $found = [StandIn.Farm]::OpenWeb($Identity)
    if ($found) { $found } else { Write-Error "Cannot find an SPWeb object with Id or Url : $Identity." }
}

function Get-SPManagedPath {
    [CmdletBinding()] param(
        [Parameter(Mandatory, ParameterSetName = 'WebApplication')] $WebApplication,
        [Parameter(Mandatory, ParameterSetName = 'HostHeader')] [switch] $HostHeader
    )
    if ($HostHeader) { return [Microsoft.SharePoint.Administration.SPWebService]::ContentService.get_HostHeaderPrefixes() }
    if ($WebApplication -is [string]) { $WebApplication = Get-SPWebApplication $WebApplication }
    $WebApplication.get_Prefixes()
}

function New-SPClaimsPrincipal {
    [CmdletBinding()] param([Parameter(Mandatory)] [string] $Identity, [Parameter(Mandatory)] [ValidateSet('EncodedClaim')] $IdentityType)
    if ($Identity -notmatch '^[ic]:0.+\|([^|]+)$') { return Write-Error "The claim is not encoded: $Identity" }
    [pscustomobject] @{ Value = $Matches[1] }
}
