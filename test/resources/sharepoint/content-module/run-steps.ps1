# Calls the module's *-TargetResource functions as the Local Configuration Manager does: with typed values and CIM instances.
param([string] $Module, [string] $Steps, [string] $Output)

function ConvertTo-Parameter($value) {
    if ($value -is [array]) { return , @(foreach ($item in $value) { ConvertTo-Parameter $item }) }
    if ($value -isnot [Collections.IDictionary]) { return $value }
    if ($value.Contains('$password')) { return [pscredential]::new('any', (ConvertTo-SecureString $value['$password'] -AsPlainText -Force)) }
    $instance = [ciminstance]::new($value['$class'])
    foreach ($name in $value.get_Keys() -ne '$class') {
        $instance.CimInstanceProperties.Add([Microsoft.Management.Infrastructure.CimProperty]::Create($name, $value[$name].PSObject.BaseObject, 'None'))
    }
    $instance
}

function ConvertFrom-Result($value) {
    if ($value -is [array]) { return , @(foreach ($item in $value) { ConvertFrom-Result $item }) }
    $result = [ordered] @{}
    if ($value -is [ciminstance]) {
        $result['$class'] = $value.CimSystemProperties.ClassName
        foreach ($property in $value.CimInstanceProperties) { $result[$property.Name] = ConvertFrom-Result $property.Value }
    }
    elseif ($value -is [hashtable]) {
        foreach ($name in $value.get_Keys()) { if ($null -ne $value[$name]) { $result[$name] = ConvertFrom-Result $value[$name] } }
    }
    else { return $value }
    $result
}

$resources = @{}
function Invoke-Resource($verb, $step) {
    $type = $step.type
    $resources[$type] ??= Import-Module "$Module/DscResources/$type/$type.psm1" -Prefix $type -PassThru
    $command = Get-Command "$verb-${type}TargetResource"
    $parameters = @{ WarningAction = 'SilentlyContinue' }
    foreach ($name in $step.properties.get_Keys()) {
        if ($verb -ne 'Get' -or $command.Parameters.ContainsKey($name)) { $parameters[$name] = ConvertTo-Parameter $step.properties[$name] }
    }
    & $command @parameters
}

$results = foreach ($step in Get-Content -LiteralPath $Steps -Raw | ConvertFrom-Json -AsHashtable -DateKind String) {
    $result = [ordered] @{ outputs = @(); writes = @() }
    try {
        foreach ($verb in $step['verbs']) {
            $before = [StandIn.Farm]::Writes
            try { $result.outputs += , (ConvertFrom-Result (Invoke-Resource $verb $step)) }
            finally { $result.writes += [StandIn.Farm]::Writes - $before }
        }
        $result.open = [StandIn.Farm]::Open
        if ($step['script']) {
            $opened = [Collections.Generic.List[object]]::new()
            function Open-Web($url) { ($web = Get-SPWeb $url); $opened.Add($web) }
            try { $result.value = Invoke-Expression $step.script }
            finally { $opened | ForEach-Object { $_.Dispose() } }
        }
    }
    catch {
        $result.open = [StandIn.Farm]::Open
        $result.error = $_.Exception.Message
        $result.stack = $_.Exception.InnerException.ErrorRecord.ScriptStackTrace
    }
    $result
}
ConvertTo-Json -InputObject @($results) -Depth 20 | Set-Content -LiteralPath $Output
