# What makes two texts the same. Each function returns one spelling for all the texts that mean the same.

# For the properties whose rule Roles.json leaves to this module.
$script:OwnTextRules = @{
    Id                  = 'caseless'
    ParentId            = 'caseless'
    ContentTypeId       = 'caseless'
    AllowedContentTypes = 'caseless'
    Xml                 = 'xml'
    InnerXml            = 'xml'
    Query               = 'xml'
    ToolbarXml          = 'xml'
    Assembly            = 'assembly'
    Value               = 'attribute'
    Target              = 'target'
    Definition          = 'element'
}

function Get-CanonicalText([hashtable] $Role, [string] $Text)
{
    $rule = $Role['text']
    if ($rule -eq 'own')
    {
        $rule = $script:OwnTextRules[$Role['name']]
    }

    # The DSC compiler turns CRLF into LF, so line endings never count.
    $Text = $Text -replace '\r+\n', "`n"
    switch ([string] $rule)
    {
        'exact' { $Text }
        'caseless' { $Text.ToLowerInvariant() }
        'url' { Get-CanonicalUrl $Text }
        'guid' { Get-CanonicalGuid $Text }
        'xml' { Get-CanonicalXml $Text }
        'assembly' { $Text.ToLowerInvariant() -replace '\s*([,=])\s*', '$1' }
        'attribute' { if ($Text -match '^(true|false|\{?[-0-9a-f]{36}\}?)\z') { Get-CanonicalGuid $Text } else { $Text } }
        'target' { if ($Text) { (Get-CanonicalUrl $Text).Trim('/') } else { '*' } }
        'element' { Get-CanonicalElementJson $Text }
        default { throw "This module has no rule to compare $($Role['name']) by." }
    }
}

function Get-CanonicalGuid([string] $Text)
{
    $Text.ToLowerInvariant() -replace '^[{(]?([0-9a-f]{8})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{12})[})]?\z', '$1-$2-$3-$4-$5'
}

# Decodes %20 and the like, but not the characters that have a meaning in a URL.
function ConvertFrom-UrlEscapes([string] $Url)
{
    [regex]::Replace($Url, '(?i)(?:%(?!2[346bcf]|3[abdf]|40)[0-9a-f]{2})+', { [uri]::UnescapeDataString($args[0].Value) })
}

function Get-CanonicalUrl([string] $Url)
{
    $folded = (ConvertFrom-UrlEscapes $Url).ToLowerInvariant()
    $folded -replace '^(?:(http://[^/]+):80|(https://[^/]+):443)(?=/|\z)', '$1$2' -replace '(?s)(?<=.)/\z'
}

function Test-SameUrl([string] $First, [string] $Second)
{
    (Get-CanonicalUrl $First).Equals((Get-CanonicalUrl $Second))
}

function Test-SameName([string] $First, [string] $Second)
{
    $First.ToLowerInvariant().Equals($Second.ToLowerInvariant())
}
