# Site columns and list columns. A column is changed through its Field element.

$script:Resources['SPSiteColumn'] = @{
    Find   = {
        param ($Desired)
        Find-Web $Desired.Url | ForEach-Object { Find-KeyedColumn $_.get_Fields() $Desired.Name }
    }
    Read   = { param ($Field, $Desired) Read-KeyedColumn $Field $Desired.Name }
    Check  = { param ($Desired) Assert-Column $Desired }
    Create = {
        param ($Desired)
        $web = Open-Web $Desired.Url
        Assert-NoRivalColumn $web.AvailableFields $Desired
        $web.Fields.AddFieldAsXml((New-ColumnXml $Desired))
    }
    Update = {
        param ($Field, $Changes, $Desired)
        # The lists come first, so that Test stays false until they all have the change.
        if ($Desired['PushDown'])
        {
            Update-ColumnInLists $Field (Open-Web $Desired.Url).Site $Desired
        }
        Update-Column $Field $Changes
    }
    Remove = { param ($Field) Remove-Column $Field }
}

$script:Resources['SPListColumn'] = @{
    Find   = {
        param ($Desired)
        Find-List $Desired.ListUrl | ForEach-Object { Find-KeyedColumn $_.get_Fields() $Desired.Name }
    }
    Read   = { param ($Field, $Desired) Read-KeyedColumn $Field $Desired.Name }
    Check  = { param ($Desired) Assert-Column $Desired }
    Create = { param ($Desired) Add-ListColumn (Open-List $Desired.ListUrl) $Desired }
    Update = { param ($Field, $Changes) Update-Column $Field $Changes }
    Remove = { param ($Field) Remove-Column $Field }
}

# The attributes of a Field element that have a property of their own.
$script:ColumnAttributes = @{
    Title       = 'DisplayName'
    Group       = 'Group'
    Description = 'Description'
    Required    = 'Required'
    Hidden      = 'Hidden'
    ReadOnly    = 'ReadOnly'
    Indexed     = 'Indexed'
}

function Find-Column($Fields, [string] $Name, [string] $Id)
{
    foreach ($field in $Fields)
    {
        if (($Name -and (Test-SameName $field.InternalName $Name)) -or ($Id -and $field.Id -eq [guid] $Id))
        {
            return $field
        }
    }
}

# SharePoint has columns such as ParentID and ParentId, but DSC's keys ignore case. The later spelling is "ParentId (2)".
function Find-KeyedColumn($Fields, [string] $Key)
{
    $null = $Key -match '(?s)^(.*?)(?: \(([1-9]\d{0,2})\))?$'
    $name, $number = $Matches[1], (Get-Either $Matches[2] 1)
    $namesakes = [System.Collections.SortedList]::new([System.Collections.IComparer] [System.StringComparer]::Ordinal)
    foreach ($field in $Fields)
    {
        if ($field.get_InternalName() -eq $name)
        {
            $namesakes[$field.InternalName] = $field
        }
    }
    $namesakes.GetValueList() | Select-Object -Skip ([int] $number - 1) -First 1
}

function Read-KeyedColumn($Field, [string] $Key)
{
    $column = Read-ColumnState $Field
    $column['name'] += $Key.Substring($column['name'].Length)
    $column
}

# These say where a column is stored or how it got there, and so differ between equal columns.
function Test-Bookkeeping([hashtable] $Attribute, [string] $ColumnName)
{
    $Attribute.Key -match '^(SourceID|ColName\d*|RowOrdinal\d*|Version|Overwrite|OverwriteInChildScopes|DisplaceOnUpgrade|xmlns.*)$' -or
    ($Attribute.Key -ceq 'StaticName' -and $Attribute['Value'] -ceq $ColumnName)
}

function Read-ColumnState($Field)
{
    $column = Read-Field $Field
    $pairs = ConvertTo-Pairs $column['attributes']
    $column['attributes'] = @($pairs | Where-Object { -not (Test-Bookkeeping $_ $column['name']) })
    $column
}

function Assert-Column([hashtable] $Desired)
{
    Assert-Xml $Desired 'InnerXml'
    foreach ($attribute in (Get-Either $Desired['Attributes'] $Desired['AttributesToInclude']))
    {
        if (Test-Bookkeeping $attribute $Desired.Name)
        {
            throw "SharePoint sets a column's $($attribute.Key) itself; leave it out of Attributes."
        }
        if (@('ID', 'Name', 'Type') + $script:ColumnAttributes.Values -contains $attribute.Key)
        {
            throw "A column's $($attribute.Key) has a property of its own; leave it out of Attributes."
        }
    }
}

function Assert-NoRivalColumn($Fields, [hashtable] $Desired)
{
    $rival = Find-Column $Fields -Name $Desired.Name -Id $Desired['Id']
    if ($null -ne $rival)
    {
        throw "It has the ID or name of the column $($rival.InternalName), which is there already."
    }
}

function New-ColumnXml([hashtable] $Desired)
{
    if (-not $Desired['Type'] -or $Desired.Name -notmatch '^\w+$')
    {
        throw 'A new column needs its Type, and a Name of letters, digits and _.'
    }
    $element = ConvertTo-XmlElement '<Field />'
    $element.SetAttribute('ID', ([guid] (Get-Either $Desired['Id'] ([guid]::NewGuid()))).ToString('B'))
    $element.SetAttribute('Type', $Desired.Type)
    foreach ($attribute in 'Name', 'StaticName', 'DisplayName')
    {
        $element.SetAttribute($attribute, $Desired.Name)
    }
    Set-ColumnXml $element $Desired @{}
    $element.get_OuterXml()
}

