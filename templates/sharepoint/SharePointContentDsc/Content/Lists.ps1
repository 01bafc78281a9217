# Lists and libraries: their settings, and which content types they have in what order.

# In an order that SharePoint accepts: versioning before its limit.
$script:ListSettings = @(
    'Title', 'Description', 'Hidden', 'OnQuickLaunch', 'EnableVersioning', 'EnableMinorVersions', 'MajorVersionLimit', 'EnableModeration'
    'ForceCheckout', 'EnableFolderCreation', 'EnableAttachments', 'ReadSecurity', 'WriteSecurity', 'ContentTypesEnabled'
)

$script:Resources['SPList'] = @{
    Find   = { param ($Desired) Find-List $Desired.Url }
    Read   = {
        param ($List)
        $state = Read-List $List
        $state['Url'] = Join-FarmUrl $List.ParentWeb.Url $state['url']
        $state['WebUrl'] = $List.ParentWeb.Url
        $state['ContentTypes'] = @(foreach ($copy in Get-OrderedContentType $List) { Read-Binding $copy })
        $state
    }
    Check  = {
        param ($Desired)
        if ((Get-Either $Desired['ReadSecurity'] 1) -notin 1, 2 -or (Get-Either $Desired['WriteSecurity'] 1) -notin 1, 2, 4)
        {
            throw 'ReadSecurity must be 1 or 2, and WriteSecurity 1, 2 or 4.'
        }
    }
    Create = { param ($Desired) Add-List (Open-Web $Desired.WebUrl) $Desired }
    Update = {
        param ($List, $Changes)
        if (Test-AnyKey $Changes $script:ListSettings)
        {
            Set-Member $List $Changes $script:ListSettings
            $List.Update()
        }
        if ($Changes.ContainsKey('ContentTypes'))
        {
            Set-ListContentTypes $List $Changes.ContentTypes
        }
        elseif ($Changes.ContainsKey('ContentTypesToInclude'))
        {
            $null = Resolve-Binding $List $Changes.ContentTypesToInclude
        }
    }
    Remove = { param ($List) Remove-Recoverably $List $List.ParentWeb }
}

function Read-Binding($Copy)
{
    @{ ParentId = [string] $Copy.Id.Parent; Name = $Copy.Name }
}

function Add-List($Web, [hashtable] $Desired)
{
    if (-not (Get-CanonicalUrl $Desired.Url).StartsWith((Get-CanonicalUrl $Desired.WebUrl) + '/'))
    {
        throw "It is not below its WebUrl, $($Desired.WebUrl)."
    }
    # A missing content type must refuse the list before it is made.
    foreach ($binding in (Get-Either $Desired['ContentTypes'] $Desired['ContentTypesToInclude']))
    {
        $null = Get-AvailableContentType $Web $binding.ParentId
    }

    $path = Get-RelativeUrl (Get-ServerRelativeUrl $Desired.Url) $Web.ServerRelativeUrl
    $title = Get-Either $Desired['Title'] (Get-FileName $path)
    $Web.Lists.Add($title, [string] $Desired['Description'], $path, [string] $Desired['TemplateFeatureId'], (Get-Either $Desired['TemplateType'] 100), '')
}

# The list's copy for each binding: the one that it has, renamed if need be, or else a new one.
function Resolve-Binding($List, [object[]] $Bindings)
{
    $spare = [System.Collections.ArrayList] @($List.ContentTypes)
    $names = @(foreach ($binding in $Bindings) { $binding['Name'] })
    foreach ($binding in $Bindings)
    {
        $kin = @($spare | Where-Object { Test-SameName $_.Id.Parent $binding.ParentId })
        $copy = @($kin | Where-Object { Test-SameName $_.Name $binding['Name'] }) + @($kin | Where-Object { $names -notcontains $_.Name }) |
            Select-Object -First 1
        if ($null -eq $copy)
        {
            Add-ListContentType $List $binding.ParentId $binding['Name']
            continue
        }

        $spare.Remove($copy)
        if ($binding['Name'] -and -not $binding.Name.Equals($copy.Name))
        {
            Update-ContentType $copy @{ Name = $binding.Name }
        }
        $copy
    }
}

function Set-ListContentTypes($List, [object[]] $Bindings)
{
    if ($Bindings.Count -eq 0)
    {
        throw 'A list must keep a content type; name one in ContentTypes, or leave the property out.'
    }
    $offered = @($List.RootFolder.ContentTypeOrder | ForEach-Object { [string] $_.Id })
    $unoffered = @($List.ContentTypes | ForEach-Object { [string] $_.Id } | Where-Object { $offered -notcontains $_ })

    $copies = @(Resolve-Binding $List $Bindings)
    $ids = @($copies | ForEach-Object { [string] $_.Id })
    foreach ($other in @($List.ContentTypes | Where-Object { $ids -notcontains [string] $_.Id }))
    {
        Remove-ContentType $other
    }

    # The order is that of the New menu. It ends before Folder or a hidden type, and the last types stay out if they were.
    $order = [System.Collections.Generic.List[Microsoft.SharePoint.SPContentType]]::new()
    foreach ($copy in $copies)
    {
        if ($copy.Hidden -or [string] $copy.Id.Parent -eq '0x0120')
        {
            break
        }
        $order.Add($copy)
    }
    while ($order.Count -gt 1 -and $unoffered -contains [string] $order[$order.Count - 1].Id)
    {
        $order.RemoveAt($order.Count - 1)
    }
    if ($order.Count -gt 0)
    {
        $folder = $List.RootFolder
        $folder.UniqueContentTypeOrder = $order
        $folder.Update()
    }
}
