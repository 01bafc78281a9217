# The shared web parts of a page.

$script:Resources['SPWebPart'] = @{
    Find   = {
        param ($Desired)
        Find-Page $Desired | ForEach-Object { Get-NamedWebPart $_ (Open-WebPartManager $_) } | Where-Object { Test-SameName $_.Name $Desired.Title }
    }
    Read   = {
        param ($Item)
        $state = Read-WebPart $Item.Page.Web $Item.Page $Item.Manager $Item.Part
        $state['title'] = $Item.Name
        if ($state['view'])
        {
            $state = Merge-Shape $state (ConvertTo-ViewState $state['view'])
        }
        $state
    }
    Test   = {
        param ($Item, $State, $Desired)
        $hidden = $Desired.Clone()
        if ($Desired['Xml'])
        {
            $hidden.Xml = Hide-SecretInXml $Desired.Xml
        }
        Get-Difference 'SPWebPart' $State $hidden
    }
    Check  = {
        param ($Desired)
        Assert-ViewBody $Desired
        Assert-Xml $Desired 'Xml'
    }
    Create = {
        param ($Desired)
        $page = Assert-Found (Find-Page $Desired) "page $($Desired.Page) in $($Desired.Url)"
        Edit-Page $page { param ($Manager) Add-WebPart $page.Web $Manager $Desired }
    }
    Update = {
        param ($Item, $Changes, $Desired)
        Assert-Unchanged $Changes 'Type', 'List'
        Edit-Page $Item.Page { param ($Manager) Update-WebPart $Item.Page $Manager $Changes $Desired }
    }
    Remove = {
        param ($Item, $Desired)
        Edit-Page $Item.Page { param ($Manager) $Manager.DeleteWebPart((Select-WebPart $Item.Page $Manager $Desired.Title).Part) }
    }
}

function Find-Page([hashtable] $Desired)
{
    Find-Web $Desired.Url | ForEach-Object { Find-FileIn $_ $Desired.Page }
}

function Open-WebPartManager($Page)
{
    $manager = Register-Opened $Page.GetLimitedWebPartManager('Shared')
    # The manager opens a web of its own, and leaves it open.
    $null = Register-Opened $manager.Web
    $manager
}

# A manager that was opened before the check-out would change the wrong version.
function Edit-Page($Page, [scriptblock] $EditParts)
{
    Edit-File $Page { & $EditParts (Open-WebPartManager $Page) }
}

function Get-NamedWebPart($Page, $Manager)
{
    Add-UniqueName @(foreach ($part in $Manager.get_WebParts())
        {
            # One that cannot be loaded must not keep the others from being found.
            $shape = @{ title = [string] $part.Title; zone = $Manager.GetZoneID($part); order = $part.ZoneIndex }
            if (-not $shape.title -and $part.GetType().Name -ne 'ErrorWebPart')
            {
                $shape = Read-WebPart $Page.Web $Page $Manager $part
            }
            @{ Page = $Page; Manager = $Manager; Part = $part; Title = $shape['title']; Order = "$($shape['zone'])`0$('{0:D10}' -f $shape['order'])" }
        })
}

# The web part that is to be moved or removed. Those that share its title keep their numbers.
function Select-WebPart($Page, $Manager, [string] $Name)
{
    $entries = @(Get-NamedWebPart $Page $Manager)
    $chosen = $entries | Where-Object { Test-SameName $_.Name $Name }
    foreach ($entry in Select-Numbered $entries $chosen.Title)
    {
        $entry.Part.Title = $entry.Name
        $Manager.SaveChanges($entry.Part)
    }
    $chosen
}

function Add-WebPart($Web, $Manager, [hashtable] $Desired)
{
    if (-not $Desired['Zone'])
    {
        throw 'A new web part needs its Zone.'
    }
    if ($Desired['List'])
    {
        $part = New-ListViewWebPart (Open-List (Join-FarmUrl $Desired.Url $Desired.List)) $Desired
    }
    elseif ($Desired['Xml'])
    {
        $part = Import-WebPart $Manager $Desired.Xml
    }
    else
    {
        throw 'A new web part needs its List or its Xml.'
    }
    if ($Desired['Type'] -and $Desired.Type -cne $part.GetType().FullName)
    {
        throw "It would be a $($part.GetType().FullName), which is not its Type."
    }
    $part.Title = $Desired.Title
    $Manager.AddWebPart($part, $Desired.Zone, [int] $Desired['Order'])
}

# SharePoint gives it a hidden copy of the view that it names.
function New-ListViewWebPart($List, [hashtable] $Desired)
{
    $source = Get-NamedView $List | Where-Object { Test-SameName $_.Name $Desired['SourceView'] } | ForEach-Object { $_.View }
    if ($null -eq $source)
    {
        # One that lists its columns brings its whole copy along.
        if ($Desired['SourceView'] -and -not $Desired['Fields'])
        {
            throw "$($Desired.List) has no view $($Desired.SourceView) to make the web part from."
        }
        $source = Assert-Found $List.DefaultView "default view of $($Desired.List)"
    }
    $part = [Microsoft.SharePoint.WebPartPages.XsltListViewWebPart]::new()
    $part.WebId = $List.ParentWeb.ID
    $part.ListName = $List.ID.ToString('B').ToUpperInvariant()
    $part.ViewGuid = $source.ID.ToString('B').ToUpperInvariant()
    $part
}

function Import-WebPart($Manager, [string] $Xml)
{
    if ($Xml.Contains('(withheld)'))
    {
        throw 'Xml has (withheld) in place of a password; put the password in.'
    }
    $reader = Open-XmlReader $Xml
    try
    {
        $problem = ''
        $part = $Manager.ImportWebPart($reader, [ref] $problem)
    }
    finally
    {
        $reader.Dispose()
    }
    if ($problem -or $null -eq $part)
    {
        throw "SharePoint cannot import the Xml: $problem"
    }
    $part
}

function Update-WebPart($Page, $Manager, [hashtable] $Changes, [hashtable] $Desired)
{
    if (Test-AnyKey $Changes $script:ViewProperties)
    {
        $part = (Get-NamedWebPart $Page $Manager | Where-Object { Test-SameName $_.Name $Desired.Title }).Part
        $list = Assert-Found (Get-WebPartList $Page.Web $part) 'list behind this web part, whose view could be changed'
        $copy = $list.Views[[guid] $part.ViewGuid]
        Set-ViewBody $copy $Changes
        $copy.Update()
    }
    if (-not (Test-AnyKey $Changes 'Xml', 'Zone', 'Order'))
    {
        return
    }

    $part = (Select-WebPart $Page $Manager $Desired.Title).Part
    $placed = @{ Zone = $Manager.GetZoneID($part); Order = $part.ZoneIndex }
    Set-Member $placed $Desired @($Desired.Keys)
    if ($Changes.ContainsKey('Xml'))
    {
        # A definition can only be imported, so a new web part takes the old one's place.
        Add-WebPart $Page.Web $Manager $placed
        $Manager.DeleteWebPart($part)
    }
    else
    {
        $Manager.MoveWebPart($part, $placed.Zone, $placed.Order)
        $Manager.SaveChanges($part)
    }
}
