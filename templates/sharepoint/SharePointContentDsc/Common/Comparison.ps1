# The comparison of `revdsc test`: only what the desired state names, each property by its role.

# The names of the properties in $Desired that $State does not meet.
function Get-Difference([string] $Class, [hashtable] $State, [hashtable] $Desired, [string[]] $Except)
{
    $roles = $script:Roles[$Class]
    foreach ($role in $roles.Values)
    {
        $name = $role['name']
        if (-not $Desired.ContainsKey($name) -or $role['readOnly'] -or $Except -contains $name)
        {
            continue
        }

        if ($role['includes'])
        {
            $same = @(Get-Unmet $roles[$role['includes']] $State[$role['includes']] $Desired[$name]).Count -eq 0
        }
        elseif ($role['excludes'])
        {
            $found = foreach ($member in $Desired[$name])
            {
                Select-Member $role['class'] $State[$role['excludes']] $member
            }
            $same = $null -eq $found
        }
        else
        {
            $same = ($role['option'] -and -not $State.ContainsKey($name)) -or (Test-Value $role $State[$name] $Desired[$name])
        }

        if (-not $same)
        {
            $name
        }
    }
}

function Test-Value([hashtable] $Role, $Actual, $Wanted)
{
    if (-not $Role['list'])
    {
        return Test-Fit $Role $Actual $Wanted
    }

    [object[]] $Actual = Get-Either $Actual @()
    if ($Actual.Count -ne $Wanted.Count)
    {
        return $false
    }
    if (-not $Role['ordered'])
    {
        return Test-Pairing $Role $Actual $Wanted
    }
    for ($at = 0; $at -lt $Wanted.Count; $at++)
    {
        if (-not (Test-Fit $Role $Actual[$at] $Wanted[$at]))
        {
            return $false
        }
    }
    $true
}

# Whether one value, or one member of a list, is as wanted.
function Test-Fit([hashtable] $Role, $Actual, $Wanted)
{
    if ($Role['secret'])
    {
        # A password is never read, so all that is known is whether there is one.
        return $null -ne $Actual
    }
    if ($Actual -is [string] -and $Actual -ceq 'password=(withheld)')
    {
        # The same holds for a secret in a property bag.
        return [bool] $Wanted
    }
    if ($Role['class'])
    {
        return @(Get-Difference $Role['class'] $Actual $Wanted).Count -eq 0
    }
    if ($Role['type'] -eq 'string')
    {
        # SharePoint makes no difference between an empty text and none.
        return (Get-CanonicalText $Role $Actual).Equals((Get-CanonicalText $Role $Wanted))
    }
    $null -ne $Actual -and [long] $Actual -eq [long] $Wanted
}

# Whether each wanted member gets an actual one of its own. One that names little may fit several, so it gives way.
function Test-Pairing([hashtable] $Role, [object[]] $Actual, [object[]] $Wanted)
{
    $partners = @{}
    $place = {
        param ([int] $Member, [hashtable] $Tried)

        # Starting at its own place is quickest, as lists are mostly in the same order.
        for ($step = 0; $step -lt $Actual.Count; $step++)
        {
            $at = ($Member + $step) % $Actual.Count
            if ($Tried[$at] -or -not (Test-Fit $Role $Actual[$at] $Wanted[$Member]))
            {
                continue
            }
            $Tried[$at] = $true
            if (-not $partners.ContainsKey($at) -or (& $place $partners[$at] $Tried))
            {
                $partners[$at] = $Member
                return $true
            }
        }
        $false
    }

    for ($next = 0; $next -lt $Wanted.Count; $next++)
    {
        if (-not (& $place $next @{}))
        {
            return $false
        }
    }
    $true
}

# The wanted members that no actual one fits.
function Get-Unmet([hashtable] $Role, [object[]] $Actual, [object[]] $Wanted)
{
    foreach ($member in $Wanted)
    {
        if (@(foreach ($other in $Actual) { if (Test-Fit $Role $other $member) { $other } }).Count -eq 0)
        {
            $member
        }
    }
}

# Equal for two members of a list when their keys mean the same.
function Get-MemberKey([string] $Class, [hashtable] $Member)
{
    $parts = foreach ($role in $script:Roles[$Class].Values)
    {
        if ($role['key'])
        {
            Get-CanonicalText $role $Member[$role['name']]
        }
    }
    $parts -join "`n"
}

# Those of $Members that have the keys of $Like.
function Select-Member([string] $Class, [object[]] $Members, [hashtable] $Like)
{
    $key = Get-MemberKey $Class $Like
    foreach ($member in $Members)
    {
        if ($key.Equals((Get-MemberKey $Class $member)))
        {
            $member
        }
    }
}

# DSC cannot require a property of a nested instance, so Set does.
function Assert-MemberKeys([string] $Class, [hashtable] $Desired)
{
    foreach ($list in $script:Roles[$Class].Values | Where-Object { $_['class'] })
    {
        foreach ($key in Get-KeyName $list['class'])
        {
            foreach ($member in $Desired[$list['name']])
            {
                if (-not $member.ContainsKey($key))
                {
                    throw "A member of $($list['name']) has no $key."
                }
            }
        }
    }
}
