# Runs only the real SharePointDsc's own checks of its arguments: parameter binding, and what throws before the farm is touched.
# There is no farm. Code that reaches for one stops there, and Get then answers that the instance is absent.
. "$PSScriptRoot/Module.ps1"

function global:Stop-AtFarm {
    $global:ReachedFarm = $true
    throw 'reached the farm'
}

$ExecutionContext.InvokeCommand.CommandNotFoundAction = {
    param($Name, $Lookup)
    if ($Name -notlike 'get-*-*') { $Lookup.CommandScriptBlock = { Stop-AtFarm } }
}
foreach ($command in 'Get-SPDscContentService', 'Start-Process', 'New-Item', 'Copy-Item', 'Remove-Item', 'Out-File') {
    Use-StandIn $command { Stop-AtFarm }
}

Use-StandIn Get-SPDscRegistryKey { 'set' }

$global:InvokeOnFarm = Get-Command Invoke-SPDscCommand
Use-StandIn Invoke-SPDscCommand {
    param($Credential, [object[]] $Arguments, [scriptblock] $ScriptBlock)
    $global:ReachedFarm = $false
    try { & $global:InvokeOnFarm -Arguments $Arguments -ScriptBlock $ScriptBlock }
    catch {
        if (-not $global:ReachedFarm -and "$_" -notmatch 'Unable to find type|Cannot find (type|drive)') { throw }
        if ("$ScriptBlock" -match 'return .Claims.') { return 'Claims' }
        if ((Get-PSCallStack)[1].Command -ne 'Get-TargetResource') { return }
        $state = @{ Ensure = 'Absent' }
        if ($Arguments[0] -is [Collections.IDictionary]) {
            foreach ($name in $Arguments[0].psbase.Keys -ne 'Ensure') { $state[$name] = $Arguments[0][$name] }
        }
        $state
    }
}

function Reset-StandIn($State) { $global:Dump = $State }
function Get-StandInState { @{} }
