# The files of a web that a dump describes. No other document is opened.

$script:TemplateExtensions = 'dot', 'dotx', 'dotm', 'pot', 'potx', 'potm', 'xlt', 'xltx', 'xltm'
$script:FileTypes = 'SPWebPart', 'SPProvisionedFile', 'SPDocumentTemplate', 'SPFormTemplate', 'SPFormLink', 'SPDataConnectionFile'

function Test-FormLibrary($List)
{
    foreach ($type in $List.get_ContentTypes())
    {
        if ([string] $type.get_Id() -like '0x010101*') { return $true }
    }
    [int] $List.get_BaseTemplate() -eq 115
}

function Find-LibraryFile($List)
{
    $extensions = @('xsn', 'udcx')
    if (-not (Test-StockList $List.get_RootFolder().get_Url())) { $extensions += $script:TemplateExtensions + 'aspx' }
    if (Test-FormLibrary $List) { $extensions += 'xml' }
    $values = foreach ($extension in $extensions) { "<Value Type='Text'>$extension</Value>" }
    $query = "<Where><In><FieldRef Name='File_x0020_Type'/><Values>$(-join $values)</Values></In></Where>"
    foreach ($item in Get-ListItem $List $query) { $item.get_File() }
}

# The pages that lie in no list, such as default.aspx.
function Find-LoosePage($Folder, [string[]] $Subwebs)
{
    foreach ($file in $Folder.get_Files())
    {
        if ($file.get_Name() -like '*.aspx') { $file }
    }
    foreach ($below in $Folder.get_SubFolders())
    {
        $name = $below.get_Name()
        if ($name -notlike '_*' -and $name -notin $Subwebs -and $below.get_ParentListId() -eq [guid]::Empty) { Find-LoosePage $below }
    }
}

# Leaves out pages, the blank template that each library starts with, and what lies outside the web.
function Find-TypeTemplate($Web, $Types)
{
    foreach ($type in $Types)
    {
        $url = [uri]::UnescapeDataString([string] $type.get_DocumentTemplateUrl())
        if (-not $url -or $url -match '(^|/)_layouts/|\.aspx(\?|$)|/Forms/template\.(?!xsn$)\w+$') { continue }
        if ($url -match '^/|://' -and -not (Test-UrlWithin $url $Web.get_Url()) -and -not (Test-UrlWithin $url $Web.get_ServerRelativeUrl())) { continue }
        $file = $Web.GetFile($url)
        if ($file.get_Exists()) { $file }
    }
}

function Add-FileShape($Shape, $Web, $File, [string] $Field, [string] $Type, [scriptblock] $FileReader)
{
    try { $Shape[$Field].AddRange(@(& $FileReader)) }
    catch
    {
        # These two are placed by their web's URL, and the others by their own.
        $url = if ($Type -in 'SPWebPart', 'SPProvisionedFile') { $Web.get_Url() } else { "$($Web.get_Url())/$($File.get_Url())" }
        Add-FarmGap "$($File.get_Url()): $(Get-Reason $_)" $url $Type
    }
}

# By URL, the files whose content is of interest.
function Find-WebFiles($Web)
{
    $found = [System.Collections.Generic.SortedDictionary[string, object]]::new([System.StringComparer]::OrdinalIgnoreCase)
    $pages = @(Find-LoosePage $Web.get_RootFolder() $Web.get_Webs().get_Names())
    foreach ($file in $pages + @(Find-TypeTemplate $Web $Web.get_ContentTypes())) { $found[$file.get_Url()] = $file }
    foreach ($list in $Web.get_Lists())
    {
        if ([string] $list.get_BaseType() -ne 'DocumentLibrary') { continue }
        $url = $list.get_RootFolder().get_Url()
        if ($url -like '_catalogs/*') { continue }
        try
        {
            foreach ($file in @(Find-TypeTemplate $Web $list.get_ContentTypes()) + @(Find-LibraryFile $list)) { $found[$file.get_Url()] = $file }
        }
        catch
        {
            Add-FarmGap $_ "$($Web.get_Url())/$url" $script:FileTypes
            Add-FarmGap "$url could not be searched" $Web.get_Url() 'SPWebPart', 'SPProvisionedFile' -Quiet
        }
    }
    $found
}

function Read-WebFiles($Web, [object[]] $Features)
{
    $shape = [ordered] @{}
    foreach ($name in 'webParts', 'files', 'templateFiles', 'formTemplates', 'forms', 'dataConnections')
    {
        $shape[$name] = [System.Collections.Generic.List[object]]::new()
    }

    $provisioned = @{}
    foreach ($feature in $Features)
    {
        foreach ($declared in $script:ModuleFiles[$feature['id']])
        {
            $file = $Web.GetFile($declared['Url'])
            if ($provisioned[$declared['Url']] -or -not $file.get_Exists()) { continue }
            $provisioned[$declared['Url']] = $true
            Add-FileShape $shape $Web $file 'files' 'SPProvisionedFile' { Read-ProvisionedFile $Web $file $declared['Properties'] }
        }
    }

    foreach ($file in (Find-WebFiles $Web).get_Values())
    {
        switch -Wildcard ($file.get_Name())
        {
            '*.aspx' { Add-FileShape $shape $Web $file 'webParts' 'SPWebPart' { Read-WebParts $Web $file } }
            '*.xsn' { Add-FileShape $shape $Web $file 'formTemplates' 'SPFormTemplate' { Read-FormTemplate $Web $file } }
            '*.xml' { Add-FileShape $shape $Web $file 'forms' 'SPFormLink' { Read-Form $Web $file } }
            '*.udcx' { Add-FileShape $shape $Web $file 'dataConnections' 'SPDataConnectionFile' { Read-Connection $Web $file } }
            default { Add-FileShape $shape $Web $file 'templateFiles' 'SPDocumentTemplate' { Read-TemplateFile $Web $file } }
        }
        # A file stays when its feature is deactivated.
        if ($file.get_Name() -like '*.xml' -or $provisioned[$file.get_Url()]) { continue }
        Add-FileShape $shape $Web $file 'files' 'SPProvisionedFile' {
            if ($script:CustomFeatures[([string] (Get-FileSource $file)).Split('\')[0]]) { Read-ProvisionedFile $Web $file }
        }
    }
    $shape
}
