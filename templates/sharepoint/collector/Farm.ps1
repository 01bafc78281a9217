# The farm, a site collection at a time. A part that cannot be read is left out whole, which revdsc takes as unknown.

# Only its features tell that a site is a hub or has document IDs, and which files its modules provisioned.
$script:UnreadSiteTypes = 'SPSite', 'SPPublishedContentType'
$script:UnreadFeatureTypes = 'SPFeature', 'SPPublishedContentType', 'SPDocumentIdSettings', 'SPProvisionedFile'

# Sets a field of a shape to the list that the block gives, or records why it could not.
function Add-FarmPart($PartOf, [string] $PartName, [string] $PartUrl, [string[]] $PartTypes, [scriptblock] $PartReader)
{
    try { $PartOf[$PartName] = @(& $PartReader) }
    catch { Add-FarmGap $_ $PartUrl $PartTypes }
}

function Get-LimitKey([string] $Text)
{
    $url = $null
    if ($Text -match '^https?://' -and [uri]::TryCreate($Text, 'Absolute', [ref] $url)) { $Text = $url.AbsoluteUri }
    [uri]::UnescapeDataString($Text).TrimEnd('/')
}

# What -WebApplication and -Site choose. One that is not there is an error, as it is most likely mistyped.
function Resolve-FarmLimits([object[]] $Applications, [string[]] $WebApplication, [string[]] $Site)
{
    $limits = @{ Whole = @{}; Partly = @{}; Sites = @{} }
    foreach ($wanted in $WebApplication)
    {
        $found = @($Applications | Where-Object { (Get-LimitKey $wanted) -in (Get-LimitKey $_.Url), $_.get_DisplayName() })
        if ($found.Count -eq 0) { Add-FarmGap "-WebApplication names $wanted, which is not the name or default URL of one" $wanted }
        foreach ($application in $found) { $limits['Whole'][$application.Url] = $true }
    }
    foreach ($wanted in $Site)
    {
        try { $opened = Get-SPSite -Identity $wanted -ErrorAction Stop }
        catch { Add-FarmGap $_ $wanted; continue }
        try
        {
            # By ID, since the URL may be that of another zone.
            $limits['Sites'][[string] $opened.get_ID()] = $true
            $limits['Partly'][$opened.get_WebApplication().Url] = $true
        }
        finally { $opened.Dispose() }
    }
    if (-not $WebApplication -and -not $Site)
    {
        foreach ($application in $Applications) { $limits['Whole'][$application.Url] = $true }
    }
    $limits
}

# Each web is written and closed before the next is opened.
function Write-Webs($Site, $RootWeb, [object[]] $SiteFeatures)
{
    try
    {
        Write-JsonOrNothing {
            Open-JsonArray 'webs'
            foreach ($web in $Site.get_AllWebs())
            {
                try { Write-JsonItem (Read-WholeWeb $web $SiteFeatures) }
                finally { $web.Dispose() }
            }
            Close-Json
        }
    }
    catch
    {
        Add-FarmGap $_ $RootWeb['url']
        # The site's title and template are those of its root web.
        Write-JsonMember 'webs' @($RootWeb)
    }
}

function Write-Site($Site)
{
    $url = $Site.get_Url()
    try
    {
        $shape = Read-Site $Site
        $root = Read-Web $Site.get_RootWeb()
    }
    catch
    {
        Add-FarmGap $_ $url $script:UnreadSiteTypes
        Write-JsonItem ([ordered] @{ url = $url; urlOnly = $true })
        return
    }
    Add-FarmPart $shape 'features' $url $script:UnreadFeatureTypes { Read-MarkedFeatures $Site.get_Features() }
    Add-FarmPart $shape 'savedListTemplates' $url 'SPSavedListTemplate' { Read-SavedListTemplates $Site }
    Add-FarmPart $shape 'sharedPackages' $url 'SPPublishedContentType' { Read-SharedPackages $Site }
    Open-JsonObject
    Write-JsonMembers $shape
    Write-Webs $Site $root $shape['features']
    Close-Json
}

