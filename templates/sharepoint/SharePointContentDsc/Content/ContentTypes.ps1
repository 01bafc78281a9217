# Site content types and the copies that lists have of them.

$script:Resources['SPContentType'] = @{
    Find   = {
        param ($Desired)
        Find-Web $Desired.Url | ForEach-Object { Find-ContentType $_.get_ContentTypes() -Name $Desired.Name }
    }
    Read   = { param ($ContentType) ConvertTo-ContentTypeState (Read-ContentType $ContentType) }
    Check  = { param ($Desired) Assert-XmlDocuments $Desired }
    Create = { param ($Desired) Add-SiteContentType (Open-Web $Desired.Url) $Desired }
    Update = { param ($ContentType, $Changes, $Desired) Update-ContentType $ContentType $Changes -PushDown:([bool] $Desired['PushDown']) }
    Remove = { param ($ContentType) Remove-SiteContentType $ContentType }
}

$script:Resources['SPListContentType'] = @{
    Find   = {
        param ($Desired)
        Find-List $Desired.ListUrl | ForEach-Object { Find-ContentType $_.get_ContentTypes() -Name $Desired.Name }
    }
    Read   = { param ($ContentType) ConvertTo-ContentTypeState (Read-ListContentType $ContentType) }
    Check  = { param ($Desired) Assert-XmlDocuments $Desired }
    Create = { param ($Desired) Add-ListContentType (Open-List $Desired.ListUrl) $Desired.ParentId $Desired.Name }
    Update = {
        param ($ContentType, $Changes)
        Assert-Unchanged $Changes 'ParentId'
        Update-ContentType $ContentType $Changes
    }
    Remove = { param ($ContentType) Remove-ContentType $ContentType }
}

function Find-ContentType($ContentTypes, [string] $Name, [string] $Id)
{
    foreach ($candidate in $ContentTypes)
    {
        if (($Name -and (Test-SameName $candidate.Name $Name)) -or ($Id -and (Test-SameName $candidate.Id $Id)))
        {
            return $candidate
        }
    }
}

function ConvertTo-ContentTypeState([System.Collections.IDictionary] $Record)
{
    foreach ($receiver in $Record['receivers'])
    {
        $receiver['ClassName'] = $receiver['class']
    }
    Split-XmlDocuments $Record
    $Record
}

function Add-SiteContentType($Web, [hashtable] $Desired)
{
    if ($Desired.Id -notmatch '^0x((?!00)[0-9a-f]{2}|00[0-9a-f]{32})+$')
    {
        throw "Its Id, $($Desired.Id), is malformed."
    }

    $renamed = Find-ContentType $Web.ContentTypes -Id $Desired.Id
    if ($null -ne $renamed)
    {
        $changes = @{ Name = $Desired.Name }
        Set-Member $changes $Desired 'ReadOnly', 'Sealed'
        Update-ContentType $renamed $changes
        return
    }

    $rival = Find-ContentType $Web.AvailableContentTypes -Name $Desired.Name -Id $Desired.Id
    if ($null -ne $rival)
    {
        throw "It has the ID or name of $($rival.Name) ($($rival.Id)), which a web above has."
    }
    $id = [Microsoft.SharePoint.SPContentTypeId]::new($Desired.Id)
    $null = Get-AvailableContentType $Web $id.Parent
    $Web.ContentTypes.Add([Microsoft.SharePoint.SPContentType]::new($id, $Web.ContentTypes, $Desired.Name))
}

function Get-AvailableContentType($Web, [string] $Id)
{
    Assert-Found (Find-ContentType $Web.AvailableContentTypes -Id $Id) "content type $Id in $($Web.Url)"
}

function Add-ListContentType($List, [string] $ParentId, [string] $Name)
{
    $parent = Get-AvailableContentType $List.ParentWeb $ParentId
    if (-not $List.IsContentTypeAllowed($parent))
    {
        throw "A list of this kind cannot have the content type $($parent.Name)."
    }
    if ($Name -and -not $Name.Equals($parent.Name))
    {
        $parent = [Microsoft.SharePoint.SPContentType]::new($parent, $List.ContentTypes, $Name)
    }
    $List.ContentTypes.Add($parent)
}

