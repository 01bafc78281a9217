# Lists what a script does that is not known to leave the system as it is. A new command or method must be added here,
# once it is clear that it only reads.
using namespace System.Management.Automation.Language
param([string] $Path)

$commands = '^(Get-\w+|(ForEach|Where|Select|Sort|Group|New)-Object|(Join|Split|Test)-Path|Write-(Host|Progress|Verbose|Warning)|Out-Null|' +
'Add-Type|Add-PSSnapin|Import-Module|Set-StrictMode|ConvertTo-SecureString|New-SPClaimsPrincipal|Invoke-Command)$'
$methods = '^(Get|To[A-Z]|From|Is|Try|Contains|Read|Select|Trim|Open(Binary|SubKey|Web)?$)|^(new|NewGuid|Bind|SendRequest|Close|Dispose|' +
'Combine|ComputeHash|ConvertTo|Create|EndsWith|StartsWith|Equals|Escape|Exists|ExportWebPart|HtmlDecode|(Last)?IndexOf|Load|Match(es)?|Max|Min|' +
'ExpandEnvironmentVariables|Pop|Push|Pow|Replace|Seek|Sort|Split|Substring|Truncate|UnescapeDataString|Write|WriteByte|Flush|SetLength)$'
$changesOfCollections = '^(Add|AddRange|Remove|Clear)$'
# Objects that the script made itself, in memory.
$ownCollections = '^\$[\w:]+(\[[^\]]+\])?$|^\$(request\.Controls|instance\.CimInstanceProperties)$'
$ownObjects = '^\$(connection|options|paging|server|document|script:JsonFile)$'
$writersOfTheDump = 'Start-Json', 'Complete-Json', 'Stop-Json'
# Windows gives its security and audit policy only as a file, which the script removes again.
$exports = '^(secedit\.exe /export /cfg \$File .*|auditpol\.exe /backup "/file:\$File"|Remove-Item -LiteralPath \$file)$'

$tree = [Parser]::ParseFile($Path, [ref] $null, [ref] $null)
$nodes = $tree.FindAll({ $true }, $true)
$functions = @($nodes | Where-Object { $_ -is [FunctionDefinitionAst] })
$functions | Group-Object Name | Where-Object Count -GT 1 | ForEach-Object { "function $($_.Name) is defined twice" }

function Test-Call([InvokeMemberExpressionAst] $Call) {
    $name = $Call.Member.Value
    $receiver = $Call.Expression.Extent.Text
    if ($Call.Extent.Text -match "^\[IO\.File\]::Open\(\`$\w+, 'Open', 'Read',") { return $true }
    # Secrets are taken out of a copy of an XML file that is in memory.
    if ("$receiver.$name" -in '$attribute.set_Value', '$comment.get_ParentNode().RemoveChild') { return $true }
    if ($receiver -match '^\[(System\.)?IO\.(File|Directory|FileStream|StreamWriter|FileInfo)\]' -and $name -notmatch '^(Read|Exists)') {
        return [bool] ($functions | Where-Object { $_.Name -in $writersOfTheDump -and $_.Find({ $args[0] -eq $Call }, $true) })
    }
    if ($receiver -match 'Protocols\.\w+Request\]') { return $receiver -match '\.SearchRequest\]' }
    if ($name -eq 'OpenSubKey') { return $Call.Arguments.Count -eq 1 }
    if ($name -match $changesOfCollections) { return $receiver -match $ownCollections }
    $name -match $methods -or "$receiver::$name" -match '^\[(System\.)?array\]::Copy$'
}

foreach ($node in $nodes) {
    $isHarmless = switch ($node) {
        # Without a name it calls one of the script's own blocks.
        { $_ -is [CommandAst] } { -not $_.GetCommandName() -or $_.GetCommandName() -in $functions.Name -or $_.GetCommandName() -match $commands -or $_.Extent.Text -cmatch $exports }
        { $_ -is [InvokeMemberExpressionAst] } { Test-Call $_ }
        { $_ -is [AssignmentStatementAst] -and $_.Left -is [MemberExpressionAst] } { $_.Left.Expression.Extent.Text -match $ownObjects }
        { $_ -is [FileRedirectionAst] } { $_.Location.Extent.Text -eq '$null' }
        default { $true }
    }
    if (-not $isHarmless) { $node.Extent.Text }
}
