# Data connection files (.udcx). A file is edited in place, so all that the desired state does not name stays, passwords too.

$script:UdcNamespace = 'http://schemas.microsoft.com/office/infopath/2006/udc'
# What stands for a password, with any quotes around it. Earlier releases wrote the asterisks.
$script:Marker = [regex] '"\(withheld\)"|''\(withheld\)''|\{\(withheld\)\}|\(withheld\)|\*{8}'

# For each property: its field in what Read-Connection gives, and its place in the file. They stand in the file's order.
$script:ConnectionProperties = [ordered] @{
    Name              = 'name', 'Name'
    Description       = 'description', 'Description'
    Type              = 'type', 'Type/@Type'
    SubType           = 'subType', 'Type/SubType/@Type'
    Purpose           = 'purpose', 'ConnectionInfo/@Purpose'
    AltDataSource     = 'altDataSource', 'ConnectionInfo/@AltDataSource'
    WsdlUrl           = 'wsdlUrl', 'ConnectionInfo/WsdlUrl'
    ListId            = 'select.listId', 'ConnectionInfo/SelectCommand/ListId'
    ListWebUrl        = 'select.webUrl', 'ConnectionInfo/SelectCommand/WebUrl'
    ConnectionString  = 'select.connectionString', 'ConnectionInfo/SelectCommand/ConnectionString'
    SelectServiceUrl  = 'select.serviceUrl', 'ConnectionInfo/SelectCommand/ServiceUrl'
    SelectUsesProxy   = 'select.useFormsServiceProxy', 'ConnectionInfo/SelectCommand/ServiceUrl/@UseFormsServiceProxy'
    SelectSoapAction  = 'select.soapAction', 'ConnectionInfo/SelectCommand/SoapAction'
    Query             = 'select.query', 'ConnectionInfo/SelectCommand/Query'
    UpdateServiceUrl  = 'update.serviceUrl', 'ConnectionInfo/UpdateCommand/ServiceUrl'
    UpdateUsesProxy   = 'update.useFormsServiceProxy', 'ConnectionInfo/UpdateCommand/ServiceUrl/@UseFormsServiceProxy'
    UpdateSoapAction  = 'update.soapAction', 'ConnectionInfo/UpdateCommand/SoapAction'
    Submit            = 'update.submit', 'ConnectionInfo/UpdateCommand/Submit'
    FileName          = 'update.fileName', 'ConnectionInfo/UpdateCommand/FileName'
    FolderName        = 'update.folderName', 'ConnectionInfo/UpdateCommand/FolderName'
    AllowOverwrite    = 'update.allowOverwrite', 'ConnectionInfo/UpdateCommand/FolderName/@AllowOverwrite'
    CredentialType    = 'explicit.credentialType', 'ConnectionInfo/Authentication/UseExplicit/@CredentialType'
    UserId            = 'explicit.userId', 'ConnectionInfo/Authentication/UseExplicit/UserId'
    Password          = 'explicit.password', 'ConnectionInfo/Authentication/UseExplicit/Password'
    SsoAppId          = 'sso.appId', 'ConnectionInfo/Authentication/SSO/@AppId'
    SsoCredentialType = 'sso.credentialType', 'ConnectionInfo/Authentication/SSO/@CredentialType'
}

$script:EmptyConnection = @"
<?xml version="1.0" encoding="UTF-8"?>
<?MicrosoftWindowsSharePointServices ContentTypeID="0x010100B4CBD48E029A4ad8B62CB0E41868F2B0"?>
<udc:DataSource MajorVersion="2" MinorVersion="0" xmlns:udc="$script:UdcNamespace">
  <udc:Type MajorVersion="2" MinorVersion="0" />
</udc:DataSource>
"@

$script:Resources['SPDataConnectionFile'] = @{
    Find   = { param ($Desired) Find-File $Desired.Url }
    Read   = { param ($File) ConvertTo-ConnectionState (Add-FileUrl $File (Read-Connection $File.Web $File)) }
    # A password is never read, so one that is written into the desired state is hidden there too.
    Test   = {
        param ($File, $State, $Desired)
        $hidden = $Desired.Clone()
        foreach ($name in 'WsdlUrl', 'ListWebUrl', 'SelectServiceUrl', 'Query', 'UpdateServiceUrl', 'Submit', 'FolderName')
        {
            $hidden[$name] = Hide-SecretInUrl $Desired[$name]
        }
        $hidden['ConnectionString'] = Hide-SecretInConnectionString $Desired['ConnectionString']
        Get-Difference 'SPDataConnectionFile' $State (ConvertTo-State 'SPDataConnectionFile' $hidden)
    }
    Create = { param ($Desired) Save-FileAt $Desired.Url (Edit-Connection $script:EmptyConnection $Desired $Desired) }
    Update = {
        param ($File, $Changes, $Desired)
        Save-File $File.Web $File.ServerRelativeUrl (Edit-Connection (Get-FileBytes $File) $Changes $Desired)
    }
    Remove = { param ($File) Remove-File $File }
}

