# Runs the real Set and Test on each block of a MOF, and prints each block that is still not in its state.
# Registry.pol is a real file under $Root. What secedit is given is kept there, and exported again as it was given.
param([string] $Mof, [string] $Modules, [string] $Root)
$ErrorActionPreference = 'Stop'
$env:TEMP = $env:temp = (New-Item "$Root/.temp" -ItemType Directory).FullName
$global:Root = $Root
$global:Template = "$Root/Machine/GptTmpl.inf"
$null = New-Item $global:Template -Force

function global:secedit.exe { Copy-Item $global:Template $args[2] }
$standIns = {
    function script:Get-RegistryPolicyFilePath($TargetType) { "$global:Root/$(if ($TargetType -like 'User*') { 'User' } else { 'Machine' })/Registry.pol" }
    function script:Set-GptIniFile {}
    function script:Set-RefreshRegistryKey {}
    function script:Get-PolicyOptionData($FilePath) { Import-PowerShellDataFile $FilePath -SkipLimitCheck }
    function script:Invoke-Secedit($InfPath) {
        $lines = @(Get-Content $global:Template) + @(Get-Content $InfPath) | Where-Object { $_ }
        $sections = [ordered] @{}
        foreach ($line in $lines) { if ($line[0] -eq '[') { $section = $line; $sections[$section] += @() } else { $sections[$section] += $line } }
        $sections.Keys | ForEach-Object { $_; $sections[$_] } | Set-Content $global:Template
    }
}
# Windows PowerShell reads a file that has no mark as ANSI text, one character for each byte.
$asAnsi = { function script:Get-Content($Path, [switch] $Raw, [switch] $AsByteStream) {
        $bytes = [IO.File]::ReadAllBytes($Path)
        if ($AsByteStream) { , $bytes } else { [Text.Encoding]::GetEncoding(1252).GetString($bytes) }
    } }

$cache = [Microsoft.PowerShell.DesiredStateConfiguration.Internal.DscClassCache]
$cache::LoadDefaultCimKeywords()
$loaded = @{}
foreach ($block in $cache::ImportInstances($Mof, 4) | Where-Object ResourceID) {
    $class = $block.CimSystemProperties.ClassName
    if (-not $loaded[$class]) {
        $file = Get-ChildItem "$Modules/$($block.ModuleName)" -Recurse -Filter "$class.psm1"
        $loaded[$class] = Import-Module $file -PassThru
        . $loaded[$class] $standIns
        foreach ($parser in Get-Module GPRegistryPolicyFileParser -All) { . $parser $asAnsi }
    }
    $module = $loaded[$class]
    $names = $module.ExportedFunctions['Test-TargetResource'].Parameters.Keys
    $given = @{}
    foreach ($property in $block.CimInstanceProperties) {
        if ($null -ne $property.Value -and $property.Name -in $names) { $given[$property.Name] = $property.Value }
    }
    $passes = & $module { param($given) $null = Set-TargetResource @given; Test-TargetResource @given } $given
    if ($passes -ne $true) { "fails: $($block.ResourceID)" }
}
