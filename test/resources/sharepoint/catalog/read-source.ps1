# Prints, for each resource of the real SharePointDsc, what its source says about its parameters and its Test.
using namespace System.Management.Automation.Language

$ErrorActionPreference = 'Stop'
function Find-Ast($Ast, [type] $Type) { $Ast.FindAll({ $args[0] -is $Type }.GetNewClosure(), $true) }
function Get-Text($Ast) { @(Find-Ast $Ast ([StringConstantExpressionAst]) | ForEach-Object Value) }

$types = [ordered]@{}
foreach ($file in Get-ChildItem "$env:REVDSC_REAL_MODULES/SharePointDsc/SharePointDsc/DSCResources/*/*.psm1") {
    $functions = [Parser]::ParseFile($file.FullName, [ref] $null, [ref] $null).EndBlock.Statements
    $set, $test = 'Set', 'Test' | ForEach-Object { $functions | Where-Object Name -EQ "$_-TargetResource" }
    $facts = @{ defaults = @{}; ranges = @{}; mandatory = @(); checked = @(); mentioned = @() }

    foreach ($parameter in $set.Body.ParamBlock.Parameters) {
        $name = $parameter.Name.VariablePath.UserPath
        if ($parameter.DefaultValue) { $facts.defaults[$name] = $parameter.DefaultValue.SafeGetValue() }
        if ($parameter.Extent.Text -match 'Mandatory\s*=\s*\$true') { $facts.mandatory += $name }
        $range = $parameter.Attributes | Where-Object { $_.TypeName.Name -eq 'ValidateRange' }
        if ($range) { $facts.ranges[$name] = @($range.PositionalArguments.Value) }
    }

    # A default is not in $PSBoundParameters, unless the function puts it there.
    $putsEnsure = '\$PSBoundParameters\.Ensure\s*='
    $facts.missesEnsure = -not $facts.defaults.Ensure -or $test.Extent.Text -notmatch $putsEnsure -or
        ($set.Extent.Text -match '\$params\.Ensure' -and $set.Extent.Text -notmatch $putsEnsure)

    # ValuesToCheck is a list in the call, or a variable that Test builds up.
    foreach ($flag in Find-Ast $test ([CommandParameterAst]) | Where-Object ParameterName -EQ 'ValuesToCheck') {
        $list = $flag.Parent.CommandElements[$flag.Parent.CommandElements.IndexOf($flag) + 1]
        if ($list -is [VariableExpressionAst]) {
            $list = (Find-Ast $test ([AssignmentStatementAst]) | Where-Object { $_.Left.Extent.Text -eq $list.Extent.Text }).Right
        }
        $facts.checked += @($list | ForEach-Object { Get-Text $_ })
    }
    $facts.mentioned = @($test.Body.EndBlock.Statements | ForEach-Object { Find-Ast $_ ([VariableExpressionAst]) }).VariablePath.UserPath
    $types[$file.BaseName -replace '^MSFT_'] = $facts
}
ConvertTo-Json $types -Depth 5
