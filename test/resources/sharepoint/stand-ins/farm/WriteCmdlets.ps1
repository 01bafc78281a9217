function Install-SPFeature {
    [CmdletBinding(SupportsShouldProcess)] param([Parameter(Mandatory, Position = 0)] [string] $Path, [switch] $Force)
    $folder = Join-Path ([StandIn.Farm]::FeaturesFolder) $Path
    if (-not (Test-Path -LiteralPath "$folder/feature.xml")) { throw "Failed to find the XML file at location '$Path\feature.xml'" }
    $installed = (Get-SPFarm).FeatureDefinitions[$Path]
    if ($installed -and -not $Force) { throw "A feature with ID $($installed.Id) has already been installed in this farm." }
    if ($installed) { [StandIn.Farm]::Uninstall($installed.Id) }
    [StandIn.Farm]::Install($folder)
}

function Uninstall-SPFeature {
    [CmdletBinding(SupportsShouldProcess, ConfirmImpact = 'High')]
    param([Parameter(Mandatory, Position = 0)] [guid] $Identity, [int] $CompatibilityLevel, [switch] $Force)
    if (-not $Force -and [StandIn.Farm]::IsActive($Identity)) { throw "The feature $Identity is still activated in this farm. Deactivate it, or use -Force." }
    if ($PSCmdlet.ShouldProcess($Identity)) { [StandIn.Farm]::Uninstall($Identity) }
}
