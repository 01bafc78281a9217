# Views and web parts may share a title, but a key must be unique. As revdsc does, those that share one
# are numbered in order from the second on: Links, Links (2).

# Gives each entry, a hashtable with a Title and an Order, its Name, and returns them in order.
function Add-UniqueName([object[]] $Entries)
{
    $sorted = @($Entries)
    [string[]] $orders = @(for ($at = 0; $at -lt $sorted.Count; $at++) { "$($sorted[$at].Order.ToLowerInvariant())`0$($at.ToString('D6'))" })
    [array]::Sort([array] $orders, [array] $sorted, [System.Collections.IComparer] [System.StringComparer]::Ordinal)

    $taken = @($sorted | ForEach-Object { $_.Title })
    $uses = @{}
    foreach ($entry in $sorted)
    {
        $number = 1 + $uses[$entry.Title]
        while ($number -gt 1 -and $taken -contains "$($entry.Title) ($number)")
        {
            $number++
        }
        $uses[$entry.Title] = $number
        $entry['Name'] = if ($number -eq 1) { $entry.Title } else { "$($entry.Title) ($number)" }
        $entry
    }
}

# Those whose number must become part of their title before a change that would give the numbers out anew.
function Select-Numbered([object[]] $Entries, [string] $Title)
{
    $Entries | Where-Object { (Test-SameName $_.Title $Title) -and $_.Name -ne $_.Title }
}
