# Between DSC's values and plain ones. A state is a hashtable without nulls; so is each nested instance in it.

# By resource or nested class, then by property: the roles that revdsc wrote from its own schemas.
function Import-Roles([string] $Path)
{
    $classes = @{}
    foreach ($class in (Get-Content -LiteralPath $Path -Raw | ConvertFrom-Json).PSObject.Properties)
    {
        $classes[$class.Name] = [ordered] @{}
        foreach ($property in $class.Value)
        {
            $role = @{}
            foreach ($fact in $property.PSObject.Properties)
            {
                $role[$fact.Name] = $fact.Value
            }
            $classes[$class.Name][$role['name']] = $role
        }
    }
    $classes
}

# The properties of $Class that a dictionary or CIM instance has, by their names in any case.
function ConvertTo-State([string] $Class, $Source)
{
    $given = @{}
    if ($Source -is [System.Collections.IDictionary])
    {
        foreach ($entry in $Source.GetEnumerator())
        {
            $given[$entry.Key] = $entry.Value
        }
    }
    else
    {
        foreach ($property in $Source.CimInstanceProperties)
        {
            $given[$property.Name] = $property.Value
        }
    }

    $state = @{}
    foreach ($role in $script:Roles[$Class].Values)
    {
        $value = $given[$role['name']]
        if ($null -eq $value)
        {
            continue
        }
        if ($role['class'])
        {
            $value = @(foreach ($member in $value) { ConvertTo-State $role['class'] $member })
        }
        elseif ($role['list'])
        {
            $value = @($value)
        }
        $state[$role['name']] = $value
    }
    $state
}

$script:ValueTypes = @{ string = [string]; boolean = [bool]; uint32 = [uint32]; sint32 = [int32] }

# A value as the Local Configuration Manager takes it from Get. A secret is never returned.
function ConvertTo-DscValue([hashtable] $Role, $Value)
{
    if ($null -eq $Value -or $Role['secret'])
    {
        return $null
    }
    if ($Role['class'])
    {
        return , [ciminstance[]] @(foreach ($member in $Value) { ConvertTo-CimInstance $Role['class'] $member })
    }
    $valueType = $script:ValueTypes[$Role['type']]
    if ($Role['list'])
    {
        $valueType = $valueType.MakeArrayType()
    }
    , [System.Management.Automation.LanguagePrimitives]::ConvertTo($Value, $valueType)
}

function ConvertTo-CimInstance([string] $Class, [hashtable] $State)
{
    $instance = [ciminstance]::new($Class, 'root/Microsoft/Windows/DesiredStateConfiguration')
    foreach ($role in $script:Roles[$Class].Values)
    {
        if ($State.ContainsKey($role['name']))
        {
            $value = (ConvertTo-DscValue $role $State[$role['name']]).PSObject.BaseObject
            $instance.CimInstanceProperties.Add([Microsoft.Management.Infrastructure.CimProperty]::Create(
                    $role['name'], $value, [Microsoft.Management.Infrastructure.CimType] $role['type'], 'None'))
        }
    }
    $instance
}

# A property bag as the members of a list of keys and values.
function ConvertTo-Pairs([System.Collections.IDictionary] $Bag)
{
    if ($null -ne $Bag)
    {
        , @($Bag.GetEnumerator() | Sort-Object -Property Key | ForEach-Object { @{ Key = $_.Key; Value = $_.Value } })
    }
}
