# Get, Test and Set, which are the same for every resource. What differs is in $script:Resources, as script blocks:
#
#   Find   ($Desired)                    the object that the keys name, or nothing
#   Read   ($Item, $Desired)             its properties
#   Create ($Desired)                    makes it; Update then sets the rest
#   Update ($Item, $Changes, $Desired)   $Changes holds only the desired properties that differ
#   Remove ($Item, $Desired)
#   Check  ($Desired)                    optional: refuses a faulty request before anything is changed
#   Test   ($Item, $State, $Desired)     optional: names what differs, where comparing properties is not enough

function Get-State([string] $Type, [System.Collections.IDictionary] $Parameters)
{
    Invoke-OnFarm $Type $Parameters {
        param ($Resource, $Desired)

        $item = & $Resource.Find $Desired
        $state = @{ Ensure = 'Absent' }
        if ($null -ne $item)
        {
            $state = Read-State $Type $item $Desired
        }

        $result = @{}
        foreach ($role in $script:Roles[$Type].Values)
        {
            $name = $role['name']
            $value = $state[$name]
            if ($role['key'] -and $null -eq $value)
            {
                $value = $Desired[$name]
            }
            $result[$name] = ConvertTo-DscValue $role $value
        }
        $result
    }
}

function Test-State([string] $Type, [System.Collections.IDictionary] $Parameters)
{
    Invoke-OnFarm $Type $Parameters {
        param ($Resource, $Desired)

        $drift = @(Get-Drift $Type (& $Resource.Find $Desired) $Desired)
        if ($drift.Count -gt 0)
        {
            Write-Verbose -Message "Not as desired: $($drift -join ', ')"
        }
        $drift.Count -eq 0
    }
}

function Set-State([string] $Type, [System.Collections.IDictionary] $Parameters)
{
    $null = Invoke-OnFarm $Type $Parameters {
        param ($Resource, $Desired)

        $item = & $Resource.Find $Desired
        $drift = @(Get-Drift $Type $item $Desired)
        if ($drift.Count -eq 0)
        {
            return
        }

        if ($Desired['Ensure'] -eq 'Absent')
        {
            Write-Verbose -Message 'Removing it'
            & $Resource.Remove $item $Desired
        }
        else
        {
            Set-Present $Type $item $drift $Desired
        }

        # SharePoint drops some values without an error, so the result is read anew.
        Close-Opened
        $drift = @(Get-Drift $Type (& $Resource.Find $Desired) $Desired)
        if ($drift.Count -gt 0)
        {
            throw "SharePoint took the change, but it is still not as desired in $($drift -join ', ')."
        }
    }
}

function Set-Present([string] $Type, $Item, [string[]] $Drift, [hashtable] $Desired)
{
    $resource = $script:Resources[$Type]
    Assert-MemberKeys $Type $Desired
    if ($resource['Check'])
    {
        & $resource.Check $Desired
    }

    if ($null -eq $Item)
    {
        Write-Verbose -Message 'Creating it'
        & $resource.Create $Desired
        Close-Opened
        $Item = & $resource.Find $Desired
        $Drift = @(Get-Drift $Type $Item $Desired)
        if ($null -eq $Item -or $Drift.Count -eq 0)
        {
            return
        }
    }

    $changes = @{}
    foreach ($name in $Drift)
    {
        $changes[$name] = $Desired[$name]
    }
    Assert-Unchanged $changes @($Drift | Where-Object { $script:Roles[$Type][$_]['createOnly'] })
    Write-Verbose -Message "Setting $($Drift -join ', ')"
    & $resource.Update $Item $changes $Desired
}

function Read-State([string] $Type, $Item, [hashtable] $Desired)
{
    $state = ConvertTo-State $Type (& $script:Resources[$Type].Read $Item $Desired)
    $state['Ensure'] = 'Present'
    $state
}

# The names of the desired properties that the farm does not meet.
function Get-Drift([string] $Type, $Item, [hashtable] $Desired)
{
    if (($null -eq $Item) -ne ($Desired['Ensure'] -eq 'Absent'))
    {
        return 'Ensure'
    }
    if ($null -eq $Item)
    {
        return
    }

    $state = Read-State $Type $Item $Desired
    # It was found by its keys, however SharePoint spells them.
    Set-Member $state $Desired @(Get-KeyName $Type)
    $test = $script:Resources[$Type]['Test']
    if ($test)
    {
        return & $test $Item $state $Desired
    }
    Get-Difference $Type $state $Desired
}

# Runs $Action, names the instance in any error, and disposes of all that was opened meanwhile.
function Invoke-OnFarm([string] $Type, [System.Collections.IDictionary] $Parameters, [scriptblock] $Action)
{
    # A preference does not cross from the resource's module into this one.
    if ($Parameters['Verbose'])
    {
        $VerbosePreference = 'Continue'
    }
    $values = ConvertTo-State $Type $Parameters
    try
    {
        Connect-Farm
        & $Action $script:Resources[$Type] $values
    }
    catch
    {
        $keys = Get-KeyName $Type | ForEach-Object { $values[$_] }
        $cause = $_.Exception
        while ($cause -is [System.Management.Automation.RuntimeException] -and $cause.InnerException)
        {
            $cause = $cause.InnerException
        }
        throw [System.InvalidOperationException]::new("$Type $($keys -join '|'): $($cause.Message)", $_.Exception)
    }
    finally
    {
        Close-Opened
    }
}

function Get-KeyName([string] $Class)
{
    foreach ($role in $script:Roles[$Class].Values)
    {
        if ($role['key'])
        {
            $role['name']
        }
    }
}

function Assert-Unchanged([hashtable] $Changes, [string[]] $Names)
{
    foreach ($name in $Names)
    {
        if ($Changes.ContainsKey($name))
        {
            throw "$name differs, and can be set only when the instance is created; remove the instance first."
        }
    }
}

function Test-AnyKey([hashtable] $Table, [string[]] $Names)
{
    @($Names | Where-Object { $Table.ContainsKey($_) }).Count -gt 0
}

# Gives $Target those of $Names that $Values has, in the order of $Names.
function Set-Member($Target, [hashtable] $Values, [string[]] $Names)
{
    foreach ($name in $Names)
    {
        if ($Values.ContainsKey($name))
        {
            $Target.$name = $Values[$name]
        }
    }
}

# The first of two values that is there.
function Get-Either($Value, $Otherwise)
{
    if ($null -eq $Value)
    {
        return , $Otherwise
    }
    , $Value
}
