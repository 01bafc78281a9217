# A feature's elements as SPFeatureDefinition shows them: each with its kind, its name, and itself in JSON.

$script:ElementKinds = [ordered] @{
    Field              = 'fields'
    ContentType        = 'contentTypes'
    ListTemplate       = 'listTemplates'
    ListInstance       = 'listInstances'
    ContentTypeBinding = 'contentTypeBindings'
    Receivers          = 'receivers'
    Module             = 'modules'
}

function ConvertTo-ElementList([System.Collections.IDictionary] $Elements)
{
    foreach ($kind in $script:ElementKinds.Keys)
    {
        foreach ($element in $Elements[$script:ElementKinds[$kind]])
        {
            $names = @('name', 'url', 'listUrl', 'listTemplateId' | ForEach-Object { $element[$_] } | Where-Object { $null -ne $_ }) + '(web)'
            @{
                Kind       = $kind
                Name       = @($names[0], $element['contentTypeId'] | Where-Object { $null -ne $_ }) -join ' '
                Definition = ConvertTo-StableJson $element
            }
        }
    }
}

function Get-CanonicalElementJson([string] $Json)
{
    if ($Json -notmatch '^\s*\{')
    {
        return "!$Json"
    }
    try
    {
        $element = ConvertFrom-Json -InputObject $Json
    }
    catch
    {
        return "!$Json"
    }
    ConvertTo-StableJson $element -Canonical
}

# JSON with its keys in one order and without nulls. With -Canonical, XML and IDs are in their one spelling.
function ConvertTo-StableJson($Value, [string] $Field, [switch] $Canonical)
{
    if ($Value -is [string] -or $Value -is [datetime])
    {
        $text = Get-InvariantText $Value
        if ($Canonical -and $Field -cin 'xml', 'query', 'toolbarXml', 'innerXml')
        {
            $text = Get-CanonicalXml $text
        }
        elseif ($Canonical -and $Field -cin 'id', 'parentId', 'contentTypeId', 'templateFeatureId')
        {
            $text = Get-CanonicalGuid $text
        }
        $text = $text -replace '["\\]', '\$0'
        return '"' + [regex]::Replace($text, '[\x00-\x1f]', { '\u{0:x4}' -f [int] $args[0].Value[0] }) + '"'
    }
    if ($Value -is [System.ValueType])
    {
        return (Get-InvariantText $Value).ToLowerInvariant()
    }
    if ($Value -is [System.Collections.IList])
    {
        return '[' + (@(foreach ($member in $Value) { ConvertTo-StableJson $member -Canonical:$Canonical }) -join ',') + ']'
    }

    $fields = [System.Collections.SortedList]::new([System.Collections.IComparer] [System.StringComparer]::Ordinal)
    $entries = if ($Value -is [System.Collections.IDictionary]) { $Value.GetEnumerator() } else { $Value.PSObject.Properties }
    foreach ($entry in $entries | Where-Object { $null -ne $_.Value -and -not ($_.Name -ceq 'declared' -and $true -eq $_.Value) })
    {
        $fields[$entry.Name] = "$(ConvertTo-StableJson $entry.Name):$(ConvertTo-StableJson $entry.Value $entry.Name -Canonical:$Canonical)"
    }
    '{' + ($fields.GetValueList() -join ',') + '}'
}
