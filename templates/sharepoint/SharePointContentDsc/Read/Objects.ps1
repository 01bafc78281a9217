# The readers turn SharePoint's objects into the shapes of a dump. They change nothing, and throw when they cannot read.
#
# When a property fails, as it does without rights, PowerShell hides the error and gives $null, which would pass for
# "there is none". So the readers call get_Name() instead of reading Name.

# Each name is a property, and gives the dump's field of that name with a small first letter.
function Read-Members($Object, [string[]] $Names)
{
    $shape = [ordered] @{}
    foreach ($name in $Names)
    {
        $shape[$name.Substring(0, 1).ToLowerInvariant() + $name.Substring(1)] = $Object."get_$name"()
    }
    $shape
}

# Sets the fields that the second shape knows.
function Merge-Shape([System.Collections.IDictionary] $Shape, [System.Collections.IDictionary] $Over)
{
    foreach ($name in $Over.get_Keys())
    {
        if ($null -ne $Over[$name]) { $Shape[$name] = $Over[$name] }
    }
    $Shape
}

# For keys that users choose, which may differ only by case.
function New-Bag
{
    [System.Collections.Specialized.OrderedDictionary]::new([System.StringComparer]::Ordinal)
}

function Get-NonEmpty($Value)
{
    if ($null -eq $Value) { return $null }
    $size = if ($Value -is [string] -or $Value -is [array]) { $Value.Length } else { $Value.get_Count() }
    if ($size -gt 0) { , $Value } else { $null }
}

function Test-UrlWithin([string] $Url, [string] $Base)
{
    "$Url/".StartsWith($Base.TrimEnd('/') + '/', [System.StringComparison]::OrdinalIgnoreCase)
}

function Get-RelativeUrl([string] $Url, [string] $Base)
{
    if (-not (Test-UrlWithin $Url $Base)) { throw "$Url is not below $Base." }
    $Url.Substring($Base.TrimEnd('/').Length).Trim('/')
}

# With forward slashes, and none at either end.
function Get-PlainPath([string] $Path)
{
    ($Path -replace '[\\/]+', '/').Trim('/')
}

function Get-GuidText([string] $Text)
{
    if ($Text.Trim()) { $Text.Trim().Trim('{', '}').ToLowerInvariant() } else { $null }
}

function Get-FileBytes($File)
{
    , $File.OpenBinary()
}

function Get-Sha256([byte[]] $Bytes)
{
    # Unlike the default one, this provider also runs where only FIPS algorithms may.
    $algorithm = [System.Security.Cryptography.SHA256CryptoServiceProvider]::new()
    try { [System.BitConverter]::ToString($algorithm.ComputeHash($Bytes)).Replace('-', '').ToLowerInvariant() }
    finally { $algorithm.Dispose() }
}

function Get-InvariantText($Value)
{
    if ($Value -is [datetime]) { return $Value.ToString('s') }
    [System.Convert]::ToString($Value, [cultureinfo]::InvariantCulture)
}

function Read-PropertyBag([System.Collections.IDictionary] $Properties)
{
    $keys = [string[]] @($Properties.get_Keys())
    [array]::Sort($keys, [System.Collections.IComparer] [System.StringComparer]::Ordinal)
    $bag = New-Bag
    foreach ($key in $keys) { $bag[$key] = Hide-SecretProperty $key (Get-InvariantText $Properties[$key]) }
    $bag
}
