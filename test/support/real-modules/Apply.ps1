<#
Plays the Local Configuration Manager: runs the blocks of runs.json through the real modules, and writes results.json.

The stand-in script defines these functions, beside the global cmdlets and the types that the module calls:
    Reset-StandIn $State           Builds the environment afresh for a run.
    Get-StandInState               Returns the whole environment, as data that converts to JSON.
    Import-RealResource $Class     Returns the loaded module of a class such as MSFT_ADUser. Called once for each class.
    Enter-Block $Node $RunAs       Optional. Called before each block, with its PsDscRunAsCredential if it has one.
#>
param([string] $StandIns, [string] $Folder)

$ErrorActionPreference = 'Stop'
$global:WarningPreference = 'SilentlyContinue'
$global:RealModules = $env:REVDSC_REAL_MODULES
. $StandIns

$engineProperties = '$class', 'ResourceID', 'SourceInfo', 'ModuleName', 'ModuleVersion', 'ConfigurationName', 'DependsOn', 'PsDscRunAsCredential'
$loaded = @{}

function ConvertFrom-MofValue($Value) {
    if ($Value -is [array]) { return , @(foreach ($item in $Value) { ConvertFrom-MofValue $item }) }
    if ($Value -isnot [Collections.IDictionary]) { return $Value }
    if ($Value['$class'] -eq 'MSFT_Credential') {
        return [pscredential]::new($Value['UserName'], (ConvertTo-SecureString $Value['Password'] -AsPlainText -Force))
    }
    $instance = [ciminstance]::new($Value['$class'])
    foreach ($name in $Value.psbase.Keys -ne '$class') {
        $item = ConvertFrom-MofValue $Value[$name]
        if ($item -is [array]) {
            # The Linux build of the CIM library refuses an empty list.
            if (-not $item.Count) { continue }
            $item = if ($item[0] -is [ciminstance]) { , [ciminstance[]] $item } else { , [string[]] $item }
        }
        $instance.CimInstanceProperties.Add([Microsoft.Management.Infrastructure.CimProperty]::Create($name, $item, 'Property'))
    }
    $instance
}

function Invoke-Block($Block, [string] $Node, [string] $Mode) {
    $result = [ordered]@{ node = $Node; id = $Block['ResourceID'] }
    $class = $Block['$class']
    if (-not $loaded[$class]) { $loaded[$class] = Import-RealResource $class }
    $arguments = @{}
    foreach ($name in $Block.psbase.Keys) {
        if ($name -notin $engineProperties) { $arguments[$name] = ConvertFrom-MofValue $Block[$name] }
    }
    if (Test-Path function:Enter-Block) { Enter-Block $Node (ConvertFrom-MofValue $Block['PsDscRunAsCredential']) }
    $call = { param($Verb, $Arguments) & "$Verb-TargetResource" @Arguments }
    $step = 'Test'
    try {
        $result.before = [bool] @(& $loaded[$class] $call Test $arguments)[-1]
        if ($Mode -eq 'set' -or ($Mode -ne 'test' -and -not $result.before)) {
            $step = 'Set'
            $null = & $loaded[$class] $call Set $arguments
            $step = 'the second Test'
            $result.after = [bool] @(& $loaded[$class] $call Test $arguments)[-1]
        }
    }
    catch {
        $result.error = "${step}: $($_.Exception.Message)"
        if ($env:REVDSC_DEBUG) { $result.error += "`n$($_.ScriptStackTrace)" }
    }
    $result
}

function Get-StateJson { ConvertTo-Json -InputObject (Get-StandInState) -Depth 60 -Compress }

$runs = Get-Content -Raw -LiteralPath (Join-Path $Folder runs.json) | ConvertFrom-Json -AsHashtable -DateKind String -NoEnumerate
$results = foreach ($run in $runs) {
    $null = Reset-StandIn $run['state']
    $initial = Get-StateJson
    $blocks = @(foreach ($node in $run['nodes'].psbase.Keys) {
            foreach ($block in $run['nodes'][$node]) { Invoke-Block $block $node $run['mode'] }
        })
    '{{"blocks":{0},"initial":{1},"final":{2}}}' -f (ConvertTo-Json -InputObject $blocks -Compress), $initial, (Get-StateJson)
}
[IO.File]::WriteAllText((Join-Path $Folder results.json), "[$($results -join ',')]")
