# The files of document templates.

$script:Resources['SPDocumentTemplate'] = @{
    Find   = { param ($Desired) Find-File $Desired.Url }
    Read   = {
        param ($File)
        $record = Read-TemplateFile $File.Web $File
        $state = @{ Url = Join-FarmUrl $File.Web.Url $record['url']; Sha256 = $record['sha256'] }
        if ($record['bindings'])
        {
            $state['Bindings'] = @($record['bindings'] | ForEach-Object { "$($_['field'])=$($_['boundTo'])" })
        }
        $state
    }
    # A farm does not remember where a file came from, so its content is compared: with Sha256, or else with Source.
    Test   = {
        param ($File, $State, $Desired)
        Get-Difference 'SPDocumentTemplate' $State $Desired
        if ($Desired['Source'] -and -not $Desired['Sha256'] -and $State.Sha256 -ne (Get-Sha256 (Get-SourceBytes $Desired.Source)))
        {
            'Source'
        }
    }
    Create = { param ($Desired) Save-DocumentTemplate $Desired }
    Update = { param ($File, $Changes, $Desired) Save-DocumentTemplate $Desired }
    Remove = { param ($File) Remove-File $File }
}

function Save-DocumentTemplate([hashtable] $Desired)
{
    $bytes = Get-SourceBytes $Desired['Source']
    Assert-Sha256 $bytes $Desired
    $web = Assert-Found (Find-NearestWeb $Desired.Url) "site at $($Desired.Url)"
    $path = Get-ServerRelativeUrl $Desired.Url

    $owner = $null
    if ((Get-RelativeUrl $path $web.ServerRelativeUrl) -match '^_cts/([^/]+)/[^/]+$')
    {
        $owner = Find-ContentType $web.ContentTypes -Name $Matches[1]
    }
    # The lists come first, so that Test stays false until they all have the file.
    if ($Desired['PushToLists'] -and $null -ne $owner -and (Test-SameName $owner.DocumentTemplate (Get-FileName $path)))
    {
        Copy-TemplateToLists $owner $bytes $owner.DocumentTemplate
    }
    Save-File $web $path $bytes -Anywhere:($null -ne $owner)
}

# Copies a type's template into each library that uses the type. A library with a template of its own keeps that.
function Copy-TemplateToLists($ContentType, [byte[]] $Bytes, [string] $Former)
{
    $name = $ContentType.DocumentTemplate
    foreach ($usage in [Microsoft.SharePoint.SPContentTypeUsage]::GetUsages($ContentType))
    {
        if (-not $usage.IsUrlToList -or -not $usage.Id.Parent.Equals($ContentType.Id))
        {
            continue
        }
        $keep = $script:Opened.Count
        $list = Open-List $ContentType.ParentWeb.Site.MakeFullUrl($usage.Url)
        $copy = $list.ContentTypes[$usage.Id]
        if ((Get-FileName $copy.DocumentTemplate) -in '', $name, (Get-FileName $Former))
        {
            Save-File $list.ParentWeb (Join-FarmUrl $copy.ResourceFolder.ServerRelativeUrl $name) $Bytes
            if ($copy.DocumentTemplate -ne $name)
            {
                Update-ContentType $copy @{ DocumentTemplate = $name }
            }
        }
        Close-Opened $keep
    }
}
