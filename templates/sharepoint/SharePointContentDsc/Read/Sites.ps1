# Where SharePointDsc has a resource, these give the values that its Get does.

function Read-WebApplication($Application)
{
    $url = [uri] $Application.Url
    $pool = $Application.get_ApplicationPool()
    $iis = $Application.get_IisSettings().get_Item([Microsoft.SharePoint.Administration.SPUrlZone]::Default)
    $shape = [ordered] @{
        url                    = $Application.Url.TrimEnd('/')
        name                   = $Application.get_DisplayName()
        applicationPool        = $pool.get_Name()
        applicationPoolAccount = $pool.get_Username()
        port                   = [string] $url.Port
        hostHeader             = $url.Host
        path                   = Get-NonEmpty ([string] $iis.get_Path())
        allowAnonymous         = $iis.get_AllowAnonymous()
        useClassic             = -not $Application.get_UseClaimsAuthentication()
    }
    foreach ($database in $Application.get_ContentDatabases())
    {
        $shape['databaseName'] = $database.get_Name()
        $shape['databaseServer'] = $database.get_Server()
        break
    }
    $shape
}

function Read-ManagedPath($Prefix)
{
    [ordered] @{ name = [string] $Prefix.get_Name(); explicit = [string] $Prefix.get_PrefixType() -like 'Explicit*' }
}

function Read-ContentDatabase($Database)
{
    $shape = Read-Members $Database 'Name', 'Server', 'WarningSiteCount', 'MaximumSiteCount'
    $shape['enabled'] = [string] $Database.get_Status() -eq 'Online'
    $shape
}

function Get-AccountName($User)
{
    $login = $User.get_LoginName()
    if ($login -match '^[ic]:0') { (New-SPClaimsPrincipal -Identity $login -IdentityType EncodedClaim).Value } else { $login }
}

function Read-Site($Site)
{
    $owner = $Site.get_Owner()
    if ($null -eq $owner) { throw 'Its owner cannot be read.' }
    $shape = [ordered] @{
        url                    = $Site.get_Url()
        id                     = [string] $Site.get_ID()
        owner                  = Get-AccountName $owner
        ownerEmail             = Get-NonEmpty $owner.get_Email()
        contentDatabase        = $Site.get_ContentDatabase().get_Name()
        compatibilityLevel     = $Site.get_CompatibilityLevel()
        hostHeader             = $Site.get_HostHeaderIsSiteName()
        administrationSiteType = [string] $Site.get_AdministrationSiteType()
    }
    $secondary = $Site.get_SecondaryContact()
    if ($null -ne $secondary)
    {
        $shape['secondaryOwner'] = Get-AccountName $secondary
        $shape['secondaryEmail'] = Get-NonEmpty $secondary.get_Email()
    }
    $quota = $Site.get_Quota().get_QuotaID()
    foreach ($template in [Microsoft.SharePoint.Administration.SPWebService]::get_ContentService().get_QuotaTemplates())
    {
        if ($template.get_QuotaID() -eq $quota) { $shape['quotaTemplate'] = $template.get_Name() }
    }
    $shape
}

function Read-Web($Web)
{
    $shape = Read-Members $Web 'Url', 'Title', 'Language'
    $shape['id'] = [string] $Web.get_ID()
    $shape['description'] = [string] $Web.get_Description()
    $shape['template'] = "$($Web.get_WebTemplate())#$($Web.get_Configuration())"
    if ($Web.get_IsRootWeb()) { return $shape }
    $shape['uniquePermissions'] = $Web.get_HasUniqueRoleAssignments()
    $shape['useParentTopNav'] = $Web.get_Navigation().get_UseShared()
    # A web that inherits its permissions has no address of its own.
    if ($shape['uniquePermissions']) { $shape['requestAccessEmail'] = Get-NonEmpty $Web.get_RequestAccessEmail() }
    $shape
}

function Read-SavedListTemplates($Site)
{
    foreach ($template in $Site.GetCustomListTemplates($Site.get_RootWeb()))
    {
        [ordered] @{
            name         = $template.get_InternalName()
            title        = $template.get_Name()
            featureId    = [string] $template.get_FeatureId()
            templateType = [int] $template.get_Type()
        }
    }
}

# The hub's hidden list. Microsoft does not document it, so a column that is not there is an error.
function Read-SharedPackages($Site)
{
    foreach ($list in $Site.get_RootWeb().get_Lists())
    {
        if (-not $list.get_Hidden() -or $list.get_RootFolder().get_Url() -ne 'Lists/PackageList') { continue }
        foreach ($item in Get-ListItem $list)
        {
            [ordered] @{
                packageId     = [string] $item.get_Item('Published Package ID')
                packageType   = Get-GuidText $item.get_Item('Published Package Type')
                termStoreId   = Get-GuidText $item.get_Item('Taxonomy Service Store ID')
                termStoreName = Get-NonEmpty $item.get_Item('Taxonomy Service Name')
                unpublished   = [bool] (ConvertTo-Flag $item.get_Item('Unpublished'))
                modified      = ([datetime] $item.get_Item('Modified')).ToString('s') + 'Z'
            }
        }
    }
}
