# What a content type hub publishes. The subscribers' timer job brings the types to the other sites.

$script:ContentTypePackage = 'b4ad3a44-d934-4c91-8d1f-463aceade443'

$script:Resources['SPPublishedContentType'] = @{
    Find   = { param ($Desired) Find-RootWeb $Desired.HubUrl | Where-Object { @(Get-PublishedId $_) -contains $Desired.Id } }
    Read   = {
        param ($Hub, $Desired)
        $state = @{ HubUrl = $Hub.Url; Id = '0x' + $Desired.Id.Substring(2).ToUpperInvariant() }
        $contentType = Find-ContentType $Hub.get_ContentTypes() -Id $Desired.Id
        if ($null -eq $contentType)
        {
            $state['Orphaned'] = $true
            return $state
        }
        $state['Name'] = $contentType.Name
        $published = @(Get-PublishedId $Hub)
        $state['UnpublishedAllowedTypes'] = Get-Companion $contentType | ForEach-Object { [string] $_.Id } | Where-Object { $published -notcontains $_ }
        $state
    }
    Create = { param ($Desired) Publish-HubType (Open-RootWeb $Desired.HubUrl) $Desired }
    Update = { param ($Hub, $Changes, $Desired) Publish-HubType $Hub $Desired }
    Remove = {
        param ($Hub, $Desired)
        $contentType = Find-ContentType $Hub.ContentTypes -Id $Desired.Id
        if ($null -eq $contentType)
        {
            throw 'The content type was deleted while it was published. Create it again with this ID; then it can be unpublished.'
        }
        (New-Publisher $Hub).Unpublish($contentType)
    }
}

function Get-PublishedId($Hub)
{
    foreach ($entry in Read-SharedPackages $Hub.Site)
    {
        if (-not $entry['unpublished'] -and (Get-CanonicalGuid (Get-Either $entry['packageType'] $script:ContentTypePackage)) -eq $script:ContentTypePackage)
        {
            $entry['packageId']
        }
    }
}

# The types that are published with a document set: those it allows, but for SharePoint's own.
function Get-Companion($ContentType)
{
    foreach ($id in (ConvertTo-ContentTypeState (Read-ContentType $ContentType))['AllowedContentTypes'] | Select-Object -Unique)
    {
        Find-ContentType $ContentType.ParentWeb.ContentTypes -Id $id |
            Where-Object { $id -ne [string] $ContentType.Id -and -not (Test-StockContentType $_) }
    }
}

# SharePoint's own types come from features that no solution brought.
function Test-StockContentType($ContentType)
{
    $feature = (Get-SPFarm).FeatureDefinitions | Where-Object { $_.Id -eq $ContentType.FeatureId } | Select-Object -First 1
    $null -ne $feature -and $feature.SolutionId -eq [guid]::Empty
}

function New-Publisher($Hub)
{
    Import-FarmAssembly 'Microsoft.SharePoint.Taxonomy' 'Microsoft.SharePoint.Taxonomy.ContentTypeSync.ContentTypePublisher'
    $publisher = [Microsoft.SharePoint.Taxonomy.ContentTypeSync.ContentTypePublisher]
    if (-not $publisher::IsContentTypeSharingEnabled($Hub.Site))
    {
        throw "$($Hub.Url) is no content type hub; name it as the ContentTypeHubUrl of a Managed Metadata service application."
    }
    $publisher::new($Hub.Site)
}

function Publish-HubType($Hub, [hashtable] $Desired)
{
    $publisher = New-Publisher $Hub
    $contentType = Get-AvailableContentType $Hub $Desired.Id
    if (-not $publisher.IsPublished($contentType))
    {
        $publisher.Publish($contentType)
    }
    foreach ($companion in Get-Companion $contentType)
    {
        $isWanted = $Desired['UnpublishedAllowedTypes'] -notcontains [string] $companion.Id
        if ($isWanted -and -not $publisher.IsPublished($companion))
        {
            $publisher.Publish($companion)
        }
        elseif (-not $isWanted -and $publisher.IsPublished($companion))
        {
            $publisher.Unpublish($companion)
        }
    }
}
