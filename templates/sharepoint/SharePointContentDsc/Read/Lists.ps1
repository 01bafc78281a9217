# A list's own settings, without what is in it.
function Read-List($List)
{
    $feature = $List.get_TemplateFeatureId()
    $shape = [ordered] @{
        url               = $List.get_RootFolder().get_Url()
        id                = [string] $List.get_ID()
        templateType      = [int] $List.get_BaseTemplate()
        templateFeatureId = if ($feature -ne [guid]::Empty) { [string] $feature } else { $null }
        description       = [string] $List.get_Description()
    }
    Merge-Shape $shape (Read-Members $List @(
            'Title', 'Hidden', 'OnQuickLaunch', 'EnableVersioning', 'EnableMinorVersions', 'MajorVersionLimit', 'EnableModeration'
            'ForceCheckout', 'EnableFolderCreation', 'EnableAttachments', 'ContentTypesEnabled', 'ReadSecurity', 'WriteSecurity'
        ))
}

# Those of the New menu in its order, so the default first, and then the rest.
function Get-OrderedContentType($List)
{
    $seen = [System.Collections.Generic.HashSet[string]]::new()
    foreach ($types in $List.get_RootFolder().get_ContentTypeOrder(), $List.get_ContentTypes())
    {
        foreach ($type in $types)
        {
            if ($seen.Add([string] $type.get_Id())) { $type }
        }
    }
}

# Without personal views, and without the hidden copies that web parts keep among a list's views.
function Get-ListView($List)
{
    $folder = $List.get_RootFolder().get_Url()
    foreach ($view in $List.get_Views())
    {
        $isCopy = $view.get_Hidden() -and (-not $view.get_Title() -or -not (Test-UrlWithin $view.get_Url() $folder))
        if (-not $isCopy -and -not $view.get_PersonalView()) { $view }
    }
}

function Get-ToolbarName([string] $Text)
{
    Get-KnownName $Text 'Standard', 'Freeform', 'None', 'Full', 'RelatedTasks', 'ShowToolbar'
}

function Read-ViewBody($View)
{
    $query = ConvertTo-XmlElement "<Query>$($View.get_Query())</Query>"
    $grouping = Get-XmlChild $query 'GroupBy'
    $groupBy = @()
    $descending = @()
    foreach ($column in Get-XmlChildren $grouping 'FieldRef')
    {
        $name = Get-XmlAttribute $column 'Name'
        if (-not $name) { $name = Get-XmlAttribute $column 'ID' }
        $groupBy += $name
        if ($false -eq (Get-XmlFlag $column 'Ascending')) { $descending += $name }
    }
    $toolbar = Get-ToolbarName $View.get_ToolbarType()
    [ordered] @{
        fields          = @(foreach ($name in $View.get_ViewFields()) { [string] $name })
        query           = Get-CamlText @(Get-XmlChildren $query | Where-Object { $_.get_LocalName() -ne 'GroupBy' })
        groupBy         = $groupBy
        groupDescending = if ($null -ne $grouping) { , $descending } else { $null }
        collapse        = if ($null -ne $grouping) { [bool] (Get-XmlFlag $grouping 'Collapse') } else { $null }
        groupLimit      = Get-XmlNumber $grouping 'GroupLimit'
        rowLimit        = $View.get_RowLimit()
        paged           = $View.get_Paged()
        scope           = [string] $View.get_Scope()
        toolbar         = $toolbar
        toolbarXml      = if ($toolbar -eq 'Freeform') { Get-NonEmpty $View.get_Toolbar() } else { $null }
    }
}

function Read-View($View)
{
    $folder = $View.get_ParentList().get_RootFolder().get_Url()
    $page = $View.get_Url()
    $shape = [ordered] @{
        title      = [string] $View.get_Title()
        url        = if (Test-UrlWithin $page $folder) { Get-RelativeUrl $page $folder } else { $null }
        type       = $View.get_Type()
        baseViewId = ConvertTo-WholeNumber $View.get_BaseViewID()
        default    = $View.get_DefaultView()
        hidden     = $View.get_Hidden()
    }
    Merge-Shape $shape (Read-ViewBody $View)
}

# From every folder, a page at a time, with times in UTC.
function Get-ListItem($List, [string] $Query)
{
    $position = $null
    do
    {
        $settings = @{ Query = $Query; ViewAttributes = 'Scope="Recursive"'; RowLimit = 1000; DatesInUtc = $true }
        if ($null -ne $position) { $settings['ListItemCollectionPosition'] = $position }
        $page = $List.GetItems([Microsoft.SharePoint.SPQuery] (New-Object Microsoft.SharePoint.SPQuery -Property $settings))
        foreach ($item in $page) { $item }
        $position = $page.get_ListItemCollectionPosition()
    } while ($null -ne $position)
}
