# No secret leaves a reader. The marks are those that revdsc puts in a secret's place.

function Hide-SecretProperty([string] $Key, [string] $Value)
{
    $isSecret = $Key -match '(password|passphrase|passwd|pwd|secret|(api|secret|private|access|account)[ _.-]?key|token)$' -or
    $Value -match '(^|[;?&])\s*(password|pwd|accountkey|sharedaccesskey|client_?secret)\s*=\s*[^;&\s]'
    if ($Value -and $isSecret) { 'password=(withheld)' } else { $Value }
}

# In a web part's definition: its properties and connection strings.
function Hide-SecretInXml([string] $Xml)
{
    $patterns = @(
        '((?<![\w-])(?:password|pwd)\s*=\s*)(?:&quot;.*?&quot;|[^;<"''\s][^;<"'']*)'
        '(\s\w{0,40}password\s*=\s*["''])[^"'']+'
        '(<(?:[\w:]{0,40}password|property\s[^<>]{0,200}?name="\w{0,40}password")(?:\s[^<>]{0,200})?(?<!/)>(?:<!\[CDATA\[)?)[^<\]]+'
    )
    foreach ($pattern in $patterns) { $Xml = $Xml -replace $pattern, '$1(withheld)' }
    $Xml
}

function Hide-SecretInUrl($Url)
{
    if ($null -eq $Url) { return $null }
    $Url -replace '^(\s*[a-z]+://[^/:?#]*:)[^/?#]+(?=@)', '$1********' -replace
    '([?&][^=&#?]{0,60}?(?:password|pwd|secret|token|api_?key)=)[^&#]+', '$1********'
}

# A value may be quoted or in braces, with the closing mark doubled inside. A quote that never closes takes the rest.
function Hide-SecretInConnectionString($Text)
{
    if ($null -eq $Text) { return $null }
    $name = '((?:^|[;"''{])[^;="''{]{0,60}?(?:password|pwd|secret|accountkey|accesskey|token)\s*=(?>\s*))'
    $notEmpty = '(?!(?:""|''''|\{\})?\s*(?:;|\z))'
    $value = '(?:"(?:[^"]|"")*"?|''(?:[^'']|'''')*''?|\{(?:[^}]|\}\})*\}?)?[^;]*'
    $Text -replace "$name$notEmpty$value", '$1********'
}
