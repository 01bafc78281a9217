# A site collection's document IDs. The settings are read from the root web's property bag.

$script:DefaultIdProvider = 'Microsoft.Office.DocumentManagement.Internal.OobProvider'
$script:DocumentIdKeys = @{
    Enabled          = 'docid_enabled'
    Prefix           = 'docid_msft_hier_siteprefix'
    ProviderClass    = 'docid_customProvider_class'
    ProviderAssembly = 'docid_customProvider_assembly'
}

$script:Resources['SPDocumentIdSettings'] = @{
    Find   = { param ($Desired) Find-RootWeb $Desired.Url | Where-Object { (Read-DocumentIdKeys $_).Count -gt 0 } }
    Read   = { param ($Web) Read-DocumentIdSettings $Web }
    Create = {
        param ($Desired)
        $changes = @{ Enabled = $false }
        Set-Member $changes $Desired @($script:DocumentIdKeys.Keys)
        Set-DocumentIdSettings (Open-RootWeb $Desired.Url) $changes
    }
    Update = { param ($Web, $Changes) Set-DocumentIdSettings $Web $Changes }
    Remove = {
        param ($Web)
        if ((Read-DocumentIdSettings $Web).Enabled)
        {
            Set-DocumentIdSettings $Web @{ Enabled = $false }
        }
        $root = $Web.Site.RootWeb
        foreach ($key in @($root.AllProperties.Keys | Where-Object { $script:DocumentIdKeys.Values -contains $_ }))
        {
            $root.DeleteProperty($key)
        }
        $root.Update()
    }
}

# SharePoint stores a key as it was written, or in lower case.
function Read-DocumentIdKeys($Web)
{
    $values = @{}
    foreach ($entry in $Web.get_AllProperties().GetEnumerator())
    {
        foreach ($name in $script:DocumentIdKeys.Keys | Where-Object { $script:DocumentIdKeys[$_] -eq $entry.Key })
        {
            $values[$name] = [string] $entry.Value
        }
    }
    $values
}

function Read-DocumentIdSettings($Web)
{
    $values = Read-DocumentIdKeys $Web
    $settings = @{ Url = $Web.Url; Enabled = $values['Enabled'] -in '1', 'true'; ProviderClass = $script:DefaultIdProvider }
    if ($values['Prefix'])
    {
        $settings['Prefix'] = $values.Prefix
    }
    if ($values['ProviderClass'] -and $values.ProviderClass -ne $script:DefaultIdProvider)
    {
        Set-Member $settings $values 'ProviderClass', 'ProviderAssembly'
    }
    $settings
}

function Set-DocumentIdSettings($Web, [hashtable] $Changes)
{
    Import-FarmAssembly 'Microsoft.Office.DocumentManagement' 'Microsoft.Office.DocumentManagement.DocumentId'
    $documentId = [Microsoft.Office.DocumentManagement.DocumentId]
    $settings = Read-DocumentIdSettings $Web
    Set-Member $settings $Changes @($script:DocumentIdKeys.Keys)
    $isFeatureActive = $documentId::IsFeatureEnabled($Web.Site)
    if ($Changes['Enabled'] -and -not $isFeatureActive)
    {
        throw "The feature DocId is not active on $($Web.Url); activate it first."
    }
    if ($Changes['Prefix'] -and $Changes.Prefix -notmatch '^[a-z0-9]{4,12}$')
    {
        Write-Warning -Message "The document ID prefix of $($Web.Url) is not 4 to 12 letters or digits."
    }

    if (Test-AnyKey $Changes 'ProviderClass', 'ProviderAssembly')
    {
        if ($settings.ProviderClass -ne $script:DefaultIdProvider)
        {
            $documentId::SetProvider($Web.Site, (New-DocumentIdProvider $settings.ProviderClass $settings['ProviderAssembly']))
        }
        elseif ($Changes['ProviderAssembly'])
        {
            throw 'ProviderAssembly is for a custom provider, so it needs its ProviderClass.'
        }
        else
        {
            $documentId::SetDefaultProvider($Web.Site)
        }
    }

    if (Test-AnyKey $Changes 'Enabled', 'Prefix')
    {
        # The timer job that EnableAssignment schedules runs later, so the settings are also written at once.
        $root = $Web.Site.RootWeb
        $root.SetProperty($script:DocumentIdKeys.Enabled, [string] [int] $settings.Enabled)
        if ($Changes.ContainsKey('Prefix'))
        {
            $root.SetProperty($script:DocumentIdKeys.Prefix, $Changes.Prefix)
        }
        $root.Update()
        if ($isFeatureActive)
        {
            $overwriteExistingIds = $false
            $documentId::EnableAssignment($Web.Site, [string] $settings['Prefix'], $settings.Enabled, $true, $overwriteExistingIds, $false)
        }
    }
}

function New-DocumentIdProvider([string] $Class, [string] $Assembly)
{
    if (-not $Assembly)
    {
        throw "The provider $Class needs its ProviderAssembly."
    }
    Assert-Found ([System.Reflection.Assembly]::Load($Assembly).CreateInstance($Class)) "class $Class in $Assembly"
}