# A column that has the ID or name of a site column becomes a copy of it.
function Add-ListColumn($List, [hashtable] $Desired)
{
    Assert-NoRivalColumn $List.Fields $Desired
    $original = Find-Column $List.ParentWeb.AvailableFields -Name $Desired.Name
    if ($null -ne $original -and (-not $Desired['Id'] -or $original.Id -eq [guid] $Desired.Id))
    {
        $xml = $original.SchemaXmlWithResourceTokens
    }
    else
    {
        # An index is built by a later Update, not by the attribute.
        $settings = $Desired.Clone()
        $settings.Remove('Indexed')
        $xml = New-ColumnXml $settings
    }

    # Where content types are managed, each one names its own columns. Elsewhere the forms must show the new one.
    $options = 'AddFieldInternalNameHint, AddToDefaultContentType'
    if ($List.ContentTypesEnabled)
    {
        $options = 'AddFieldInternalNameHint, AddToNoContentType'
    }
    $List.Fields.AddFieldAsXml($xml, $false, [Microsoft.SharePoint.SPAddFieldOptions] $options)
}

function Update-Column($Field, [hashtable] $Changes)
{
    $rest = $Changes.Clone()

    # Through these properties SharePoint converts the items' values or refuses, and builds the index.
    if ($rest.ContainsKey('Type'))
    {
        $Field.TypeAsString = $rest.Type
        $Field.Update()
        $rest.Remove('Type')
    }
    if ($rest.ContainsKey('Indexed') -and $null -ne $Field.ParentList)
    {
        $Field.Indexed = $rest.Indexed
        $Field.Update()
        $rest.Remove('Indexed')
    }

    if ($rest.Count -gt 0)
    {
        $element = ConvertTo-XmlElement $Field.SchemaXmlWithResourceTokens
        Set-ColumnXml $element $rest (Read-ColumnState $Field)
        # This saves at once; Microsoft's reference says not to call Update after it.
        $Field.SchemaXml = $element.get_OuterXml()
    }
}

# Gives the copies only what the desired state names. SharePoint's own push-down would overwrite all their settings.
function Update-ColumnInLists($Field, $Site, [hashtable] $Desired)
{
    foreach ($usage in $Field.ListsFieldUsedIn())
    {
        $web = $Site.OpenWeb($usage.WebID)
        try
        {
            $copy = Find-Column $web.Lists[$usage.ListID].Fields -Id $Field.Id
            $state = ConvertTo-State 'SPListColumn' (Read-ColumnState $copy)
            $changes = @{}
            foreach ($name in Get-Difference 'SPListColumn' $state $Desired -Except 'Name', 'Id', 'Ensure')
            {
                $changes[$name] = $Desired[$name]
            }
            Update-Column $copy $changes
        }
        finally
        {
            $web.Dispose()
        }
    }
}

function Set-ColumnXml([System.Xml.XmlElement] $Element, [hashtable] $Values, [System.Collections.IDictionary] $Current)
{
    foreach ($name in $script:ColumnAttributes.Keys | Where-Object { $Values.ContainsKey($_) })
    {
        $text = [string] $Values[$name]
        if ($Values[$name] -is [bool])
        {
            $text = $text.ToUpperInvariant()
        }
        Set-XmlAttribute $Element $script:ColumnAttributes[$name] $text
    }

    if ($Values.ContainsKey('Attributes'))
    {
        foreach ($attribute in $Current['attributes'])
        {
            $Element.RemoveAttribute($attribute.Key)
        }
    }
    foreach ($attribute in (Get-Either $Values['Attributes'] $Values['AttributesToInclude']))
    {
        Set-XmlAttribute $Element $attribute.Key $attribute['Value']
    }

    if ($Values.ContainsKey('DefaultValue'))
    {
        Set-XmlChildren $Element 'Default' (Format-XmlElement 'Default' $Values.DefaultValue)
    }
    if ($Values.ContainsKey('Formula'))
    {
        Set-XmlChildren $Element 'Formula' (Format-XmlElement 'Formula' $Values.Formula)
    }
    if ($Values.ContainsKey('Choices'))
    {
        $choices = foreach ($choice in $Values.Choices) { "<CHOICE>$(ConvertTo-XmlText $choice)</CHOICE>" }
        Set-XmlChildren $Element 'CHOICES' "<CHOICES>$(-join $choices)</CHOICES>"
    }
    if ($Values.ContainsKey('InnerXml'))
    {
        Set-XmlChildren $Element '*[not(self::Default or self::Formula or self::CHOICES)]' $Values.InnerXml
    }
}

# SharePoint deletes no hidden or read-only column, so those marks go first, and come back if it still refuses.
function Remove-Column($Field)
{
    $before = $Field.SchemaXmlWithResourceTokens
    $isMarked = $Field.Hidden -or $Field.ReadOnlyField
    if ($isMarked)
    {
        Update-Column $Field @{ Hidden = $false; ReadOnly = $false }
    }
    try
    {
        $Field.Delete()
    }
    catch
    {
        if ($isMarked)
        {
            $Field.SchemaXml = $before
        }
        throw
    }
}
