# Comparing and editing XML.

# Prefixes, attribute order, quotes, comments, indentation and the root's LastModified do not count.
function Get-CanonicalXml([string] $Text)
{
    try
    {
        $fragment = ConvertTo-XmlFragment ($Text -replace '^\uFEFF?\s*<\?xml\s[^>]*\?>')
    }
    catch
    {
        return "!$Text"
    }
    foreach ($root in $fragment.SelectNodes('*'))
    {
        $root.RemoveAttribute('LastModified')
    }
    Get-CanonicalElement $fragment
}

# PowerShell lets an attribute or child called Name or Value hide the property, hence get_Name() and the like.
function Get-CanonicalElement([System.Xml.XmlElement] $Element)
{
    [string[]] $attributes = @(foreach ($attribute in $Element.get_Attributes())
        {
            if ($attribute.NamespaceURI -ne 'http://www.w3.org/2000/xmlns/')
            {
                " {$($attribute.NamespaceURI)}$($attribute.LocalName)=""$(ConvertTo-XmlText $attribute.Value)"""
            }
        })
    [array]::Sort($attributes, [System.Collections.IComparer] [System.StringComparer]::Ordinal)

    $content = ''
    $text = ''
    foreach ($node in @($Element.get_ChildNodes()) + $null)
    {
        if ($node -is [System.Xml.XmlCharacterData] -and $node -isnot [System.Xml.XmlComment])
        {
            $text += $node.get_Value()
        }
        elseif ($null -eq $node -or $node -is [System.Xml.XmlElement])
        {
            if ($text -match '[^ \t\r\n]')
            {
                $content += ConvertTo-XmlText $text
            }
            $text = ''
            if ($null -ne $node)
            {
                $content += Get-CanonicalElement $node
            }
        }
    }
    "<{$($Element.get_NamespaceURI())}$($Element.get_LocalName())$(-join $attributes)>$content</>"
}

# An element whose children are those of a text that may have several roots.
function ConvertTo-XmlFragment([string] $Text)
{
    $document = [System.Xml.XmlDocument]::new()
    $document.PreserveWhitespace = $true
    $document.Load((Open-XmlReader "<fragment>$Text</fragment>"))
    , $document.get_DocumentElement()
}

function ConvertTo-XmlText([string] $Text)
{
    [System.Security.SecurityElement]::Escape($Text)
}

# Refuses the request if one of these properties is not well-formed.
function Assert-Xml([hashtable] $Desired, [string[]] $Names)
{
    foreach ($name in $Names)
    {
        if ((Get-CanonicalXml $Desired[$name]).StartsWith('!'))
        {
            throw "$name is not well-formed XML."
        }
    }
}

# An element that holds a text, or nothing for an empty one.
function Format-XmlElement([string] $Name, [string] $Text)
{
    if ($Text)
    {
        "<$Name>$(ConvertTo-XmlText $Text)</$Name>"
    }
}

# Sets an attribute, in the spelling that it has already.
function Set-XmlAttribute([System.Xml.XmlElement] $Element, [string] $Name, [string] $Value)
{
    foreach ($attribute in $Element.get_Attributes())
    {
        if ($attribute.Name -eq $Name)
        {
            $Name = $attribute.Name
        }
    }
    $Element.SetAttribute($Name, $Value)
}

# Puts $Xml in place of the children that $XPath selects.
function Set-XmlChildren([System.Xml.XmlElement] $Element, [string] $XPath, [string] $Xml)
{
    foreach ($child in @($Element.SelectNodes($XPath)))
    {
        $null = $Element.RemoveChild($child)
    }
    foreach ($child in (ConvertTo-XmlFragment $Xml).get_ChildNodes())
    {
        $null = $Element.AppendChild($Element.get_OwnerDocument().ImportNode($child, $true))
    }
}
