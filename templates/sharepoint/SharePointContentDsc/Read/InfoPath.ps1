# An MSZIP block may refer back to the 32 KB before it. DeflateStream takes no dictionary, so they go first, as a stored block.
function Expand-CabinetBlock([byte[]] $Packed, [int] $Size, [System.IO.MemoryStream] $Before)
{
    $history = [int] [math]::Min(32768, $Before.Length)
    $joined = [System.IO.MemoryStream]::new()
    $joined.WriteByte(0)
    foreach ($length in $history, (0xFFFF - $history)) { $joined.Write([System.BitConverter]::GetBytes([uint16] $length), 0, 2) }
    $joined.Write($Before.GetBuffer(), $Before.Length - $history, $history)
    $joined.Write($Packed, 2, $Packed.Length - 2)
    $null = $joined.Seek(0, 'Begin')
    $reader = [System.IO.BinaryReader]::new([System.IO.Compression.DeflateStream]::new($joined, [System.IO.Compression.CompressionMode]::Decompress))
    try
    {
        $null = $reader.ReadBytes($history)
        , $reader.ReadBytes($Size)
    }
    finally { $reader.Dispose() }
}

# One file of a cabinet, which is what an .xsn is. The layout is that of [MS-CAB].
function Get-CabinetFile([byte[]] $Bytes, [string] $Name)
{
    function Get-Short([int] $At) { [System.BitConverter]::ToUInt16($Bytes, $At) }
    function Get-Long([int] $At) { [System.BitConverter]::ToInt32($Bytes, $At) }

    if ($Bytes.Length -lt 44 -or (Get-Long 0) -ne 0x4643534D) { throw 'It is not a cabinet.' }
    if ((Get-Long 8) -gt $Bytes.Length) { throw 'It is cut short.' }
    if ((Get-Short 30) -band 3) { throw 'It is one of a set of cabinets.' }
    $foldersAt, $folderReserve, $blockReserve = 36, 0, 0
    if ((Get-Short 30) -band 4) { $foldersAt, $folderReserve, $blockReserve = (40 + (Get-Short 36)), $Bytes[38], $Bytes[39] }

    $entry = Get-Long 16
    for ($left = Get-Short 28; $left -gt 0; $left--)
    {
        $end = [array]::IndexOf($Bytes, [byte] 0, $entry + 16)
        if ([System.Text.Encoding]::UTF8.GetString($Bytes, $entry + 16, $end - $entry - 16) -eq $Name) { break }
        $entry = $end + 1
    }
    if ($left -eq 0) { throw "It holds no $Name." }

    $size, $offset = (Get-Long $entry), (Get-Long ($entry + 4))
    if ([long] $offset + $size -gt 256MB) { throw 'It is over 256 MB when unpacked.' }
    $folder = $foldersAt + (Get-Short ($entry + 8)) * (8 + $folderReserve)
    $method = (Get-Short ($folder + 6)) -band 15
    if ($method -gt 1) { throw 'It is packed with another method than MSZIP.' }

    $plain = [System.IO.MemoryStream]::new()
    $block = Get-Long $folder
    for ($left = Get-Short ($folder + 4); $left -gt 0 -and $plain.Length -lt $offset + $size; $left--)
    {
        $data = [byte[]]::new((Get-Short ($block + 4)))
        [array]::Copy($Bytes, $block + 8 + $blockReserve, $data, 0, $data.Length)
        $next = $block + 8 + $blockReserve + $data.Length
        if ($method -eq 1) { $data = Expand-CabinetBlock $data (Get-Short ($block + 6)) $plain }
        $plain.Write($data, 0, $data.Length)
        $block = $next
    }
    if ($plain.Length -lt $offset + $size) { throw 'It is cut short.' }
    $content = [byte[]]::new($size)
    [array]::Copy($plain.GetBuffer(), $offset, $content, 0, $size)
    , $content
}

function Read-FormTemplate($Web, $File)
{
    $manifest = ConvertTo-XmlElement (Get-CabinetFile (Get-FileBytes $File) 'manifest.xsf')
    $version = Get-XmlGiven $manifest 'solutionVersion'
    if (-not $version) { throw 'Its manifest.xsf has no solutionVersion.' }
    [ordered] @{ url = $File.get_Url(); solutionName = Get-XmlGiven $manifest 'name'; solutionVersion = $version }
}

# Gives nothing for a file that is no InfoPath form. It stops at the root element, so what was filled in is never parsed.
function Read-Form($Web, $File)
{
    $reader = Open-XmlReader (Get-FileBytes $File)
    try
    {
        while ($reader.Read() -and $reader.NodeType -ne 'Element')
        {
            if ($reader.NodeType -ne 'ProcessingInstruction' -or $reader.Name -cne 'mso-infoPathSolution') { continue }
            $values = @{}
            foreach ($pair in [regex]::Matches($reader.Value, '(\w+)\s*=\s*(["''])(.*?)\2'))
            {
                $values[$pair.Groups[1].Value] = [System.Net.WebUtility]::HtmlDecode($pair.Groups[3].Value)
            }
            return [ordered] @{ url = $File.get_Url(); href = $values['href']; solutionName = $values['name']; solutionVersion = $values['solutionVersion'] }
        }
    }
    finally { $reader.Dispose() }
}
