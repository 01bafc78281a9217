# Takes the secrets out of one of IIS's files before it leaves the server.
function Hide-IisSecrets([xml] $Document)
{
    $secretName = '(password|passwd|pwd|passphrase|secret|token|(session|validation|decryption|api|access|account|private|secret|shared)[ _.-]?key)\d*$'
    $secretPart = '(?i)\b(password|pwd|secret|token|sig|accountkey|sharedaccesskey|api[_-]?key)(\s*=\s*)("[^"]*"|''[^'']*''|[^;&]+)'
    # An old password may be left in a comment.
    foreach ($comment in @($Document.SelectNodes('//comment()'))) { $null = $comment.get_ParentNode().RemoveChild($comment) }
    foreach ($attribute in @($Document.SelectNodes('//@*')))
    {
        $name = $attribute.get_Name()
        $text = $attribute.get_Value()
        $element = $attribute.get_OwnerElement()
        if ($name -eq 'value') { $name = $element.GetAttribute('name') + $element.GetAttribute('key') }
        $isSecret = $name -match $secretName -or $name -match 'authorization$' -or $text -match '^\s*\[enc:'
        if ($text -match '^(|true|false|yes|no|0|1)$') { continue }
        if ($isSecret) { $attribute.set_Value('(withheld)') }
        else { $attribute.set_Value(($text -replace $secretPart, '$1$2(withheld)' -replace '(://[^/:@\s]+:)[^/@\s]+@', '$1(withheld)@')) }
    }
}

function Read-IisXml([string] $Path)
{
    # Test-Path would call a file that may not be read missing.
    try { $stream = [IO.File]::Open($Path, 'Open', 'Read', 'ReadWrite') }
    catch [IO.FileNotFoundException], [IO.DirectoryNotFoundException] { return }
    try
    {
        $document = [xml]::new()
        $document.XmlResolver = $null
        $document.Load($stream)
        , $document
    }
    finally { $stream.Dispose() }
}

function Read-IisFiles([string] $Node)
{
    if (-not $env:windir) { return }
    # Windows shows a 32-bit PowerShell another System32.
    $system = if ([Environment]::Is64BitOperatingSystem -and -not [Environment]::Is64BitProcess) { 'Sysnative' } else { 'System32' }
    $folder = [IO.Path]::Combine($env:windir, $system, 'inetsrv', 'config')
    $redirection = Read-IisXml ([IO.Path]::Combine($folder, 'redirection.config'))
    $shared = if ($redirection) { $redirection.SelectSingleNode('/configuration/configurationRedirection') }
    $isShared = $shared -and $shared.GetAttribute('enabled') -eq 'true'
    if ($isShared) { $folder = [Environment]::ExpandEnvironmentVariables($shared.GetAttribute('path')) }

    $document = Read-IisXml ([IO.Path]::Combine($folder, 'applicationHost.config'))
    if ($isShared -and -not $document) { throw "IIS uses the shared configuration in $folder, which was not found." }
    if (-not $document) { return }
    Hide-IisSecrets $document
    @{ name = 'applicationHost.config'; text = $document.get_DocumentElement().get_OuterXml() }
}
