# Finding, copying and changing files, under a library's rules for check-out, drafts and approval.

$script:VersionComment = 'SharePointContentDsc'

function Find-File([string] $Url)
{
    $web = Find-NearestWeb $Url
    if ($null -ne $web)
    {
        $web.GetFile((Get-ServerRelativeUrl $Url)) | Where-Object { $_.get_Exists() }
    }
}

# By a URL that is relative to the web.
function Find-FileIn($Web, [string] $Path)
{
    $Web.GetFile((Join-FarmUrl $Web.ServerRelativeUrl (ConvertFrom-UrlEscapes $Path))) | Where-Object { $_.get_Exists() }
}

function Get-FileName([string] $PathOrUrl)
{
    $name = ($PathOrUrl -split '[\\/]')[-1]
    if ($PathOrUrl -match '^https?://')
    {
        return ConvertFrom-UrlEscapes $name
    }
    $name
}

# A URL is read through the object model, so it must be of this farm. Anything else is a path.
function Get-SourceBytes([string] $Source)
{
    if (-not $Source)
    {
        throw 'A configuration does not hold the content of a file; give Source, a path or a URL of this farm.'
    }
    if ($Source -match '^https?://')
    {
        return , [byte[]] (Get-FileBytes (Assert-Found (Find-File $Source) "file at $Source in this farm"))
    }
    if (-not [System.IO.Path]::IsPathRooted($Source) -or -not [System.IO.File]::Exists($Source))
    {
        throw "There is no file at $Source; give a full path that this server can read."
    }
    , [System.IO.File]::ReadAllBytes($Source)
}

function Assert-Sha256([byte[]] $Bytes, [hashtable] $Desired)
{
    $hash = Get-Sha256 $Bytes
    if ($Desired['Sha256'] -and $hash -ne $Desired['Sha256'])
    {
        throw "$($Desired['Source']) has the hash $hash, which is not the Sha256 given."
    }
}

# Makes the folders that are missing. Outside a list it does so only with -Anywhere,
# for there a missing folder is more likely a web or library that does not exist yet.
function Initialize-Folder($Web, [string] $Path, [switch] $Anywhere)
{
    $folder = $Web.GetFolder($Path)
    if ($folder.get_Exists())
    {
        return $folder
    }
    $slash = $Path.LastIndexOf('/')
    $parent = Initialize-Folder $Web $Path.Substring(0, [math]::Max($slash, 1)) -Anywhere:$Anywhere
    if (-not $Anywhere -and $parent.ParentListId -eq [guid]::Empty)
    {
        throw "There is no library or folder at $Path; it must exist first."
    }
    $parent.SubFolders.Add($Path.Substring($slash + 1))
}

# Creates or overwrites the file at a server-relative URL.
function Save-File($Web, [string] $Path, [byte[]] $Bytes, [switch] $Anywhere)
{
    $file = $Web.GetFile($Path)
    if ($file.get_Exists())
    {
        Edit-File $file { $file.SaveBinary($Bytes) }
        return
    }
    $folder = Initialize-Folder $Web $Path.Substring(0, [math]::Max($Path.LastIndexOf('/'), 1)) -Anywhere:$Anywhere
    Complete-FileEdit $folder.Files.Add($Path, $Bytes, $false) -Publish
}

function Save-FileAt([string] $Url, [byte[]] $Bytes)
{
    Save-File (Assert-Found (Find-NearestWeb $Url) "site at $Url") (Get-ServerRelativeUrl $Url) $Bytes
}

# Runs $Edit with the file checked out, where that is needed. A published file is published again; a draft stays one.
function Edit-File($File, [scriptblock] $Edit)
{
    if ($File.CheckOutType -ne 'None')
    {
        throw "$($File.ServerRelativeUrl) is checked out; check it in first."
    }
    $wasPublished = $File.Level -eq 'Published'
    $needsCheckOut = $File.RequiresCheckout
    if ($needsCheckOut)
    {
        $File.CheckOut()
    }
    try
    {
        $null = & $Edit
    }
    catch
    {
        if ($needsCheckOut)
        {
            $File.UndoCheckOut()
        }
        throw
    }
    Complete-FileEdit $File.Web.GetFile($File.ServerRelativeUrl) -Publish:$wasPublished
}

function Complete-FileEdit($File, [switch] $Publish)
{
    if ($File.CheckOutType -ne 'None')
    {
        $File.CheckIn($script:VersionComment)
    }
    if ($Publish -and $File.InDocumentLibrary)
    {
        if ($File.DocumentLibrary.EnableMinorVersions)
        {
            $File.Publish($script:VersionComment)
        }
        if ($File.DocumentLibrary.EnableModeration)
        {
            $File.Approve($script:VersionComment)
        }
    }
}

function Remove-File($File)
{
    if ($File.get_InDocumentLibrary() -and $null -ne $File.get_Item())
    {
        Remove-Recoverably $File $File.Web
    }
    else
    {
        $File.Delete()
    }
}

# Makes the URL in a file's record a full one.
function Add-FileUrl($File, [System.Collections.IDictionary] $Record)
{
    $Record['url'] = Join-FarmUrl $File.Web.Url $Record['url']
    $Record
}
