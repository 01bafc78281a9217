# Reaching webs and lists. Find- returns nothing where there is none; Open- throws. Close-Opened disposes of them.
# PowerShell turns a property that throws into $null, which would pass for Absent. So what finds things calls get_Fields() and the like.

$script:Opened = [System.Collections.Generic.Stack[object]]::new()

function Connect-Farm
{
    # Subscription Edition has a module, which loads itself. Earlier versions have a snap-in.
    if (-not (Get-Command -Name Get-SPFarm -ErrorAction Ignore))
    {
        try
        {
            Add-PSSnapin -Name Microsoft.SharePoint.PowerShell
        }
        catch
        {
            throw 'SharePoint is not installed here. Apply this resource on a server of the farm, in Windows PowerShell.'
        }
    }

    # Without access to the farm every URL is "not found", which must not pass for Absent.
    if ($null -eq (Get-SPFarm -ErrorAction SilentlyContinue))
    {
        throw 'The farm cannot be reached. Give the resource a PsDscRunAsCredential that is a SharePoint shell administrator.'
    }
}

# Loads one of SharePoint Server's further assemblies, unless $TypeName is known already.
function Import-FarmAssembly([string] $Name, [string] $TypeName)
{
    if (-not ($TypeName -as [type]) -and -not [System.Reflection.Assembly]::LoadWithPartialName($Name))
    {
        throw "$Name is not installed; it comes with SharePoint Server."
    }
}

function Register-Opened($Disposable)
{
    $script:Opened.Push($Disposable)
    $Disposable
}

# Disposes of all but the first $Keep objects.
function Close-Opened([int] $Keep = 0)
{
    while ($script:Opened.Count -gt $Keep)
    {
        $script:Opened.Pop().Dispose()
    }
}

function Join-FarmUrl([string] $Base, [string] $Path)
{
    "$($Base.TrimEnd('/'))/$($Path.TrimStart('/'))"
}

function Get-ServerRelativeUrl([string] $Url)
{
    '/' + (ConvertFrom-UrlEscapes ($Url -replace '^[a-z]+://[^/]+')).Trim('/')
}

# The deepest web that a URL lies in.
function Find-NearestWeb([string] $Url)
{
    if ($Url -notmatch '^https?://[^/]')
    {
        throw "'$Url' is not a full URL."
    }
    try
    {
        $site = Register-Opened ([Microsoft.SharePoint.SPSite]::new($Url))
    }
    catch [System.IO.FileNotFoundException]
    {
        return
    }
    Register-Opened $site.OpenWeb()
}

function Find-Web([string] $Url)
{
    $web = Find-NearestWeb $Url
    if ($null -ne $web -and (Test-SameUrl $web.get_ServerRelativeUrl() (Get-ServerRelativeUrl $Url)))
    {
        $web
    }
}

function Find-RootWeb([string] $Url)
{
    Find-Web $Url | Where-Object { $_.get_IsRootWeb() }
}

function Find-List([string] $Url)
{
    $web = Find-NearestWeb $Url
    $path = Get-ServerRelativeUrl $Url
    if ($null -eq $web -or (Test-SameUrl $web.get_ServerRelativeUrl() $path))
    {
        return
    }
    try
    {
        $list = $web.GetList($path)
    }
    catch [System.IO.FileNotFoundException], [System.IO.DirectoryNotFoundException]
    {
        return
    }

    # GetList also answers for a folder or file in the list.
    if (Test-SameUrl $list.get_RootFolder().get_ServerRelativeUrl() $path)
    {
        $list
    }
}

function Assert-Found($Item, [string] $What)
{
    if ($null -eq $Item)
    {
        throw "There is no $What; it must exist first."
    }
    $Item
}

function Open-Web([string] $Url)
{
    Assert-Found (Find-Web $Url) "site or web at $Url"
}

function Open-RootWeb([string] $Url)
{
    Assert-Found (Find-RootWeb $Url) "site collection at $Url"
}

function Open-List([string] $Url)
{
    Assert-Found (Find-List $Url) "list at $Url"
}

# Removes a list or a library's file by way of the recycle bin, where the web application has one.
function Remove-Recoverably($Item, $Web)
{
    if ($Web.get_Site().get_WebApplication().get_RecycleBinEnabled())
    {
        $null = $Item.Recycle()
    }
    else
    {
        $Item.Delete()
    }
}
