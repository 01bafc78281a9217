# InfoPath form templates, and the link from a filled form to its template.

$script:Resources['SPFormTemplate'] = @{
    Find   = { param ($Desired) Find-File $Desired.Url }
    Read   = { param ($File) Add-FileUrl $File (Read-FormTemplate $File.Web $File) }
    Create = { param ($Desired) Save-FormTemplate $Desired }
    Update = {
        param ($File, $Changes, $Desired)
        Save-FormTemplate $Desired
        Write-Warning -Message "$($Desired.Url) was overwritten; the forms of its earlier version may no longer open."
    }
    Remove = { param ($File) Remove-File $File }
}

$script:Resources['SPFormLink'] = @{
    Find   = { param ($Desired) Find-File $Desired.Url }
    Read   = {
        param ($File)
        $state = Add-FileUrl $File (Assert-Found (Read-Form $File.Web $File) 'mso-infoPathSolution instruction in the file')
        $state['TemplateUrl'] = $state['href']
        $state
    }
    Create = { throw 'A configuration does not hold what was filled in, so a form can be relinked but not created; copy it there first.' }
    Update = {
        param ($File, $Changes)
        if (-not $File.InDocumentLibrary -or $File.DocumentLibrary.BaseTemplate -ne 'XMLForm')
        {
            throw 'It is not in a form library, so it cannot be relinked.'
        }
        Save-File $File.Web $File.ServerRelativeUrl (Set-FormLink (Get-FileBytes $File) $Changes)
    }
    Remove = { param ($File) Remove-File $File }
}

$script:FormLinkAttributes = @{ TemplateUrl = 'href'; SolutionVersion = 'solutionVersion'; SolutionName = 'name' }

function Save-FormTemplate([hashtable] $Desired)
{
    $bytes = Get-SourceBytes $Desired['Source']
    $manifest = ConvertTo-XmlElement (Get-CabinetFile $bytes 'manifest.xsf')
    $offered = @{ SolutionVersion = Get-XmlGiven $manifest 'solutionVersion'; SolutionName = Get-XmlGiven $manifest 'name' }
    foreach ($name in Get-Difference 'SPFormTemplate' $offered $Desired -Except 'Url', 'Ensure')
    {
        throw "$($Desired.Source) has the $name '$($offered[$name])', not '$($Desired[$name])'."
    }
    Save-FileAt $Desired.Url $bytes
}

# Changes the form's mso-infoPathSolution instruction, and keeps every other byte.
function Set-FormLink([byte[]] $Bytes, [hashtable] $Changes)
{
    # Latin-1 gives each byte of a UTF-8 file a character of its own, and the same byte back.
    $encoding = [System.Text.Encoding]::GetEncoding(28591)
    $valueEncoding = [System.Text.Encoding]::UTF8
    if ($Bytes[0] -eq 0xFF -or $Bytes[1] -eq 0)
    {
        $encoding = $valueEncoding = [System.Text.Encoding]::Unicode
    }
    elseif ($Bytes[0] -eq 0xFE -or $Bytes[0] -eq 0)
    {
        $encoding = $valueEncoding = [System.Text.Encoding]::BigEndianUnicode
    }

    $text = $encoding.GetString($Bytes)
    $found = [regex]::Match($text, '(?s)<\?mso-infoPathSolution(?=\s).*?(?=\s*\?>)')
    $instruction = $found.Value
    foreach ($name in $script:FormLinkAttributes.Keys | Where-Object { $Changes.ContainsKey($_) })
    {
        $attribute = $script:FormLinkAttributes[$name]
        $pair = "$attribute=""$($encoding.GetString($valueEncoding.GetBytes((ConvertTo-XmlText $Changes[$name]))))"""
        $old = [regex]::Matches($instruction, '([\w:]+)\s*=\s*("[^"]*"|''[^'']*'')') | Where-Object { $_.Groups[1].Value -eq $attribute } | Select-Object -First 1
        $instruction = if ($old) { $instruction.Remove($old.Index, $old.Length).Insert($old.Index, $pair) } else { "$instruction $pair" }
    }
    , $encoding.GetBytes($text.Remove($found.Index, $found.Length).Insert($found.Index, $instruction))
}
