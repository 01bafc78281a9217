# What a ListTemplate and the List of its schema can both set.
function Read-DeclaredListSettings($Element)
{
    $shape = [ordered] @{
        onQuickLaunch        = Get-XmlFlag $Element 'OnQuickLaunch'
        hidden               = Get-XmlFlag $Element 'HiddenList'
        enableVersioning     = Get-XmlFlag $Element 'VersioningEnabled'
        enableMinorVersions  = Get-XmlFlag $Element 'EnableMinorVersions'
        majorVersionLimit    = Get-XmlNumber $Element 'MajorVersionLimit'
        forceCheckout        = Get-XmlFlag $Element 'ForceCheckout'
        enableFolderCreation = Get-XmlFlag $Element 'FolderCreation'
        contentTypesEnabled  = Get-XmlFlag $Element 'EnableContentTypes'
    }
    foreach ($name in 'ModeratedList', 'EnableModeration', 'ModerationType')
    {
        if ($null -eq $shape['enableModeration']) { $shape['enableModeration'] = Get-XmlFlag $Element $name }
    }
    $noAttachments = Get-XmlFlag $Element 'DisableAttachments'
    if ($null -ne $noAttachments) { $shape['enableAttachments'] = -not $noAttachments }
    if ([string] (Get-XmlGiven $Element 'SecurityBits') -match '^([0-9])([0-9])$')
    {
        $shape['readSecurity'] = [int] $Matches[1]
        $shape['writeSecurity'] = [int] $Matches[2]
    }
    $shape
}

function Read-DeclaredRows($Parent)
{
    Get-NonEmpty @(foreach ($row in Get-XmlChildren $Parent 'Data', 'Rows', 'Row')
        {
            $values = New-Bag
            foreach ($field in Get-XmlChildren $row 'Field') { $values[[string] (Get-XmlAttribute $field 'Name')] = $field.get_InnerText() }
            Read-PropertyBag $values
        })
}

function Read-DeclaredViewBody($Element)
{
    $shape = [ordered] @{}
    if ($null -ne (Get-XmlChild $Element 'ViewFields'))
    {
        $shape['fields'] = @(foreach ($column in Get-XmlChildren $Element 'ViewFields', 'FieldRef') { Get-XmlAttribute $column 'Name' })
    }
    $query = Get-XmlChild $Element 'Query'
    $toolbar = Get-XmlChild $Element 'Toolbar'
    $toolbarName = Get-ToolbarName (Get-XmlGiven $toolbar 'Type')
    Merge-Shape $shape ([ordered] @{
            query      = if ($null -ne $query) { Get-CamlText @(Get-XmlChildren $query) } else { $null }
            rowLimit   = ConvertTo-WholeNumber (Get-XmlText $Element 'RowLimit')
            paged      = Get-XmlFlag (Get-XmlChild $Element 'RowLimit') 'Paged'
            scope      = Get-KnownName (Get-XmlGiven $Element 'Scope') 'Default', 'Recursive', 'RecursiveAll', 'FilesOnly'
            toolbar    = $toolbarName
            toolbarXml = if ($toolbarName -eq 'Freeform') { Get-NonEmpty (Get-CamlText @(Get-XmlChildren $toolbar)) } else { $null }
        })
}

function Read-DeclaredView($Element)
{
    if (-not (Get-XmlGiven $Element 'DisplayName')) { return }
    Merge-Shape ([ordered] @{
            title      = Get-XmlAttribute $Element 'DisplayName'
            url        = Get-NonEmpty (Get-PlainPath (Get-XmlGiven $Element 'Url'))
            type       = Get-XmlGiven $Element 'Type'
            baseViewId = Get-XmlNumber $Element 'BaseViewID'
            default    = Get-XmlFlag $Element 'DefaultView'
            hidden     = Get-XmlFlag $Element 'Hidden'
        }) (Read-DeclaredViewBody $Element)
}