# A type that is read-only or sealed takes changes only where they end that.
function Update-ContentType($ContentType, [hashtable] $Changes, [switch] $PushDown)
{
    $locks = 'ReadOnly', 'Sealed'
    if (@($Changes.Keys | Where-Object { $locks -notcontains $_ }).Count -eq 0)
    {
        Set-ContentTypeLock $ContentType $Changes
        return
    }
    if ($ContentType.ReadOnly -and (Get-Either $Changes['ReadOnly'] $true))
    {
        throw "$($ContentType.Name) is read-only; change it on the hub and republish, or set ReadOnly to false."
    }
    if ($ContentType.Sealed -and (Get-Either $Changes['Sealed'] $true))
    {
        throw "$($ContentType.Name) is sealed; set Sealed to false."
    }
    Set-ContentTypeLock $ContentType @{ ReadOnly = $false; Sealed = $false }

    Set-Member $ContentType $Changes 'Name', 'Description', 'Group', 'Hidden', 'DocumentTemplate'
    Update-FieldLinks $ContentType $Changes
    Update-XmlDocuments $ContentType $Changes
    Update-DocumentSet $ContentType $Changes
    Update-ContentTypeReceivers $ContentType $Changes

    # Children that are sealed or read-only are passed over.
    $ContentType.Update([bool] $PushDown, $false)
    Set-ContentTypeLock $ContentType $Changes
}

function Set-ContentTypeLock($ContentType, [hashtable] $Locks)
{
    $differing = @('ReadOnly', 'Sealed' | Where-Object { $Locks.ContainsKey($_) -and $Locks[$_] -ne $ContentType.$_ })
    if ($differing.Count -gt 0)
    {
        Set-Member $ContentType $Locks $differing
        $ContentType.UpdateIncludingSealedAndReadOnly($false)
    }
}

function Remove-SiteContentType($ContentType)
{
    foreach ($other in $ContentType.ParentWeb.ContentTypes)
    {
        $allowed = (ConvertTo-ContentTypeState (Read-ContentType $other))['AllowedContentTypes']
        if ($other.Name -ne $ContentType.Name -and $allowed -contains [string] $ContentType.Id)
        {
            throw "It is allowed in the document set $($other.Name); take it out first."
        }
    }
    Remove-ContentType $ContentType
}

# SharePoint deletes no locked type, so the locks go first, and come back if it refuses because the type is in use.
function Remove-ContentType($ContentType)
{
    $locks = @{ ReadOnly = $ContentType.ReadOnly; Sealed = $ContentType.Sealed }
    Set-ContentTypeLock $ContentType @{ ReadOnly = $false; Sealed = $false }
    try
    {
        $ContentType.Delete()
    }
    catch
    {
        Set-ContentTypeLock $ContentType $locks
        throw
    }
}

function Update-FieldLinks($ContentType, [hashtable] $Changes)
{
    $links = $ContentType.FieldLinks
    foreach ($link in @($links))
    {
        $like = @{ Id = [string] $link.Id }
        $isUnlisted = $Changes.ContainsKey('FieldLinks') -and -not (Select-Member 'SPContentFieldLink' $Changes.FieldLinks $like)
        if ($isUnlisted -or (Select-Member 'SPContentFieldLink' $Changes['FieldLinksToExclude'] $like))
        {
            $links.Delete($link.Id)
        }
    }

    $names = foreach ($wanted in (Get-Either $Changes['FieldLinks'] $Changes['FieldLinksToInclude']))
    {
        if ($null -eq $links[[guid] $wanted.Id])
        {
            $links.Add([Microsoft.SharePoint.SPFieldLink]::new((Get-LinkableColumn $ContentType $wanted)))
        }
        $link = $links[[guid] $wanted.Id]
        Set-Member $link $wanted 'DisplayName', 'Required', 'Hidden', 'ReadOnly'
        Assert-FieldLinkDefault $link $wanted
        $link.Name
    }
    if ($Changes['FieldLinks'])
    {
        $links.Reorder([string[]] $names)
    }
}

function Get-LinkableColumn($ContentType, [hashtable] $Link)
{
    $field = $null
    if ($null -ne $ContentType.ParentList)
    {
        $field = Find-Column $ContentType.ParentList.Fields -Id $Link.Id
    }
    if ($null -eq $field)
    {
        $field = Find-Column $ContentType.ParentWeb.AvailableFields -Id $Link.Id
    }
    Assert-Found $field "column $(Get-Either $Link['Name'] $Link.Id) to link to"
}

function Assert-FieldLinkDefault($Link, [hashtable] $Wanted)
{
    if ($Wanted.ContainsKey('DefaultValue') -and $Wanted.DefaultValue -cne [string] (Read-FieldLink $Link)['defaultValue'])
    {
        throw "The object model cannot set the DefaultValue of the link to $($Link.Name); set that of the column instead."
    }
}
