function Read-Receiver($Definition)
{
    $class = $Definition.get_Class()
    [ordered] @{
        type            = [string] $Definition.get_Type()
        class           = if ($class) { $class } else { [string] $Definition.get_Url() }
        assembly        = Get-NonEmpty $Definition.get_Assembly()
        name            = [string] $Definition.get_Name()
        sequence        = $Definition.get_SequenceNumber()
        synchronization = [string] $Definition.get_Synchronization()
    }
}

function Read-FieldLink($Link)
{
    $shape = [ordered] @{
        id          = [string] $Link.get_Id()
        name        = Get-NonEmpty $Link.get_Name()
        displayName = Get-NonEmpty $Link.get_DisplayName()
        required    = $Link.get_Required()
        hidden      = $Link.get_Hidden()
        readOnly    = $Link.get_ReadOnly()
    }
    # No property has a link's default value.
    $xml = $Link.get_SchemaXml()
    if ($xml -like '*<Default*')
    {
        $default = Get-XmlChild (ConvertTo-XmlElement $xml) 'Default'
        if ($null -ne $default) { $shape['defaultValue'] = $default.get_InnerText() }
    }
    $shape
}

# SharePoint keeps a content type's receivers in the XML document of this namespace.
function Test-ReceiversNamespace([string] $Namespace)
{
    $Namespace -ceq 'http://schemas.microsoft.com/sharepoint/events'
}

function Read-ContentType($Type)
{
    $shape = Merge-Shape ([ordered] @{ id = [string] $Type.get_Id() }) (Read-Members $Type 'Name', 'Hidden', 'ReadOnly', 'Sealed')
    $shape['group'] = [string] $Type.get_Group()
    $shape['description'] = [string] $Type.get_Description()
    $shape['documentTemplate'] = [string] $Type.get_DocumentTemplate()
    $shape['fieldLinks'] = @(foreach ($link in $Type.get_FieldLinks()) { Read-FieldLink $link })
    $shape['xmlDocuments'] = @(foreach ($xml in $Type.get_XmlDocuments())
        {
            $namespace = (ConvertTo-XmlElement ([string] $xml)).get_NamespaceURI()
            if (-not (Test-ReceiversNamespace $namespace)) { [ordered] @{ namespace = $namespace; xml = [string] $xml } }
        })
    $shape['receivers'] = @(foreach ($receiver in $Type.get_EventReceivers()) { Read-Receiver $receiver })
    $shape
}

function Read-ListContentType($Type)
{
    $shape = Read-ContentType $Type
    $shape['parentId'] = [string] $Type.get_Id().get_Parent()
    $shape
}
