# A feature's elements, read as revdsc reads them from a package, so that an installed feature compares with its .wsp.

function Read-DeclaredField($Element)
{
    $field = ConvertFrom-FieldXml $Element
    $field['declared'] = $true
    $field
}

function Read-DeclaredReceiver($Element)
{
    $class = Get-XmlText $Element 'Class'
    [ordered] @{
        type            = [string] [Microsoft.SharePoint.SPEventReceiverType] (Get-XmlText $Element 'Type')
        class           = if ($class) { $class } else { [string] (Get-XmlText $Element 'Url') }
        assembly        = Get-XmlText $Element 'Assembly'
        name            = Get-XmlText $Element 'Name'
        sequence        = ConvertTo-WholeNumber (Get-XmlText $Element 'SequenceNumber')
        synchronization = Get-KnownName (Get-XmlText $Element 'Synchronization') 'Default', 'Synchronous', 'Asynchronous'
    }
}

# A document stands as XML, as escaped text or in base64.
function Get-DeclaredDocument($Holder)
{
    foreach ($child in Get-XmlChildren $Holder) { return , $child }
    $text = $Holder.get_InnerText().Trim()
    if (-not $text) { return $null }
    if (-not $text.StartsWith('<'))
    {
        $bytes = [System.Convert]::FromBase64String($text)
        $encoding = if ($bytes[1] -eq 0 -or $bytes[0] -eq 0xFF) { [System.Text.Encoding]::Unicode } else { [System.Text.Encoding]::UTF8 }
        $text = $encoding.GetString($bytes).TrimStart([char] 0xFEFF)
    }
    ConvertTo-XmlElement $text
}

function Read-DeclaredDocuments($Parent)
{
    $shape = [ordered] @{ xmlDocuments = @(); receivers = @() }
    foreach ($holder in Get-XmlChildren $Parent 'XmlDocuments', 'XmlDocument')
    {
        $root = Get-DeclaredDocument $holder
        if ($null -eq $root) { continue }
        $namespace = Get-XmlGiven $holder 'NamespaceURI'
        if (-not $namespace) { $namespace = Get-NonEmpty $root.get_NamespaceURI() }
        if (Test-ReceiversNamespace $namespace)
        {
            foreach ($receiver in Get-XmlChildren $root 'Receiver') { $shape['receivers'] += Read-DeclaredReceiver $receiver }
        }
        else { $shape['xmlDocuments'] += [ordered] @{ namespace = $namespace; xml = Get-CamlText (, $root) } }
    }
    $shape
}

function Read-DeclaredFieldLink($Element)
{
    $default = Get-XmlChild $Element 'Default'
    [ordered] @{
        id           = Get-GuidText (Get-XmlAttribute $Element 'ID')
        name         = Get-XmlGiven $Element 'Name'
        displayName  = Get-XmlAttribute $Element 'DisplayName'
        required     = Get-XmlFlag $Element 'Required'
        hidden       = Get-XmlFlag $Element 'Hidden'
        readOnly     = Get-XmlFlag $Element 'ReadOnly'
        defaultValue = if ($null -ne $default) { $default.get_InnerText() } else { $null }
    }
}

function Read-DeclaredTypeBody($Element)
{
    $removed = @(foreach ($link in Get-XmlChildren $Element 'FieldRefs', 'RemoveFieldRef') { Get-GuidText (Get-XmlAttribute $link 'ID') })
    Merge-Shape ([ordered] @{
            name              = Get-XmlAttribute $Element 'Name'
            description       = Get-XmlAttribute $Element 'Description'
            group             = Get-XmlAttribute $Element 'Group'
            hidden            = Get-XmlFlag $Element 'Hidden'
            readOnly          = Get-XmlFlag $Element 'ReadOnly'
            sealed            = Get-XmlFlag $Element 'Sealed'
            documentTemplate  = Get-XmlGiven (Get-XmlChild $Element 'DocumentTemplate') 'TargetName'
            fieldLinks        = @(foreach ($link in Get-XmlChildren $Element 'FieldRefs', 'FieldRef') { Read-DeclaredFieldLink $link })
            removedFieldLinks = Get-NonEmpty $removed
            declared          = $true
        }) (Read-DeclaredDocuments $Element)
}

function Read-DeclaredContentType($Element)
{
    Merge-Shape ([ordered] @{
            id        = Get-XmlGiven $Element 'ID'
            inherits  = Get-XmlFlag $Element 'Inherits'
            overwrite = Get-XmlFlag $Element 'Overwrite'
        }) (Read-DeclaredTypeBody $Element)
}

function Read-DeclaredBinding($Element)
{
    [ordered] @{
        contentTypeId = Get-XmlGiven $Element 'ContentTypeId'
        listUrl       = Get-PlainPath (Get-XmlAttribute $Element 'ListUrl')
        rootWebOnly   = Get-XmlFlag $Element 'RootWebOnly'
    }
}

function Read-DeclaredReceivers($Element)
{
    $group = [ordered] @{
        listUrl        = Get-NonEmpty (Get-PlainPath (Get-XmlGiven $Element 'ListUrl'))
        listTemplateId = Get-XmlNumber $Element 'ListTemplateId'
        rootWebOnly    = Get-XmlFlag $Element 'RootWebOnly'
        receivers      = @(foreach ($receiver in Get-XmlChildren $Element 'Receiver') { Read-DeclaredReceiver $receiver })
    }
    # A dump has no place for the receivers of a whole site collection.
    if ((Get-XmlGiven $Element 'Scope') -ne 'Site' -or $group['listUrl'] -or $null -ne $group['listTemplateId']) { $group }
}

function Read-FeatureElements([object[]] $Elements, [hashtable] $Folder)
{
    $shape = [ordered] @{}
    foreach ($element in $Elements)
    {
        $kind, $item = switch ($element.get_LocalName())
        {
            'Field' { 'fields'; Read-DeclaredField $element }
            'ContentType' { 'contentTypes'; Read-DeclaredContentType $element }
            'ListTemplate' { 'listTemplates'; Read-DeclaredListTemplate $element $Folder }
            'ListInstance' { 'listInstances'; Read-DeclaredList $element $Folder }
            'ContentTypeBinding' { 'contentTypeBindings'; Read-DeclaredBinding $element }
            'Receivers' { 'receivers'; Read-DeclaredReceivers $element }
            'Module' { 'modules'; Read-DeclaredModule $element $Folder }
        }
        if ($null -ne $item) { $shape[$kind] += , $item }
    }
    $shape
}
