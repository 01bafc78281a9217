# A content type's XML documents. A document set keeps its settings in four of them, which are shown as properties.

$script:SetNamespace = 'http://schemas.microsoft.com/office/documentsets/'

# By the name of the property, which is also that of the root: the usual prefix, and the attributes of each child.
$script:SetDocuments = @{
    AllowedContentTypes = @{ Prefix = 'act'; Attributes = @('id') }
    SharedFields        = @{ Prefix = 'sf'; Attributes = @('id') }
    WelcomePageFields   = @{ Prefix = 'wpf'; Attributes = @('id') }
    DefaultDocuments    = @{ Prefix = 'dd'; Attributes = @('name', 'idContentType') }
}

# An element's attributes by their names in any case, without the namespace declarations.
function Get-PlainAttributes([System.Xml.XmlElement] $Element)
{
    $values = @{}
    foreach ($attribute in $Element.get_Attributes() | Where-Object { $_.Name -notmatch '^xmlns(:|$)' })
    {
        $values[$attribute.Name] = $attribute.Value
    }
    $values
}

# The properties that a document set's document stands for. Nothing for another document, or one that says more.
function ConvertFrom-SetDocument([System.Xml.XmlElement] $Root)
{
    $name = $script:SetDocuments.Keys | Where-Object { $Root.get_NamespaceURI() -ceq $script:SetNamespace + $_.ToLowerInvariant() }
    $settings = Get-PlainAttributes $Root
    if (-not $name -or ($settings.Keys | Where-Object { $_ -notin 'LastModified', 'AddSetName' }))
    {
        return
    }

    $entries = @()
    foreach ($child in $Root.SelectNodes('*'))
    {
        $values = Get-PlainAttributes $child
        $further = $values.Keys | Where-Object { $_ -notin $script:SetDocuments[$name].Attributes }
        if ("$($child.get_LocalName())s" -ne $name -or $further -or $null -ne $child.SelectSingleNode('*'))
        {
            return
        }
        if ($name -eq 'DefaultDocuments')
        {
            $entries += @{ Name = [string] $values['name']; ContentTypeId = [string] $values['idContentType'] }
        }
        else
        {
            $entries += [string] $values['id']
        }
    }

    $properties = @{ $name = $entries }
    if ($name -eq 'DefaultDocuments' -and $settings['AddSetName'])
    {
        $properties['AddSetName'] = $settings['AddSetName'] -eq 'true'
    }
    $properties
}

# Moves a document set's settings out of a record's xmlDocuments.
function Split-XmlDocuments([System.Collections.IDictionary] $Record)
{
    $Record['xmlDocuments'] = @(foreach ($document in $Record['xmlDocuments'])
        {
            $properties = ConvertFrom-SetDocument (ConvertTo-XmlElement $document['xml'])
            if ($null -eq $properties)
            {
                ConvertTo-State 'SPContentXmlDocument' $document
            }
            else
            {
                Set-Member $Record $properties @($properties.Keys)
            }
        })
}

function Assert-XmlDocuments([hashtable] $Desired)
{
    foreach ($document in (Get-Either $Desired['XmlDocuments'] $Desired['XmlDocumentsToInclude']))
    {
        Assert-Xml $document 'Xml'
        $root = ConvertTo-XmlElement $document['Xml']
        if (-not $document.Namespace -or $root.get_NamespaceURI() -cne $document.Namespace)
        {
            throw "SharePoint files an XML document under the namespace of its root; give the root xmlns=""$($document.Namespace)""."
        }
        if (ConvertFrom-SetDocument $root)
        {
            throw "The XML document $($document.Namespace) is set through AllowedContentTypes, SharedFields, WelcomePageFields or DefaultDocuments."
        }
    }
}

function Set-XmlDocument($ContentType, [string] $Xml)
{
    $root = ConvertTo-XmlElement $Xml
    if ($ContentType.XmlDocuments[$root.get_NamespaceURI()])
    {
        $ContentType.XmlDocuments.Delete($root.get_NamespaceURI())
    }
    $ContentType.XmlDocuments.Add($root.get_OwnerDocument())
}

function Update-XmlDocuments($ContentType, [hashtable] $Changes)
{
    $wanted = Get-Either $Changes['XmlDocuments'] $Changes['XmlDocumentsToInclude']
    if ($null -eq $wanted)
    {
        return
    }
    $current = (ConvertTo-ContentTypeState (Read-ContentType $ContentType))['xmlDocuments']
    foreach ($document in $current)
    {
        if ($Changes.ContainsKey('XmlDocuments') -and -not (Select-Member 'SPContentXmlDocument' $wanted $document))
        {
            $ContentType.XmlDocuments.Delete($document.Namespace)
        }
    }
    foreach ($document in Get-Unmet $script:Roles['SPContentType']['XmlDocuments'] $current $wanted)
    {
        Set-XmlDocument $ContentType $document.Xml
    }
}

function Update-DocumentSet($ContentType, [hashtable] $Changes)
{
    foreach ($name in $script:SetDocuments.Keys)
    {
        $setsNaming = $name -eq 'DefaultDocuments' -and $Changes.ContainsKey('AddSetName')
        if (-not $Changes.ContainsKey($name) -and -not $setsNaming)
        {
            continue
        }

        $namespace = $script:SetNamespace + $name.ToLowerInvariant()
        $xml = $ContentType.XmlDocuments[$namespace]
        if (-not $xml)
        {
            # SharePoint fails on such a document without LastModified, so a new one gets the earliest time there is.
            $prefix = $script:SetDocuments[$name].Prefix
            $xml = "<${prefix}:$name xmlns:$prefix=""$namespace"" LastModified=""01/01/0001 00:00:01"" />"
        }
        $root = ConvertTo-XmlElement $xml
        if ($Changes.ContainsKey($name))
        {
            Set-XmlChildren $root '*' (-join @(foreach ($entry in $Changes[$name]) { Format-SetEntry $name $entry }))
        }
        if ($setsNaming)
        {
            Set-XmlAttribute $root 'AddSetName' $Changes.AddSetName
        }
        Set-XmlDocument $ContentType $root.get_OuterXml()
    }
}

function Format-SetEntry([string] $Name, $Entry)
{
    if ($Name -eq 'DefaultDocuments')
    {
        return "<DefaultDocument name=""$(ConvertTo-XmlText $Entry.Name)"" idContentType=""$(ConvertTo-XmlText $Entry['ContentTypeId'])"" />"
    }
    "<$($Name.TrimEnd('s')) id=""$(ConvertTo-XmlText $Entry)"" />"
}
