# The views of a list. A list view web part's hidden copy of one is changed by the same code.

$script:Resources['SPListView'] = @{
    Find   = {
        param ($Desired)
        Find-List $Desired.ListUrl | ForEach-Object { Get-NamedView $_ } | Where-Object { Test-SameName $_.Name $Desired.Name }
    }
    Read   = {
        param ($Item)
        $state = ConvertTo-ViewState (Read-View $Item.View)
        $state['Name'] = $Item.Name
        $state['Page'] = $state['url']
        $state
    }
    Check  = { param ($Desired) Assert-ViewBody $Desired }
    Create = { param ($Desired) Add-View (Open-List $Desired.ListUrl) $Desired }
    Update = {
        param ($Item, $Changes)
        Assert-Unchanged $Changes 'Page', 'Type', 'BaseViewId'
        $view = $Item.View
        Set-ViewBody $view $Changes
        Set-Member $view $Changes 'Hidden'
        if ($Changes.ContainsKey('Default'))
        {
            $view.DefaultView = $Changes.Default
        }
        $view.Update()
    }
    Remove = {
        param ($Item)
        $list = $Item.View.ParentList
        Save-ViewNames $list $Item.Title
        $list.Views.Delete($Item.View.ID)
    }
}

$script:QueryProperties = 'Query', 'GroupBy', 'GroupDescending', 'Collapse', 'GroupLimit'
$script:ViewProperties = $script:QueryProperties + 'Fields', 'RowLimit', 'Paged', 'ViewScope', 'Toolbar', 'ToolbarXml'

function Get-NamedView($List)
{
    Add-UniqueName @(foreach ($view in Get-ListView $List)
        {
            @{ View = $view; Title = $view.get_Title(); Order = "$($view.Url)`0$(([string] $view.BaseViewID).PadLeft(10, '0'))" }
        })
}

function Save-ViewNames($List, [string] $Title)
{
    foreach ($entry in Select-Numbered @(Get-NamedView $List) $Title)
    {
        $entry.View.Title = $entry.Name
        $entry.View.Update()
    }
}

function ConvertTo-ViewState([System.Collections.IDictionary] $Record)
{
    $Record['ViewScope'] = $Record['scope']
    $Record['collapse'] = [bool] $Record['collapse']
    $Record
}

function Assert-ViewBody([hashtable] $Desired)
{
    Assert-Xml $Desired 'Query', 'ToolbarXml'
    if ($null -ne (ConvertTo-XmlFragment $Desired['Query']).SelectSingleNode('GroupBy'))
    {
        throw 'Query has a GroupBy; give that as GroupBy, Collapse and GroupLimit.'
    }
}

function Add-View($List, [hashtable] $Desired)
{
    $name = $Desired.Name
    if ($Desired['Page'])
    {
        # A view that has the page already, such as a new list's All Items, is this one under another title.
        $page = Join-FarmUrl $List.RootFolder.ServerRelativeUrl $Desired.Page
        $view = Get-ListView $List | Where-Object { Test-SameUrl $_.ServerRelativeUrl $page } | Select-Object -First 1
        if ($null -ne $view)
        {
            Save-ViewNames $List $view.Title
            $view.Title = $Desired.Name
            $view.Update()
            return
        }
        # SharePoint names the page after the first title.
        $name = (ConvertFrom-UrlEscapes (Get-FileName $Desired.Page)) -replace '\.aspx$'
    }

    $kind = (Get-Either $Desired['Type'] 'Html') -as [Microsoft.SharePoint.SPViewCollection+SPViewType]
    if ($null -eq $kind)
    {
        throw "SharePoint makes no view of the Type $($Desired.Type)."
    }
    $columns = [System.Collections.Specialized.StringCollection]::new()
    if ($null -ne $List.DefaultView)
    {
        $columns.AddRange([string[]] @($List.DefaultView.ViewFields))
    }
    $view = $List.Views.Add($name, $columns, '', 30, $true, $false, $kind, $false)
    $view.Title = $Desired.Name
    $view.Update()
}

# The caller updates the view.
function Set-ViewBody($View, [hashtable] $Changes)
{
    # ToolbarType has no setter. This replaces the whole schema, so it comes first.
    if (Test-AnyKey $Changes 'Toolbar', 'ToolbarXml')
    {
        $schema = ConvertTo-XmlElement $View.GetViewXml()
        $kind = Get-Either $Changes['Toolbar'] $View.ToolbarType
        $caml = $Changes['ToolbarXml']
        if ($null -eq $caml -and $kind -eq 'Freeform')
        {
            $caml = (Read-ViewBody $View)['toolbarXml']
        }
        Set-XmlChildren $schema 'Toolbar' "<Toolbar Type=""$kind"">$caml</Toolbar>"
        $View.SetViewXml($schema.get_OuterXml())
    }

    if ($Changes.ContainsKey('Fields'))
    {
        $View.ViewFields.DeleteAll()
        foreach ($name in $Changes.Fields)
        {
            # Only the view's comparison ignores case.
            $column = Find-Column $View.ParentList.Fields -Name $name
            $View.ViewFields.Add([string] $(if ($null -eq $column) { $name } else { $column.InternalName }))
        }
    }
    if (Test-AnyKey $Changes $script:QueryProperties)
    {
        $body = ConvertTo-State 'SPListView' (Read-ViewBody $View)
        Set-Member $body $Changes $script:QueryProperties
        $View.Query = (Format-GroupBy $body) + $body['Query']
    }
    if ($Changes.ContainsKey('ViewScope'))
    {
        $View.Scope = $Changes.ViewScope
    }
    Set-Member $View $Changes 'RowLimit', 'Paged'
}

function Format-GroupBy([hashtable] $Body)
{
    if (-not $Body['GroupBy'])
    {
        return ''
    }
    $settings = " Collapse=""$(([string] [bool] $Body['Collapse']).ToUpperInvariant())"""
    if ($Body.ContainsKey('GroupLimit'))
    {
        $settings += " GroupLimit=""$($Body.GroupLimit)"""
    }
    $columns = foreach ($name in $Body.GroupBy)
    {
        $direction = if ($Body['GroupDescending'] -contains $name) { ' Ascending="FALSE"' }
        "<FieldRef Name=""$(ConvertTo-XmlText $name)""$direction />"
    }
    "<GroupBy$settings>$(-join $columns)</GroupBy>"
}
