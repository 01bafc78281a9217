# Installed features, the files that they provision, and the lists that were saved as templates.

$script:Resources['SPFeatureDefinition'] = @{
    Find   = { param ($Desired) Find-FeatureDefinition $Desired.Name }
    Read   = {
        param ($Definition)
        $state = Read-FeatureDefinition $Definition
        $state['FeatureScope'] = $state['scope']
        $state['properties'] = ConvertTo-Pairs $state['properties']
        if ($state['elements'])
        {
            $state['elements'] = @(ConvertTo-ElementList $state['elements'])
        }
        $state
    }
    Create = { param ($Desired) Install-SPFeature -Path $Desired.Name -ErrorAction Stop }
    Update = {
        param ($Definition, $Changes, $Desired)
        # The farm keeps the version that it installed. Where the folder has moved on, it is installed again.
        $manifest = ConvertTo-XmlElement ([System.IO.File]::ReadAllBytes((Join-Path -Path $Definition.RootDirectory -ChildPath 'feature.xml')))
        if (-not $Changes['Version'] -or $Changes.Version -ne (Get-XmlGiven $manifest 'Version'))
        {
            throw "Its files say otherwise in $(@($Changes.Keys | Sort-Object) -join ', '). This resource writes no files; deploy the solution with SPFarmSolution."
        }
        Install-SPFeature -Path $Desired.Name -Force -ErrorAction Stop
    }
    Remove = {
        param ($Definition)
        Uninstall-SPFeature -Identity $Definition.Id -CompatibilityLevel $Definition.CompatibilityLevel -Confirm:$false -ErrorAction Stop
    }
}

$script:Resources['SPProvisionedFile'] = @{
    Find   = { param ($Desired) Find-Web $Desired.Url | ForEach-Object { Find-FileIn $_ $Desired.Path } }
    Read   = {
        param ($File, $Desired)
        $names = if ($Desired.ContainsKey('Properties')) { $Desired.Properties | ForEach-Object { $_['Key'] } } else { Get-ModulePropertyName $File }
        $state = Read-ProvisionedFile $File.Web $File $names
        $state['Path'] = $state['url']
        $state['url'] = $File.Web.Url
        $state['properties'] = ConvertTo-Pairs $state['properties']
        $state
    }
    # A file that this resource copied does not say where from, so its content tells.
    Test   = {
        param ($File, $State, $Desired)
        Get-Difference 'SPProvisionedFile' $State $Desired |
            Where-Object { $_ -ne 'Source' -or $State.Sha256 -ne (Get-Sha256 (Get-FeatureFileBytes $Desired.Source)) }
    }
    Create = { param ($Desired) Copy-FeatureFile (Open-Web $Desired.Url) $Desired }
    Update = {
        param ($File, $Changes, $Desired)
        if ($Changes.ContainsKey('Type'))
        {
            throw 'Type follows from where the file is: only activating the feature puts a Ghostable file into a library.'
        }
        if (Test-AnyKey $Changes 'Source', 'Sha256')
        {
            Copy-FeatureFile $File.Web $Desired
        }
        if ($Changes.ContainsKey('Properties'))
        {
            Set-FileProperties (Find-FileIn $File.Web $Desired.Path) $Changes.Properties
        }
    }
    Remove = { param ($File) Remove-File $File }
}

$script:Resources['SPSavedListTemplate'] = @{
    Find   = {
        param ($Desired)
        Find-RootWeb $Desired.Url | ForEach-Object { Read-SavedListTemplates $_.Site } | Where-Object { Test-SameName $_['name'] $Desired.Name }
    }
    Read   = { param ($Template) $Template }
    Create = { throw 'A configuration does not hold the content of a .stp file; upload it to the list template gallery first.' }
    Update = {
        param ($Template, $Changes, $Desired)
        if (Test-AnyKey $Changes 'FeatureId', 'TemplateType')
        {
            throw 'FeatureId and TemplateType are part of the .stp file; upload another.'
        }
        $item = (Get-SavedTemplateFile $Desired).Item
        $item['TemplateTitle'] = $Changes.Title
        $item.Update()
    }
    Remove = { param ($Template, $Desired) Remove-File (Get-SavedTemplateFile $Desired) }
}

# SharePoint 2013 has each feature for two compatibility levels. The newer one counts.
function Find-FeatureDefinition([string] $Name)
{
    (Get-SPFarm).get_FeatureDefinitions() | Where-Object { Test-SameName $_.get_DisplayName() $Name } |
        Sort-Object -Property CompatibilityLevel | Select-Object -Last 1
}

# A source is the feature's name, then the path in its folder.
function Get-FeatureFileBytes([string] $Source)
{
    $name, $path = (Get-PlainPath $Source) -split '/', 2
    if (-not $path -or $path.Split('/') -contains '..')
    {
        throw "Give Source: the name of an installed feature, then the file's path in its folder."
    }
    $definition = Assert-Found (Find-FeatureDefinition $name) "installed feature $name"
    Get-SourceBytes (Join-Path -Path $definition.RootDirectory -ChildPath $path)
}

function Copy-FeatureFile($Web, [hashtable] $Desired)
{
    $bytes = Get-FeatureFileBytes $Desired['Source']
    Assert-Sha256 $bytes $Desired
    $path = Join-FarmUrl $Web.ServerRelativeUrl (ConvertFrom-UrlEscapes $Desired.Path)
    Save-File $Web $path $bytes -Anywhere:($Desired['Type'] -ne 'GhostableInLibrary')
}

# The properties that the file's module gives it.
function Get-ModulePropertyName($File)
{
    $name, $path = (Get-PlainPath (Get-FileSource $File)) -split '/', 2
    foreach ($elements in Find-FeatureDefinition $name | ForEach-Object { (Read-FeatureDefinition $_)['elements'] } | Where-Object { $_ })
    {
        $elements['modules'] | Where-Object { $_ } | ForEach-Object { $_['files'] } |
            Where-Object { $_['path'] -eq $path -and $_['properties'] } | ForEach-Object { $_['properties'].get_Keys() }
    }
}

function Set-FileProperties($File, [object[]] $Pairs)
{
    Edit-File $File {
        foreach ($pair in $Pairs)
        {
            # SharePoint files the title under a name of its own.
            $key = if ($pair.Key -eq 'Title' -and -not $File.Properties.ContainsKey($pair.Key)) { 'vti_title' } else { $pair.Key }
            $File.SetProperty($key, [string] $pair['Value'])
        }
        $File.Update()
    }
}

function Get-SavedTemplateFile([hashtable] $Desired)
{
    Assert-Found (Find-FileIn (Open-RootWeb $Desired.Url) "_catalogs/lt/$($Desired.Name)") "file $($Desired.Name) in the list template gallery"
}
