function Get-FirstGiven([object[]] $Values)
{
    foreach ($value in $Values)
    {
        if ($value) { return $value }
    }
    $null
}

# The title and class in a web part's definition, which comes in two versions.
function Read-WebPartIdentity([string] $Xml)
{
    try { $root = ConvertTo-XmlElement $Xml }
    catch { return @{} }
    $titles = @(Get-XmlText $root 'Title')
    foreach ($property in $root.GetElementsByTagName('property', '*'))
    {
        if ((Get-XmlAttribute $property 'name') -ceq 'Title') { $titles += $property.get_InnerText().Trim() }
    }
    $types = @(Get-XmlText $root 'TypeName')
    foreach ($type in $root.GetElementsByTagName('type', '*')) { $types += ([string] (Get-XmlGiven $type 'name')).Split(',')[0] }
    @{ Title = Get-FirstGiven $titles; Type = Get-FirstGiven $types }
}

function Read-DeclaredWebPart($Element)
{
    $isView = $Element.get_LocalName() -eq 'View'
    $xml = (-join @(foreach ($node in $Element.SelectNodes('text()')) { $node.get_Value() })).Trim()
    if (-not $xml -and -not $isView) { $xml = Get-CamlText @(Get-XmlChildren $Element) }
    $identity = Read-WebPartIdentity $xml
    $list = if ($isView) { Get-PlainPath (Get-XmlAttribute $Element 'List') } else { '' }
    $names = $identity['Title'], (Get-XmlGiven $Element 'DisplayName'), $list.Split('/')[-1], ([string] $identity['Type']).Split('.')[-1], 'Untitled'
    $shape = [ordered] @{
        title = Get-FirstGiven $names
        type  = $identity['Type']
        zone  = Get-XmlGiven $Element 'WebPartZoneID'
        order = Get-XmlNumber $Element 'WebPartOrder'
    }
    if (-not $isView) { return Merge-Shape $shape @{ xml = Hide-SecretInXml $xml } }
    Merge-Shape $shape ([ordered] @{
            list       = $list
            baseViewId = Get-XmlNumber $Element 'BaseViewID'
            view       = Get-NonEmpty (Read-DeclaredViewBody $Element)
        })
}

function Read-DeclaredFile($Element, $Module, [hashtable] $Folder)
{
    $source = Get-FirstGiven (Get-XmlGiven $Element 'Path'), (Get-XmlAttribute $Element 'Url')
    # Under a SetupPath the file lies outside the feature's folder.
    $path = if (Get-XmlGiven $Module 'SetupPath') { $null } else { Get-PlainPath "$(Get-XmlGiven $Module 'Path')/$source" }
    $file = if ($path) { Find-FeatureFile $Folder $path } else { $null }
    $properties = New-Bag
    foreach ($property in Get-XmlChildren $Element 'Property')
    {
        $value = Get-XmlAttribute $property 'Value'
        $properties[[string] (Get-XmlAttribute $property 'Name')] = if ($null -ne $value) { $value } else { $property.get_InnerText() }
    }
    [ordered] @{
        url                   = Get-PlainPath (Get-FirstGiven (Get-XmlGiven $Element 'Name'), (Get-XmlGiven $Element 'Url'), $source)
        path                  = $path
        type                  = Get-KnownName (Get-XmlGiven $Element 'Type') 'Ghostable', 'GhostableInLibrary'
        ignoreIfAlreadyExists = Get-XmlFlag $Element 'IgnoreIfAlreadyExists'
        replaceContent        = Get-XmlFlag $Element 'ReplaceContent'
        sha256                = if ($file) { Get-Sha256 ([System.IO.File]::ReadAllBytes($file)) } else { $null }
        properties            = Get-NonEmpty (Read-PropertyBag $properties)
        webParts              = Get-NonEmpty @(foreach ($child in Get-XmlChildren $Element)
            {
                if ($child.get_LocalName() -in 'AllUsersWebPart', 'View') { Read-DeclaredWebPart $child }
            })
        navBarPages           = Get-NonEmpty @(foreach ($page in Get-XmlChildren $Element 'NavBarPage')
            {
                [ordered] @{ name = Get-XmlAttribute $page 'Name'; id = Get-XmlGiven $page 'ID'; position = Get-XmlGiven $page 'Position' }
            })
    }
}

function Read-DeclaredModule($Element, [hashtable] $Folder)
{
    [ordered] @{
        name        = Get-XmlGiven $Element 'Name'
        url         = Get-NonEmpty (Get-PlainPath (Get-XmlGiven $Element 'Url'))
        rootWebOnly = Get-XmlFlag $Element 'RootWebOnly'
        files       = @(foreach ($file in Get-XmlChildren $Element 'File') { Read-DeclaredFile $file $Element $Folder })
    }
}
