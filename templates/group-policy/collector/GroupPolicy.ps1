# One server's policy: its local Registry.pol files, and the security and audit policy that is in force.

# The bytes of a Registry.pol with a marker in the place of each value that may be a secret.
function Get-PolicyWithoutSecrets([byte[]] $Bytes)
{
    $unicode = [System.Text.Encoding]::Unicode
    $latin1 = [System.Text.Encoding]::GetEncoding(28591)
    # One character for each byte, as an entry may start at an odd one.
    $text = $latin1.GetString($Bytes)
    if ($text -cnotmatch '(?s)^PReg.{4}') { throw 'Registry.pol is damaged.' }
    $head = [regex]::new('(?s)\G\[\x00(?:..)*?\x00\x00;\x00((?:..)*?)\x00\x00;\x00(.{4});\x00(.{4});\x00')
    $entries = for ($at = 8; $at -lt $Bytes.Length; $at = $start + $size + 2)
    {
        $match = $head.Match($text, $at)
        if (-not $match.Success) { throw 'Registry.pol is damaged.' }
        $name = $unicode.GetString($Bytes, $match.Groups[1].Index, $match.Groups[1].Length)
        $kind = [System.BitConverter]::ToUInt32($Bytes, $match.Groups[2].Index)
        $size = [System.BitConverter]::ToUInt32($Bytes, $match.Groups[3].Index)
        $start = $at + $match.Length
        if ($start + $size + 2 -gt $Bytes.Length -or $text.Substring($start + $size, 2) -cne "]`0") { throw 'Registry.pol is damaged.' }

        $data = $unicode.GetString($Bytes, $start, $size).Replace("`0", "`n").Trim()
        $isSwitch = $kind -in 4, 11 -or $data -match '^(\d?|yes|no|true|false|on|off)$'
        if ($isSwitch -or -not (Test-Secret $name $data)) { $text.Substring($at, $match.Length + $size + 2); continue }
        $marker = $unicode.GetBytes("(withheld)`0")
        # Bytes cannot be told from the marker, so it is written as text.
        if ($kind -notin 1, 2, 7) { $kind = 1 }
        $numbers = foreach ($number in $kind, $marker.Length) { $latin1.GetString([System.BitConverter]::GetBytes([uint32] $number)) + ";`0" }
        $text.Substring($at, $match.Groups[2].Index - $at) + ($numbers -join '') + $latin1.GetString($marker) + "]`0"
    }
    , $latin1.GetBytes($text.Substring(0, 8) + ($entries -join ''))
}

# Windows gives these two policies only as a file, which is made in the temporary folder and removed at once.
function Read-PolicyExport([scriptblock] $Export)
{
    $file = Join-Path ([System.IO.Path]::GetTempPath()) "revdsc-$([guid]::NewGuid())"
    try
    {
        $said = & $Export $file
        if ($LASTEXITCODE -ne 0) { throw "It ended with $LASTEXITCODE, and needs an elevated session. $said" }
        [string] (Get-Content -LiteralPath $file -Raw)
    }
    finally { if (Test-Path -LiteralPath $file) { Remove-Item -LiteralPath $file } }
}

function Read-PolicyFiles([string] $Node)
{
    if (-not $env:SystemRoot) { return }
    foreach ($half in 'Machine', 'User')
    {
        try
        {
            $file = Join-Path $env:SystemRoot "System32/GroupPolicy/$half/Registry.pol"
            # Test-Path would also deny a file that may not be read.
            try { $bytes = [System.IO.File]::ReadAllBytes($file) }
            catch [System.IO.FileNotFoundException], [System.IO.DirectoryNotFoundException] { $bytes = [byte[]] (80, 82, 101, 103, 1, 0, 0, 0) }
            @{ name = "$half/Registry.pol"; base64 = [System.Convert]::ToBase64String((Get-PolicyWithoutSecrets $bytes)) }
        }
        catch { Add-Gap RegistryPolicyFile $_ -Node $Node }
    }
    try
    {
        $template = Read-PolicyExport { param ($File) secedit.exe /export /cfg $File /areas SECURITYPOLICY USER_RIGHTS /quiet }
        # Only a text can be a secret, and a template has one only where a server's own settings were added to it.
        $lines = foreach ($line in $template -split '\r?\n')
        {
            $value = [regex]::Match($line, '^(MACHINE\\.*?([^\\=]*)=[127],)(.*)')
            $isSecret = $value.Success -and $value.Groups[3].Value -notmatch '^"?\d?"?$' -and (Test-Secret $value.Groups[2].Value $value.Groups[3].Value)
            if ($isSecret) { $value.Groups[1].Value + '"(withheld)"' } else { $line }
        }
        @{ name = 'GptTmpl.inf'; text = $lines -join "`n" }
    }
    catch { Add-Gap AccountPolicy, SecurityOption, UserRightsAssignment $_ -Node $Node }
    try { @{ name = 'audit.csv'; text = Read-PolicyExport { param ($File) auditpol.exe /backup "/file:$File" } } }
    catch { Add-Gap AuditPolicyGUID, AuditPolicyOption $_ -Node $Node }
}
