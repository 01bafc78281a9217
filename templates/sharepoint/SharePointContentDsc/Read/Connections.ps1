# InfoPath writes every command into every file, blank where it is not used.
function Get-UnlessBlank([System.Collections.IDictionary] $Shape)
{
    Get-NonEmpty (Merge-Shape ([ordered] @{}) $Shape)
}

function Read-ConnectionService($Command)
{
    $url = Get-XmlText $Command 'ServiceUrl'
    [ordered] @{
        serviceUrl           = Hide-SecretInUrl $url
        useFormsServiceProxy = if ($url) { Get-XmlFlag (Get-XmlChild $Command 'ServiceUrl') 'UseFormsServiceProxy' } else { $null }
        soapAction           = Get-XmlText $Command 'SoapAction'
    }
}

function Read-SelectCommand($Command)
{
    Get-UnlessBlank (Merge-Shape (Read-ConnectionService $Command) ([ordered] @{
                listId           = Get-XmlText $Command 'ListId'
                webUrl           = Hide-SecretInUrl (Get-XmlText $Command 'WebUrl')
                connectionString = Hide-SecretInConnectionString (Get-XmlText $Command 'ConnectionString')
                query            = Hide-SecretInUrl (Get-XmlText $Command 'Query')
            }))
}

function Read-UpdateCommand($Command)
{
    $fileName = Get-XmlText $Command 'FileName'
    $folder = Get-XmlText $Command 'FolderName'
    Get-UnlessBlank (Merge-Shape (Read-ConnectionService $Command) ([ordered] @{
                submit         = Hide-SecretInUrl (Get-XmlText $Command 'Submit')
                fileName       = if ($fileName -cne 'Specify a filename or formula') { $fileName } else { $null }
                folderName     = Hide-SecretInUrl $folder
                allowOverwrite = if ($folder) { Get-XmlFlag (Get-XmlChild $Command 'FolderName') 'AllowOverwrite' } else { $null }
            }))
}

# A setting stands as an attribute or as a child.
function Get-SignInSetting($Element, [string] $Name)
{
    $value = Get-XmlGiven $Element $Name
    if ($value) { $value } else { Get-XmlText $Element $Name }
}

function Read-ConnectionLayout($Root, $Info)
{
    $layout = [ordered] @{}
    $major = Get-XmlGiven $Root 'MajorVersion'
    if ($major) { $layout['version'] = "$major.$([long] (Get-XmlNumber $Root 'MinorVersion'))" }
    foreach ($instruction in $Root.get_OwnerDocument().SelectNodes('/processing-instruction("MicrosoftWindowsSharePointServices")'))
    {
        if ($instruction.get_Value() -match 'ContentTypeID\s*=\s*["''](\w*)') { $layout['contentTypeId'] = $Matches[1] }
    }
    if ($null -ne (Get-XmlChild $Info 'Authentication'))
    {
        $layout['authenticationLast'] = @(Get-XmlChildren $Info)[-1].get_LocalName() -eq 'Authentication'
    }
    $layout
}

function Read-Connection($Web, $File)
{
    $bytes = Get-FileBytes $File
    # The parser's own message quotes the file, which may hold a password.
    try { $root = ConvertTo-XmlElement $bytes }
    catch { throw 'It is not well-formed XML.' }
    if ($root.get_LocalName() -ne 'DataSource') { throw 'Its root element is not DataSource.' }

    $type = Get-XmlChild $root 'Type'
    $info = Get-XmlChild $root 'ConnectionInfo'
    $authentication = Get-XmlChild $info 'Authentication'
    $sso = Get-XmlChild $authentication 'SSO'
    $explicit = Get-XmlChild $authentication 'UseExplicit'
    [ordered] @{
        url           = $File.get_Url()
        name          = Get-XmlText $root 'Name'
        description   = Get-XmlText $root 'Description'
        type          = [string] (Get-XmlGiven $type 'Type')
        subType       = Get-XmlGiven (Get-XmlChild $type 'SubType') 'Type'
        purpose       = [string] (Get-XmlGiven $info 'Purpose')
        altDataSource = Get-XmlGiven $info 'AltDataSource'
        wsdlUrl       = Hide-SecretInUrl (Get-XmlText $info 'WsdlUrl')
        select        = Read-SelectCommand (Get-XmlChild $info 'SelectCommand')
        update        = Read-UpdateCommand (Get-XmlChild $info 'UpdateCommand')
        sso           = Get-UnlessBlank ([ordered] @{
                appId          = Get-SignInSetting $sso 'AppId'
                credentialType = Get-SignInSetting $sso 'CredentialType'
            })
        explicit      = Get-UnlessBlank ([ordered] @{
                credentialType = Get-SignInSetting $explicit 'CredentialType'
                userId         = Get-SignInSetting $explicit 'UserId'
                password       = if (Get-SignInSetting $explicit 'Password') { '********' } else { $null }
            })
        layout        = Read-ConnectionLayout $root $info
    }
}
