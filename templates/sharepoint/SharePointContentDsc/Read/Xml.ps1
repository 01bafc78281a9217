# SharePoint takes the names in its XML in any case and namespace. An element may be $null, and then has nothing.
# PowerShell lets an attribute such as Name hide the element's own property, hence get_LocalName().

# Takes text or bytes. No entity is expanded and nothing is fetched.
function Open-XmlReader($Source)
{
    $settings = New-Object System.Xml.XmlReaderSettings -Property @{ DtdProcessing = 'Ignore'; XmlResolver = $null }
    if ($Source -is [string]) { return [System.Xml.XmlReader]::Create([System.IO.StringReader]::new($Source), $settings) }
    [System.Xml.XmlReader]::Create([System.IO.MemoryStream]::new([byte[]] $Source), $settings)
}

function ConvertTo-XmlElement($Source)
{
    $reader = Open-XmlReader $Source
    try
    {
        $document = [System.Xml.XmlDocument]::new()
        $document.Load($reader)
        , $document.get_DocumentElement()
    }
    finally { $reader.Dispose() }
}

# Each name is one step down. * is any.
function Get-XmlChildren($Element, [string[]] $Path = '*')
{
    if ($null -eq $Element) { return }
    $found = , $Element
    foreach ($name in $Path)
    {
        $found = @(foreach ($parent in $found)
            {
                foreach ($node in $parent.get_ChildNodes())
                {
                    if ($node -is [System.Xml.XmlElement] -and $node.get_LocalName() -like $name) { , $node }
                }
            })
    }
    $found
}

function Get-XmlChild($Element, [string] $Name)
{
    if ($null -eq $Element) { return $null }
    foreach ($node in $Element.get_ChildNodes())
    {
        if ($node -is [System.Xml.XmlElement] -and $node.get_LocalName() -eq $Name) { return , $node }
    }
    $null
}

function Get-XmlAttribute($Element, [string] $Name)
{
    if ($null -eq $Element) { return $null }
    foreach ($attribute in $Element.get_Attributes())
    {
        if ($attribute.get_Name() -eq $Name) { return $attribute.get_Value() }
    }
    $null
}

# An attribute, where a blank one counts as not given.
function Get-XmlGiven($Element, [string] $Name)
{
    Get-NonEmpty ([string] (Get-XmlAttribute $Element $Name)).Trim()
}

# A child's text, where a blank one counts as not given.
function Get-XmlText($Element, [string] $Name)
{
    $child = Get-XmlChild $Element $Name
    if ($null -eq $child) { $null } else { Get-NonEmpty $child.get_InnerText().Trim() }
}

function ConvertTo-Flag([string] $Text)
{
    if ($Text -match '^\s*(true|-?1)\s*$') { $true } elseif ($Text -match '^\s*(false|0)\s*$') { $false } else { $null }
}

function ConvertTo-WholeNumber([string] $Text)
{
    if ($Text -match '^\s*[+-]?[0-9]{1,10}\s*$') { [long] $Text } else { $null }
}

function Get-XmlFlag($Element, [string] $Name)
{
    ConvertTo-Flag (Get-XmlAttribute $Element $Name)
}

function Get-XmlNumber($Element, [string] $Name)
{
    ConvertTo-WholeNumber (Get-XmlAttribute $Element $Name)
}

# Elements as text, without the namespace of a manifest around them.
function Get-CamlText([object[]] $Elements)
{
    $texts = foreach ($element in $Elements) { $element.get_OuterXml() }
    (-join $texts).Replace(' xmlns="http://schemas.microsoft.com/sharepoint/"', '')
}

# The name in its proper case, from any case or from the number that is its place among the names.
function Get-KnownName([string] $Text, [string[]] $Names)
{
    if (-not $Text) { return $null }
    for ($at = 0; $at -lt $Names.Count; $at++)
    {
        if ($Text -eq $Names[$at] -or $Text -eq "$at") { return $Names[$at] }
    }
    throw "$Text is none of $($Names -join ', ')."
}
