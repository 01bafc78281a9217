# A stand-in for SharePoint's server object model. Its classes have the real names and only real members,
# so under Set-StrictMode a script that uses any other fails.
$ErrorActionPreference = 'Stop'

$sources = @(Get-ChildItem -LiteralPath $PSScriptRoot -Recurse -Filter *.cs | Sort-Object FullName)
$text = "$($PSVersionTable.PSVersion)" + -join ($sources | Get-Content -Raw)
$hash = (Get-FileHash -InputStream ([IO.MemoryStream]::new([Text.Encoding]::UTF8.GetBytes($text)))).Hash
$assembly = Join-Path ([IO.Path]::GetTempPath()) "revdsc-stand-in-$($hash.Substring(0, 16)).dll"
if (-not (Test-Path -LiteralPath $assembly)) {
    # Tests run side by side, so none may see a half-written file.
    Add-Type -LiteralPath $sources.FullName -OutputAssembly "$assembly.$PID.dll" -IgnoreWarnings -WarningAction SilentlyContinue
    Move-Item -LiteralPath "$assembly.$PID.dll" -Destination $assembly -Force
}
Add-Type -LiteralPath $assembly

foreach ($file in Get-ChildItem -LiteralPath $PSScriptRoot -Filter *.ps1) { . $file.FullName }
