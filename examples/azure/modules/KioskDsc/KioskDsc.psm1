# A made-up resource: the file that names a kiosk's start page.
[DscResource()]
class KioskPage
{
    [DscProperty(Key)] [string] $Path
    [DscProperty(Mandatory)] [string] $Url

    [KioskPage] Get()
    {
        return [KioskPage] @{ Path = $this.Path; Url = Get-Content -LiteralPath $this.Path -ErrorAction Ignore }
    }

    [bool] Test() { return $this.Get().Url -eq $this.Url }

    [void] Set() { Set-Content -LiteralPath $this.Path -Value $this.Url }
}