function ConvertTo-ConnectionState([System.Collections.IDictionary] $Record)
{
    $state = @{ Url = $Record['url'] }
    foreach ($name in $script:ConnectionProperties.Keys)
    {
        $value = $Record
        foreach ($step in $script:ConnectionProperties[$name][0].Split('.'))
        {
            $value = if ($null -ne $value) { $value[$step] }
        }
        $state[$name] = $value
    }
    if ($state.SsoAppId)
    {
        $state['Authentication'] = 'SSO'
    }
    elseif ($state.UserId -or $state.Password)
    {
        $state['Authentication'] = 'UseExplicit'
    }
    $state
}

# The bytes of the file with the changes made.
function Edit-Connection($Content, [hashtable] $Changes, [hashtable] $Desired)
{
    $root = ConvertTo-XmlElement $Content
    $values = $Changes.Clone()
    # Whether the password differs cannot be told, so it is written with any change.
    if ($Desired['Password'])
    {
        $values['Password'] = $Desired.Password.GetNetworkCredential().Password
    }

    foreach ($name in $script:ConnectionProperties.Keys | Where-Object { $values.ContainsKey($_) })
    {
        $text = [string] $values[$name]
        if ($values[$name] -is [bool])
        {
            $text = if ($name -eq 'AllowOverwrite') { [int] $values[$name] } else { $text.ToLowerInvariant() }
        }
        elseif ($name -ne 'Password' -and $script:Marker.IsMatch($text))
        {
            if ($name -ne 'ConnectionString' -or -not $Desired['ConnectionPassword'])
            {
                throw "$name has $($script:Marker.Match($text).Value) in place of a password. Give ConnectionPassword for a connection string, or the whole URL."
            }
            $text = $script:Marker.Split($text) -join (Format-ConnectionValue $Desired.ConnectionPassword.GetNetworkCredential().Password)
        }
        Set-ConnectionValue $root $script:ConnectionProperties[$name][1] $text
    }

    $stream = [System.IO.MemoryStream]::new()
    $root.get_OwnerDocument().Save($stream)
    , $stream.ToArray()
}

function Format-ConnectionValue([string] $Value)
{
    if ($Value -match '[;"''{]|^\s|\s$')
    {
        return '"' + $Value.Replace('"', '""') + '"'
    }
    $Value
}

function Set-ConnectionValue([System.Xml.XmlElement] $Root, [string] $Path, [string] $Text)
{
    $element = $Root
    foreach ($step in $Path.Split('/'))
    {
        if ($step.StartsWith('@'))
        {
            Set-XmlAttribute $element $step.Substring(1) $Text
            return
        }
        $child = Get-XmlChild $element $step
        if ($null -eq $child)
        {
            $child = Add-ConnectionElement $element $step
        }
        $element = $child
    }
    $element.set_InnerText($Text)
}

# The order of the elements counts, and Authentication must be the last.
function Add-ConnectionElement([System.Xml.XmlElement] $Parent, [string] $Name)
{
    $steps = "$($Parent.get_LocalName())/(\w+)"
    $order = @($script:ConnectionProperties.Values | ForEach-Object { if ("DataSource/$($_[1])" -match $steps) { $Matches[1] } })
    $next = Get-XmlChildren $Parent | Where-Object { $order.IndexOf($_.get_LocalName()) -gt $order.IndexOf($Name) } | Select-Object -First 1
    $child = $Parent.get_OwnerDocument().CreateElement($Parent.get_Prefix(), $Name, $script:UdcNamespace)
    if ($Name -eq 'SubType')
    {
        $child.SetAttribute('MajorVersion', '0')
        $child.SetAttribute('MinorVersion', '0')
    }
    , $Parent.InsertBefore($child, $next)
}
