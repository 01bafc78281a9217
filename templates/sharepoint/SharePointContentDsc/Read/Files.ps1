# Where a feature took a file from: the feature's name, then the path in its folder.
function Get-FileSource($File)
{
    if ([string] $File.get_Properties()['vti_setuppath'] -match '^Features[\\/](.+)') { $Matches[1].Replace('/', '\') } else { $null }
}

# A file has many properties. Those to read are the ones that its module or its desired state names.
function Read-ProvisionedFile($Web, $File, [string[]] $PropertyNames)
{
    $all = $File.get_Properties()
    $named = @{}
    foreach ($name in $PropertyNames)
    {
        # SharePoint files the title under a name of its own.
        $key = if ($name -eq 'Title' -and -not $all.ContainsKey($name)) { 'vti_title' } else { $name }
        if ($all.ContainsKey($key)) { $named[$name] = $all[$key] }
    }
    $isItem = $File.get_InDocumentLibrary() -and $null -ne $File.get_Item()
    [ordered] @{
        url        = $File.get_Url()
        type       = if ($isItem) { 'GhostableInLibrary' } else { 'Ghostable' }
        source     = Get-FileSource $File
        sha256     = Get-Sha256 (Get-FileBytes $File)
        properties = Get-NonEmpty (Read-PropertyBag $named)
    }
}

# A control is bound to a column when its path goes through SharePoint's properties to a step in a GUID's namespace.
function Read-WordBinding($Element)
{
    $values = @{}
    foreach ($attribute in $Element.get_Attributes()) { $values[$attribute.get_LocalName()] = $attribute.get_Value() }
    $namespaces = @{}
    foreach ($match in [regex]::Matches([string] $values['prefixMappings'], 'xmlns:([\w.-]+)\s*=\s*(["''])(.*?)\2'))
    {
        $namespaces[$match.Groups[1].Value] = $match.Groups[3].Value
    }
    if (-not $namespaces.ContainsValue('http://schemas.microsoft.com/office/2006/metadata/properties')) { return }
    foreach ($step in [regex]::Matches([string] $values['xpath'], '/([\w.-]+):([^[/]+)'))
    {
        $id = [string] (Get-GuidText $namespaces[$step.Groups[1].Value])
        if ($id -match '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$') { return [ordered] @{ field = $step.Groups[2].Value; boundTo = $id } }
    }
}

function Read-WordBindings([byte[]] $Bytes)
{
    Add-Type -AssemblyName System.IO.Compression
    $seen = [System.Collections.Generic.HashSet[string]]::new()
    $archive = [System.IO.Compression.ZipArchive]::new([System.IO.MemoryStream]::new($Bytes))
    try
    {
        # Controls stand in headers, footers, notes and building blocks too.
        foreach ($entry in $archive.get_Entries())
        {
            if ($entry.FullName -notlike 'word/*.xml') { continue }
            if ($entry.Length -gt 64MB) { throw "Its part $($entry.FullName) is over 64 MB." }
            $reader = [System.IO.BinaryReader]::new($entry.Open())
            try { $root = ConvertTo-XmlElement $reader.ReadBytes($entry.Length) }
            finally { $reader.Dispose() }
            foreach ($element in $root.GetElementsByTagName('dataBinding', '*'))
            {
                Read-WordBinding $element | Where-Object { $seen.Add("$($_['field']) $($_['boundTo'])") }
            }
        }
    }
    finally { $archive.Dispose() }
}

# SharePoint does not record where a file was copied from, so it has no source.
function Read-TemplateFile($Web, $File)
{
    $bytes = Get-FileBytes $File
    $shape = [ordered] @{ url = $File.get_Url(); sha256 = Get-Sha256 $bytes }
    # One that is protected by a password is no archive.
    $isArchive = $bytes.Length -gt 1 -and $bytes[0] -eq 0x50 -and $bytes[1] -eq 0x4B
    if ($isArchive -and $shape['url'] -match '\.do[ct][xm]$') { $shape['bindings'] = @(Read-WordBindings $bytes) }
    $shape
}
