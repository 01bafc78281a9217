# Event receivers of webs, lists and content types. One class may be registered for one event several times.

$script:Resources['SPEventReceiver'] = @{
    Find   = {
        param ($Desired)
        $holder = Find-Web $Desired.Url
        $kind = 'Web'
        if ($null -eq $holder)
        {
            $holder = Find-List $Desired.Url
            $kind = 'List'
        }
        $definitions = @($holder | ForEach-Object { Find-Registration $_.get_EventReceivers() $Desired })
        if ($definitions.Count -gt 0)
        {
            @{ Holder = $holder; Kind = $kind; First = $definitions[0]; Others = @($definitions | Select-Object -Skip 1) }
        }
    }
    Read   = {
        param ($Item)
        $state = Read-ReceiverState $Item.First
        $state['Host'] = $Item.Kind
        $state['Duplicates'] = @(foreach ($other in $Item.Others) { Read-ReceiverState $other })
        $state
    }
    Create = {
        param ($Desired)
        $holder = if ($Desired.Host -eq 'List') { Open-List $Desired.Url } else { Open-Web $Desired.Url }
        Add-Registration $holder.EventReceivers $Desired
    }
    Update = {
        param ($Item, $Changes, $Desired)
        Set-Registration $Item.First $Changes
        if ($Changes.ContainsKey('Duplicates'))
        {
            $first = ConvertTo-State 'SPContentReceiver' (Read-ReceiverState $Item.First)
            $wanted = @(foreach ($duplicate in $Changes.Duplicates)
                {
                    $one = $first.Clone()
                    Set-Member $one $duplicate @($duplicate.Keys)
                    $one
                })
            Set-Registrations $Item.Holder.EventReceivers $Item.Others $wanted -RemoveOthers
        }
    }
    Remove = {
        param ($Item)
        foreach ($definition in @($Item.First) + $Item.Others)
        {
            $definition.Delete()
        }
    }
}

function Read-ReceiverState($Definition)
{
    $state = Read-Receiver $Definition
    $state['ClassName'] = $state['class']
    $state
}

# The registrations of a class for an event, in the order in which revdsc lists them.
function Find-Registration($Receivers, [hashtable] $Like)
{
    $found = foreach ($definition in $Receivers)
    {
        if (Select-Member 'SPContentReceiver' (ConvertTo-State 'SPContentReceiver' (Read-ReceiverState $definition)) $Like)
        {
            $definition
        }
    }
    $found | Sort-Object -Property SequenceNumber, Assembly, Name
}

function Add-Registration($Receivers, [hashtable] $Wanted)
{
    $isRemote = $Wanted.ClassName -match '^https?://'
    if (-not $isRemote -and -not $Wanted['Assembly'])
    {
        throw "A new receiver needs its Assembly; $($Wanted.ClassName) has none."
    }
    $definition = $Receivers.Add()
    $definition.Type = $Wanted.Type
    if ($isRemote)
    {
        $definition.Url = $Wanted.ClassName
    }
    else
    {
        $definition.Class = $Wanted.ClassName
    }
    Set-Registration $definition $Wanted
}

function Set-Registration($Definition, [hashtable] $Values)
{
    Set-Member $Definition $Values 'Assembly', 'Name', 'Synchronization'
    if ($Values.ContainsKey('Sequence'))
    {
        $Definition.SequenceNumber = $Values.Sequence
    }
    $Definition.Update()
}

# Gives each wanted receiver one of the $Existing registrations of its class and event, or else a new one.
function Set-Registrations($Receivers, [object[]] $Existing, [object[]] $Wanted, [switch] $RemoveOthers)
{
    $spare = [System.Collections.ArrayList] @($Existing)
    foreach ($receiver in $Wanted)
    {
        $definition = Find-Registration $spare $receiver | Select-Object -First 1
        if ($null -eq $definition)
        {
            Add-Registration $Receivers $receiver
        }
        else
        {
            Set-Registration $definition $receiver
            $spare.Remove($definition)
        }
    }
    if ($RemoveOthers)
    {
        foreach ($definition in $spare)
        {
            $definition.Delete()
        }
    }
}

function Update-ContentTypeReceivers($ContentType, [hashtable] $Changes)
{
    $wanted = Get-Either $Changes['Receivers'] $Changes['ReceiversToInclude']
    if ($null -ne $wanted)
    {
        Set-Registrations $ContentType.EventReceivers @($ContentType.EventReceivers) $wanted -RemoveOthers:$Changes.ContainsKey('Receivers')
    }
}
