# What a Field element says, and nothing that it leaves to SharePoint. A site has thousands, so this takes one pass.
function ConvertFrom-FieldXml($Element)
{
    $texts = @{ Name = 'name'; DisplayName = 'title'; Type = 'type'; Group = 'group'; Description = 'description' }
    $flags = @{ Required = 'required'; Hidden = 'hidden'; ReadOnly = 'readOnly'; Indexed = 'indexed' }
    $field = [ordered] @{ name = $null; id = $null; title = $null; type = $null }
    $others = New-Bag
    foreach ($attribute in $Element.get_Attributes())
    {
        $name = $attribute.get_Name()
        if ($texts.ContainsKey($name)) { $field[$texts[$name]] = $attribute.get_Value() }
        elseif ($flags.ContainsKey($name)) { $field[$flags[$name]] = ConvertTo-Flag $attribute.get_Value() }
        elseif ($name -eq 'ID') { $field['id'] = Get-GuidText $attribute.get_Value() }
        elseif ($name -cnotmatch '^xmlns(:|$)') { $others[$name] = $attribute.get_Value() }
    }
    if (-not $field['name']) { throw 'A Field has no Name.' }
    if ($others.get_Count() -gt 0) { $field['attributes'] = $others }

    foreach ($child in $Element.get_ChildNodes())
    {
        if ($child -isnot [System.Xml.XmlElement]) { continue }
        switch ($child.get_LocalName())
        {
            'Default' { $field['defaultValue'] = $child.get_InnerText() }
            'Formula' { $field['formula'] = $child.get_InnerText() }
            'CHOICES' { $field['choices'] = @(foreach ($choice in Get-XmlChildren $child 'CHOICE') { $choice.get_InnerText() }) }
            default { $field['innerXml'] += Get-CamlText (, $child) }
        }
    }
    $field
}

# What is not set is given as false or empty, so that setting it later shows as a change.
function Read-Field($Field)
{
    $shape = ConvertFrom-FieldXml (ConvertTo-XmlElement $Field.get_SchemaXml())
    foreach ($name in 'title', 'group', 'description', 'defaultValue', 'innerXml') { $shape[$name] = [string] $shape[$name] }
    foreach ($name in 'required', 'hidden', 'readOnly', 'indexed') { $shape[$name] = [bool] $shape[$name] }
    if ($null -eq $shape['attributes']) { $shape['attributes'] = New-Bag }
    if ($null -eq $shape['choices'] -and $shape['type'] -like '*Choice') { $shape['choices'] = @() }
    $shape
}
