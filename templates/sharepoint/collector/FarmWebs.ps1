function Read-WholeList($List, [string] $WebUrl)
{
    $url = $List.get_RootFolder().get_Url()
    $listUrl = "$WebUrl/$url"
    try { $shape = Read-List $List }
    catch
    {
        Add-FarmGap "list ${url}: $(Get-Reason $_)" $WebUrl 'SPList'
        return [ordered] @{ url = $url; urlOnly = $true }
    }
    $isStock = Test-StockList $url
    $mark = if ($isStock) { @{ builtIn = $true } } else { @{} }
    Add-FarmPart $shape 'contentTypes' $listUrl 'SPListContentType' {
        foreach ($type in Get-OrderedContentType $List) { Read-ListContentType $type }
    }
    Add-FarmPart $shape 'fields' $listUrl 'SPListColumn' { foreach ($field in $List.get_Fields()) { Read-MarkedField $field $isStock } }
    Add-FarmPart $shape 'views' $listUrl 'SPListView' { foreach ($view in Get-ListView $List) { Merge-Shape (Read-View $view) $mark } }
    Add-FarmPart $shape 'receivers' $listUrl 'SPEventReceiver' { Read-MarkedReceivers $List.get_EventReceivers() }
    Merge-Shape $shape $mark
}

# Anyone can put anything into a property bag, so in doubt a value is withheld.
function Read-WebProperties($Web)
{
    $bag = Read-PropertyBag $Web.get_AllProperties()
    foreach ($key in @($bag.get_Keys()))
    {
        # An assembly's name has a PublicKeyToken, which is no secret.
        $text = $bag[$key] -replace 'PublicKeyToken=([0-9a-f]{16}|null)\b'
        if ($bag[$key] -and (Test-Secret $key $text)) { $bag[$key] = Hide-SecretProperty 'password' $bag[$key] }
    }
    $bag
}

function Read-WholeWeb($Web, [object[]] $SiteFeatures)
{
    $url = $Web.get_Url()
    try { $shape = Read-Web $Web }
    catch
    {
        Add-FarmGap $_ $url 'SPWeb'
        return [ordered] @{ url = $url; urlOnly = $true }
    }
    try { $shape['properties'] = Read-WebProperties $Web }
    catch { Add-FarmGap $_ $url 'SPSitePropertyBag', 'SPDocumentIdSettings' }
    Add-FarmPart $shape 'features' $url 'SPFeature', 'SPProvisionedFile' { Read-MarkedFeatures $Web.get_Features() }
    Add-FarmPart $shape 'fields' $url 'SPSiteColumn' { foreach ($field in $Web.get_Fields()) { Read-MarkedField $field $false } }
    Add-FarmPart $shape 'contentTypes' $url 'SPContentType' { foreach ($type in $Web.get_ContentTypes()) { Read-MarkedContentType $type } }
    Add-FarmPart $shape 'lists' $url 'SPList' { foreach ($list in $Web.get_Lists()) { Read-WholeList $list $url } }
    Add-FarmPart $shape 'receivers' $url 'SPEventReceiver' { Read-MarkedReceivers $Web.get_EventReceivers() }

    $features = @($shape['features'])
    if ($Web.get_IsRootWeb()) { $features += $SiteFeatures }
    try { Merge-Shape $shape (Read-WebFiles $Web @($features | Where-Object { $_ })) }
    catch
    {
        Add-FarmGap $_ $url $script:FileTypes
        $shape
    }
}
