function Read-ActiveFeature($Feature)
{
    # One that is active but no longer installed has only its ID.
    $definition = $Feature.get_Definition()
    [ordered] @{
        id      = [string] $Feature.get_DefinitionId()
        name    = if ($null -ne $definition) { $definition.get_DisplayName() } else { $null }
        version = Get-NonEmpty ([string] $Feature.get_Version())
    }
}

function Read-ActiveFeatures($Features)
{
    foreach ($feature in $Features) { Read-ActiveFeature $feature }
}

# One language everywhere, so that two farms compare.
function Get-FeatureCulture
{
    [cultureinfo]::GetCultureInfo(1033)
}

function Get-FeatureElement($Definition)
{
    foreach ($element in $Definition.GetElementDefinitions((Get-FeatureCulture))) { , $element.get_XmlDefinition() }
}

# The full path of a file in a feature's folder. One that is missing is noted and gives $null.
function Find-FeatureFile([hashtable] $Folder, [string] $Path)
{
    $plain = Get-PlainPath $Path
    $full = [System.IO.Path]::Combine($Folder['Root'], $plain)
    if ([System.IO.File]::Exists($full)) { return $full }
    $null = $Folder['Missing'].Add($plain)
    $null
}

function Get-ListedPath($Manifest, [string] $Kind)
{
    $seen = [System.Collections.Generic.HashSet[string]]::new([System.StringComparer]::OrdinalIgnoreCase)
    foreach ($entry in Get-XmlChildren $Manifest 'ElementManifests', $Kind)
    {
        $path = Get-PlainPath (Get-XmlAttribute $entry 'Location')
        if ($seen.Add($path)) { $path }
    }
}

# What the object model has at hand, without reading the feature's folder.
function Read-FeatureOutline($Definition)
{
    $shape = [ordered] @{
        id               = [string] $Definition.get_Id()
        name             = $Definition.get_DisplayName()
        scope            = [string] $Definition.get_Scope()
        version          = [string] $Definition.get_Version()
        hidden           = $Definition.get_Hidden()
        receiverAssembly = Get-NonEmpty $Definition.get_ReceiverAssembly()
        receiverClass    = Get-NonEmpty $Definition.get_ReceiverClass()
    }
    $solutionId = $Definition.get_SolutionId()
    if ($solutionId -eq [guid]::Empty) { return $shape }
    foreach ($solution in [Microsoft.SharePoint.Administration.SPFarm]::get_Local().get_Solutions())
    {
        if ($solution.get_SolutionId() -eq $solutionId) { $shape['solution'] = $solution.get_Name() }
    }
    $shape
}

function Read-FeatureDefinition($Definition)
{
    $manifest = $Definition.GetXmlDefinition((Get-FeatureCulture))
    $folder = @{
        Root    = $Definition.get_RootDirectory()
        Missing = [System.Collections.Generic.SortedSet[string]]::new([System.StringComparer]::OrdinalIgnoreCase)
    }
    $properties = New-Bag
    foreach ($property in Get-XmlChildren $manifest 'Properties', 'Property')
    {
        $properties[[string] (Get-XmlAttribute $property 'Key')] = Get-XmlAttribute $property 'Value'
    }
    $files = @(Get-ListedPath $manifest 'ElementFile')
    foreach ($path in $files) { $null = Find-FeatureFile $folder $path }

    Merge-Shape (Read-FeatureOutline $Definition) ([ordered] @{
            title            = Get-NonEmpty $Definition.GetTitle((Get-FeatureCulture))
            description      = Get-NonEmpty $Definition.GetDescription((Get-FeatureCulture))
            properties       = Get-NonEmpty (Read-PropertyBag $properties)
            dependencies     = Get-NonEmpty @(foreach ($one in Get-XmlChildren $manifest 'ActivationDependencies', 'ActivationDependency')
                {
                    [ordered] @{ id = Get-GuidText (Get-XmlAttribute $one 'FeatureId'); minimumVersion = Get-XmlGiven $one 'MinimumVersion' }
                })
            elementManifests = Get-NonEmpty @(Get-ListedPath $manifest 'ElementManifest')
            elementFiles     = Get-NonEmpty $files
            elements         = Read-FeatureElements @(Get-FeatureElement $Definition) $folder
            missingFiles     = Get-NonEmpty @($folder['Missing'])
        })
}
