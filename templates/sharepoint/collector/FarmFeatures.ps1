# The installed features, and what SharePoint itself made. That is marked builtIn, so an export leaves it out unless asked.

# The IDs of SharePoint's own features, and of the columns and content types that they declare.
$script:StockIds = @{}
# By feature ID, the files that its modules provision.
$script:ModuleFiles = @{}
# The names of the other features.
$script:CustomFeatures = @{}

function Test-MicrosoftAssembly([string] $Assembly)
{
    $Assembly -match '^Microsoft\..*PublicKeyToken=(71e9bce111e9429c|94de0004b6e3fcc5|31bf3856ad364e35)'
}

# Nothing marks SharePoint's own features but that they came with no solution and run no one else's code.
function Test-StockFeature($Definition)
{
    $receiver = $Definition.get_ReceiverAssembly()
    $Definition.get_SolutionId() -eq [guid]::Empty -and (-not $receiver -or (Test-MicrosoftAssembly $receiver))
}

function Read-StockFeature($Definition)
{
    $shape = Read-FeatureOutline $Definition
    $shape['builtIn'] = $script:StockIds[$shape['id']] = $true
    if ($shape['scope'] -notin 'Site', 'Web') { return $shape }
    try
    {
        foreach ($element in Get-FeatureElement $Definition)
        {
            if ($element.get_LocalName() -notin 'Field', 'ContentType') { continue }
            $script:StockIds[[string] (Get-GuidText (Get-XmlAttribute $element 'ID'))] = $true
        }
    }
    # Nothing is lost: what it declares is still read, only not marked.
    catch { Write-Verbose "The elements of $($shape['name']) were not read: $(Get-Reason $_)" }
    $shape
}

function Read-CustomFeature($Definition)
{
    $script:CustomFeatures[$Definition.get_DisplayName()] = $true
    $shape = Read-FeatureDefinition $Definition
    $script:ModuleFiles[$shape['id']] = @(foreach ($module in $shape['elements']['modules'])
        {
            foreach ($file in $module['files'])
            {
                $names = @(if ($null -ne $file['properties']) { $file['properties'].get_Keys() })
                @{ Url = Get-PlainPath "$($module['url'])/$($file['url'])"; Properties = $names }
            }
        })
    $shape
}

function Read-InstalledFeatures
{
    $script:StockIds, $script:ModuleFiles, $script:CustomFeatures = @{}, @{}, @{}
    $installed = @([Microsoft.SharePoint.Administration.SPFarm]::get_Local().get_FeatureDefinitions())
    $seen = @{}
    # A farm may have a feature once for each compatibility level. The newest stands for all.
    foreach ($definition in $installed | Sort-Object { $_.get_DisplayName() }, { - $_.get_CompatibilityLevel() })
    {
        if ($seen[$definition.get_Id()]) { continue }
        $seen[$definition.get_Id()] = $true
        try
        {
            if (Test-StockFeature $definition) { Read-StockFeature $definition } else { Read-CustomFeature $definition }
        }
        catch { Add-FarmGap "feature $($definition.get_DisplayName()): $(Get-Reason $_)" '' 'SPFeatureDefinition', 'SPProvisionedFile' }
    }
}

# Whether a visible feature is active is someone's choice, even where the feature is SharePoint's.
function Read-MarkedFeatures($Features)
{
    foreach ($feature in $Features)
    {
        $shape = Read-ActiveFeature $feature
        if ($script:StockIds[$shape['id']] -and $feature.get_Definition().get_Hidden()) { $shape['builtIn'] = $true }
        $shape
    }
}

# SharePoint gives a column or content type a version when it is changed, and it is then no longer only SharePoint's.
function Read-MarkedField($Field, [bool] $InStockList)
{
    $shape = Read-Field $Field
    $attributes = $shape['attributes']
    $isStock = $script:StockIds[[string] $shape['id']] -or $attributes['FromBaseType'] -eq 'TRUE' -and
    $attributes['SourceID'] -like 'http://schemas.microsoft.com/*'
    if ($InStockList -or ($isStock -and [string] $attributes['Version'] -in '', '0')) { $shape['builtIn'] = $true }
    $shape
}

function Read-MarkedContentType($Type)
{
    $shape = Read-ContentType $Type
    if ($script:StockIds[$shape['id']] -and $Type.get_Version() -eq 0) { $shape['builtIn'] = $true }
    $shape
}

function Read-MarkedReceivers($Receivers)
{
    foreach ($receiver in $Receivers)
    {
        $shape = Read-Receiver $receiver
        if (Test-MicrosoftAssembly $shape['assembly']) { $shape['builtIn'] = $true }
        $shape
    }
}

# The galleries, and the lists that SharePoint's services keep for themselves.
function Test-StockList([string] $Url)
{
    $Url -like '_catalogs/*' -or $Url -in @(
        'FormServerTemplates', 'IWConvertedForms', 'Style Library', 'Cache Profiles', 'Long Running Operation Status'
        'Notification Pages', 'Quick Deploy Items', 'Relationships List', 'Reports List', 'Variation Labels', 'DeviceChannels'
        'Lists/ContentTypeSyncLog', 'Lists/PackageList', 'Lists/PublishedFeed', 'Lists/TaxonomyHiddenList', 'ProjectPolicyItemList'
    )
}
