# A document template that every site collection under a managed path has, as a content type.
# SharePoint knows no such thing, so a farm property says whether it is in force. Removing it leaves the content types.

$script:Resources['SPTargetedDocumentTemplate'] = @{
    Find   = {
        param ($Desired)
        $record = Get-TargetingRecord $Desired $Desired.Target
        if ($record -eq 'Absent')
        {
            return
        }
        $sites = @(Get-TargetedSite $Desired)
        # Without a record, as after a migration, it is in force if any site has the type.
        if ($record -or ($sites | Where-Object { $_.HasType }))
        {
            @{ Sites = $sites }
        }
    }
    Read   = {
        param ($Item, $Desired)
        $state = $Desired.Clone()
        $state['PendingSites'] = @($Item.Sites | Where-Object { -not $_.IsProvisioned } | ForEach-Object { $_.Url })
        foreach ($site in $Item.Sites | Where-Object { $_.IsProvisioned } | Select-Object -First 1)
        {
            Set-Member $state $site 'Group', 'Description'
        }
        $state
    }
    Test   = { param ($Item, $State, $Desired) if (Select-UnexcusedSite $State.PendingSites $Desired) { 'PendingSites' } }
    Create = { param ($Desired) Set-TargetingRecord $Desired 'Present' }
    Update = {
        param ($Item, $Changes, $Desired)
        $bytes = Get-SourceBytes $Desired.Location
        Set-TargetingRecord $Desired 'Present'
        $pending = @($Item.Sites | Where-Object { -not $_.IsProvisioned } | ForEach-Object { $_.Url })

        # A site that cannot have the template fails alone.
        $failures = foreach ($url in Select-UnexcusedSite $pending $Desired)
        {
            $keep = $script:Opened.Count
            try
            {
                $null = Set-TargetedTemplate (Open-RootWeb $url) $Desired $bytes
            }
            catch
            {
                "${url}: $($_.Exception.Message)"
            }
            Close-Opened $keep
        }
        if ($failures)
        {
            throw ($failures -join [Environment]::NewLine)
        }
    }
    Remove = { param ($Item, $Desired) Set-TargetingRecord $Desired 'Absent' }
}

function Get-TargetedTypeName([hashtable] $Desired)
{
    "$($Desired.Prefix) $($Desired.Name)".Trim()
}

function Get-CanonicalTarget([string] $Target)
{
    Get-CanonicalText $script:Roles['SPTargetedDocumentTemplate']['Target'] $Target
}

function Get-TargetingKey([hashtable] $Desired, [string] $Target)
{
    "SharePointContentDsc template|$((Get-TargetedTypeName $Desired).ToLowerInvariant())|$(Get-CanonicalTarget $Target)"
}

function Get-TargetingRecord([hashtable] $Desired, [string] $Target)
{
    (Get-SPFarm).get_Properties()[(Get-TargetingKey $Desired $Target)]
}

function Set-TargetingRecord([hashtable] $Desired, [string] $Ensure)
{
    if ((Get-TargetingRecord $Desired $Desired.Target) -ne $Ensure)
    {
        $farm = Get-SPFarm
        $farm.Properties[(Get-TargetingKey $Desired $Desired.Target)] = $Ensure
        $farm.Update()
    }
}

function Select-UnexcusedSite([string[]] $Urls, [hashtable] $Desired)
{
    $excused = @(foreach ($url in $Desired['PendingSites']) { Get-CanonicalUrl $url })
    $Urls | Where-Object { $excused -notcontains (Get-CanonicalUrl $_) }
}

# In lower case and without outer slashes, so the root's is empty.
function Get-ManagedPath($Site)
{
    $path = (Get-CanonicalUrl $Site.get_ServerRelativeUrl()).Trim('/')
    $explicit = $Site.get_WebApplication().get_Prefixes() | Where-Object { $_.PrefixType -eq 'ExplicitInclusion' -and $_.Name -eq $path }
    if ($explicit -or -not $path.Contains('/'))
    {
        return $path
    }
    $path.Substring(0, $path.LastIndexOf('/'))
}

# How each site collection that the template is for stands. Where two templates have one name, that for the managed path wins.
function Get-TargetedSite([hashtable] $Desired)
{
    $target = Get-CanonicalTarget $Desired.Target
    foreach ($application in Get-SPWebApplication)
    {
        foreach ($site in $application.get_Sites())
        {
            try
            {
                $path = Get-ManagedPath $site
                if ($target -eq $path -or ($target -eq '*' -and (Get-TargetingRecord $Desired "/$path") -ne 'Present'))
                {
                    Read-TargetedSite $site.get_RootWeb() $Desired
                }
            }
            finally
            {
                $site.Dispose()
            }
        }
    }
}

function Find-TargetedParent($Web, [hashtable] $Desired)
{
    Find-ContentType $Web.get_ContentTypes() -Name $Desired.ParentContentType -Id $Desired.ParentContentType
}

function Read-TargetedSite($Web, [hashtable] $Desired)
{
    $contentType = Find-ContentType $Web.get_ContentTypes() -Name (Get-TargetedTypeName $Desired)
    $site = @{ Url = $Web.Url; HasType = $null -ne $contentType; IsProvisioned = $false }
    $parent = Find-TargetedParent $Web $Desired
    if ($site.HasType -and $null -ne $parent)
    {
        $name = Get-FileName $Desired.Location
        $site['Group'] = $contentType.Group
        $site['Description'] = $contentType.Description
        $site.IsProvisioned = $contentType.Id.Parent.Equals($parent.Id) -and
        (Get-TargetedChanges $contentType $Desired).Count -eq 0 -and
        $Web.GetFile((Join-FarmUrl $contentType.ResourceFolder.ServerRelativeUrl $name)).get_Exists()
    }
    $site
}

function Get-TargetedChanges($ContentType, [hashtable] $Desired)
{
    $wanted = @{ DocumentTemplate = Get-FileName $Desired.Location }
    Set-Member $wanted $Desired 'Group', 'Description'
    $state = @{ DocumentTemplate = $ContentType.DocumentTemplate; Group = $ContentType.Group; Description = $ContentType.Description }
    $changes = @{}
    Set-Member $changes $wanted @(Get-Difference 'SPContentType' $state $wanted)
    $changes
}

function Set-TargetedTemplate($Web, [hashtable] $Desired, [byte[]] $Bytes)
{
    $name = Get-TargetedTypeName $Desired
    $parent = Assert-Found (Find-TargetedParent $Web $Desired) "content type $($Desired.ParentContentType) to be the parent of $name"
    $contentType = Find-ContentType $Web.ContentTypes -Name $name
    if ($null -eq $contentType)
    {
        $contentType = $Web.ContentTypes.Add([Microsoft.SharePoint.SPContentType]::new($parent, $Web.ContentTypes, $name))
    }
    if (-not $contentType.Id.Parent.Equals($parent.Id))
    {
        throw "Its $name is no child of $($parent.Name), and a parent cannot be changed."
    }
    if ($contentType.ReadOnly -or $contentType.Sealed)
    {
        throw "Its $name is read-only."
    }

    $former = $contentType.DocumentTemplate
    Save-File $Web (Join-FarmUrl $contentType.ResourceFolder.ServerRelativeUrl (Get-FileName $Desired.Location)) $Bytes -Anywhere
    Update-ContentType $contentType (Get-TargetedChanges $contentType $Desired)
    Copy-TemplateToLists $contentType $Bytes $former
}
