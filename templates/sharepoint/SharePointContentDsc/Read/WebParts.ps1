function Export-WebPartXml($Manager, $Part)
{
    $text = [System.IO.StringWriter]::new()
    $writer = [System.Xml.XmlWriter]::Create($text, [System.Xml.XmlWriterSettings] @{ OmitXmlDeclaration = $true })
    try { $Manager.ExportWebPart($Part, $writer) }
    finally { $writer.Dispose() }
    Hide-SecretInXml $text.ToString()
}

# The list of this web that a list view web part shows. Any other web part has none.
function Get-WebPartList($Web, $Part)
{
    if (-not $Part.PSObject.Properties['ViewGuid'] -or -not $Part.PSObject.Properties['ListId']) { return $null }
    $id = $Part.get_ListId()
    foreach ($list in $Web.get_Lists())
    {
        if ($list.get_ID() -eq $id) { return $list }
    }
    $null
}

function Read-WebPart($Web, $File, $Manager, $Part)
{
    if ($Part.GetType().Name -eq 'ErrorWebPart') { throw "A web part on $($File.get_Url()) cannot be loaded here." }
    $shape = [ordered] @{
        page  = $File.get_Url()
        title = [string] $Part.get_Title()
        type  = $Part.GetType().FullName
        zone  = Get-NonEmpty $Manager.GetZoneID($Part)
        order = [math]::Max(0, $Part.get_ZoneIndex())
    }
    $list = Get-WebPartList $Web $Part
    if ($null -ne $list)
    {
        $shape['list'] = $list.get_RootFolder().get_Url()
        $shape['view'] = Read-ViewBody $list.get_Views().get_Item([guid] $Part.get_ViewGuid())
        if (-not $shape['title']) { $shape['title'] = $list.get_Title() }
    }
    elseif ([string] $Part.get_ExportMode() -ne 'None') { $shape['xml'] = Export-WebPartXml $Manager $Part }
    if (-not $shape['title']) { $shape['title'] = $Part.GetType().Name }
    $shape
}

function Read-WebParts($Web, $File)
{
    $manager = $File.GetLimitedWebPartManager('Shared')
    try
    {
        foreach ($part in $manager.get_WebParts()) { Read-WebPart $Web $File $manager $part }
    }
    finally
    {
        # The manager opens a web of its own, and leaves it open.
        $manager.get_Web().Dispose()
        $manager.Dispose()
    }
}