function Write-Sites($Application, [hashtable] $Limits)
{
    Open-JsonArray 'sites'
    $depth = Get-JsonDepth
    try
    {
        foreach ($site in $Application.get_Sites())
        {
            try
            {
                $url = $site.get_Url()
                if ($Limits['Whole'][$Application.Url] -or $Limits['Sites'][[string] $site.get_ID()])
                {
                    Write-Progress -Id 2 -Activity 'Reading the farm' -Status $url
                    Write-Site $site
                }
                else
                {
                    Write-JsonItem ([ordered] @{ url = $url; urlOnly = $true })
                    Add-FarmGap 'it was left out by -WebApplication or -Site' $url $script:UnreadSiteTypes -Quiet
                }
            }
            finally { $site.Dispose() }
        }
    }
    # The sites that were not reached may be host-named, and so at any URL.
    catch { Add-FarmGap "the site collections of $($Application.Url) could not be listed: $(Get-Reason $_)" }
    while ((Get-JsonDepth) -ge $depth) { Close-Json }
}

function Read-WholeWebApplication($Application, [hashtable] $Limits)
{
    $url = $Application.Url.TrimEnd('/')
    $shape = [ordered] @{ url = $url; urlOnly = $true }
    if (-not $Limits['Whole'][$Application.Url] -and -not $Limits['Partly'][$Application.Url])
    {
        Add-FarmGap 'it was left out by -WebApplication or -Site' $url 'SPWebApplication' -Quiet
        return $shape
    }
    try { $shape = Read-WebApplication $Application }
    catch { Add-FarmGap $_ $url 'SPWebApplication' }
    Add-FarmPart $shape 'managedPaths' $url 'SPManagedPath' {
        foreach ($prefix in $Application.get_Prefixes()) { Read-ManagedPath $prefix }
    }
    Add-FarmPart $shape 'contentDatabases' $url 'SPContentDatabase' {
        foreach ($database in $Application.get_ContentDatabases()) { Read-ContentDatabase $database }
    }
    Add-FarmPart $shape 'features' $url 'SPFeature' { Read-MarkedFeatures $Application.get_Features() }
    $shape
}

function Write-Farm([string[]] $WebApplication, [string[]] $Site)
{
    $all = @(Get-SPWebApplication -IncludeCentralAdministration -ErrorAction Stop | Sort-Object Url)
    $applications = @($all | Where-Object { -not $_.get_IsAdministrationWebApplication() })
    $limits = Resolve-FarmLimits $applications $WebApplication $Site

    $farm = [ordered] @{}
    foreach ($application in $all)
    {
        if ($application.get_IsAdministrationWebApplication()) { $farm['centralAdminUrl'] = $application.Url.TrimEnd('/') }
    }
    Write-Progress -Id 2 -Activity 'Reading the farm' -Status 'Installed features'
    Add-FarmPart $farm 'featureDefinitions' '' 'SPFeatureDefinition', 'SPProvisionedFile' { Read-InstalledFeatures }
    Add-FarmPart $farm 'features' '' 'SPFeature' {
        Read-MarkedFeatures ([Microsoft.SharePoint.Administration.SPWebService]::get_AdministrationService().get_Features())
    }
    Add-FarmPart $farm 'hostHeaderManagedPaths' '' 'SPManagedPath' {
        foreach ($prefix in Get-SPManagedPath -HostHeader -ErrorAction Stop) { Read-ManagedPath $prefix }
    }
    Write-JsonMembers $farm

    Open-JsonArray 'webApplications'
    foreach ($application in $applications)
    {
        Open-JsonObject
        Write-JsonMembers (Read-WholeWebApplication $application $limits)
        Write-Sites $application $limits
        Close-Json
    }
    Close-Json
    Write-Progress -Id 2 -Activity 'Reading the farm' -Completed
}