# The ID is that of the site's type, except for the type that Visual Studio makes up for a list.
function Read-DeclaredListContentType($Element)
{
    $id = Get-XmlGiven $Element 'ID'
    if ($Element.get_LocalName() -eq 'ContentTypeRef') { return [ordered] @{ parentId = $id; declared = $true } }
    $shape = Read-DeclaredTypeBody $Element
    if ($shape['name'] -ceq 'ListFieldsContentType') { $shape['id'] = $id } else { $shape['parentId'] = $id }
    $shape
}

# A schema.xml. It is read from the disk, so its resource tokens stay as they are.
function Read-ListSchema([hashtable] $Folder, [string] $Path)
{
    $file = Find-FeatureFile $Folder $Path
    if (-not $file) { return $null }
    $root = ConvertTo-XmlElement ([System.IO.File]::ReadAllBytes($file))
    $metadata = Get-XmlChild $root 'MetaData'
    $receivers = (Read-DeclaredDocuments $metadata)['receivers']
    foreach ($receiver in Get-XmlChildren $metadata 'Receivers', 'Receiver') { $receivers += Read-DeclaredReceiver $receiver }
    Merge-Shape (Read-DeclaredListSettings $root) ([ordered] @{
            title        = Get-XmlAttribute $root 'Title'
            description  = Get-XmlAttribute $root 'Description'
            contentTypes = @(foreach ($type in Get-XmlChildren $metadata 'ContentTypes', '*') { Read-DeclaredListContentType $type })
            fields       = @(foreach ($field in Get-XmlChildren $metadata 'Fields', 'Field') { Read-DeclaredField $field })
            views        = @(foreach ($view in Get-XmlChildren $metadata 'Views', 'View') { Read-DeclaredView $view })
            receivers    = Get-NonEmpty $receivers
            rows         = Read-DeclaredRows $root
        })
}

function Read-DeclaredListTemplate($Element, [hashtable] $Folder)
{
    $name = Get-XmlAttribute $Element 'Name'
    $schema = Read-ListSchema $Folder "$name/schema.xml"
    [ordered] @{
        name         = $name
        type         = Get-XmlNumber $Element 'Type'
        baseType     = Get-XmlNumber $Element 'BaseType'
        displayName  = Get-XmlAttribute $Element 'DisplayName'
        description  = Get-XmlAttribute $Element 'Description'
        securityBits = Get-XmlAttribute $Element 'SecurityBits'
        hidden       = Get-XmlFlag $Element 'Hidden'
        schema       = if ($null -ne $schema) { Merge-Shape (Read-DeclaredListSettings $Element) $schema } else { $null }
    }
}

function Read-DeclaredList($Element, [hashtable] $Folder)
{
    $shape = [ordered] @{ url = Get-PlainPath (Get-XmlAttribute $Element 'Url') }
    $customSchema = Get-NonEmpty (Get-PlainPath (Get-XmlGiven $Element 'CustomSchema'))
    $schema = if ($customSchema) { Read-ListSchema $Folder $customSchema } else { $null }
    if ($null -ne $schema) { $shape = Merge-Shape $shape $schema }
    $feature = [string] (Get-GuidText (Get-XmlGiven $Element 'FeatureId'))
    Merge-Shape $shape ([ordered] @{
            title             = Get-XmlAttribute $Element 'Title'
            description       = Get-XmlAttribute $Element 'Description'
            templateType      = Get-XmlNumber $Element 'TemplateType'
            templateFeatureId = if ($feature -match '[^0-]') { $feature } else { $null }
            hidden            = Get-XmlFlag $Element 'Hidden'
            onQuickLaunch     = Get-XmlFlag $Element 'OnQuickLaunch'
            enableVersioning  = Get-XmlFlag $Element 'VersioningEnabled'
            rows              = Read-DeclaredRows $Element
            rootWebOnly       = Get-XmlFlag $Element 'RootWebOnly'
            customSchema      = $customSchema
            declared          = $true
        })
}
