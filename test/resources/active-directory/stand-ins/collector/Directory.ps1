# Only the sign-in is stood in for, as Kerberos and sealing need Windows. Searches go through .NET's real client to
# the server on loopback that $env:STAND_IN_LDAP names.

class LdapSessionOptions {
    [int] $ProtocolVersion = 2
    [bool] $Signing
    [bool] $Sealing
    [System.DirectoryServices.Protocols.ReferralChasingOptions] $ReferralChasing = 'All'
}

class LoopbackConnection {
    [LdapSessionOptions] $SessionOptions = [LdapSessionOptions]::new()
    [System.DirectoryServices.Protocols.AuthType] $AuthType
    [timespan] $Timeout
    [System.Net.NetworkCredential] $Credential
    hidden [System.DirectoryServices.Protocols.LdapConnection] $Real

    [void] Bind() {
        if (-not $this.SessionOptions.Sealing -or $this.AuthType -ne 'Negotiate') { throw 'Strong authentication is required.' }
        if (-not $env:STAND_IN_LDAP) { throw 'The LDAP server is unavailable.' }
        $url = [uri] $env:STAND_IN_LDAP
        $this.Real = [System.DirectoryServices.Protocols.LdapConnection]::new([System.DirectoryServices.Protocols.LdapDirectoryIdentifier]::new($url.Host, $url.Port))
        $this.Real.SessionOptions.ProtocolVersion = $this.SessionOptions.ProtocolVersion
        $this.Real.SessionOptions.ReferralChasing = $this.SessionOptions.ReferralChasing
        $this.Real.SessionOptions.SecureSocketLayer = $url.Scheme -eq 'ldaps'
        $this.Real.AuthType = 'Basic'
        $this.Real.Timeout = $this.Timeout
        $this.Real.Bind($this.Credential ?? [System.Net.NetworkCredential]::new('reader', 'stand-in'))
    }
    [object] SendRequest([System.DirectoryServices.Protocols.SearchRequest] $request) { return $this.Real.SendRequest($request) }
    [void] Dispose() { if ($this.Real) { $this.Real.Dispose() } }
}

function New-Object {
    [CmdletBinding()] param([Parameter(Position = 0)] [string] $TypeName, [Parameter(Position = 1)] [object[]] $ArgumentList, [System.Collections.IDictionary] $Property)
    if ($TypeName -eq 'System.DirectoryServices.Protocols.LdapConnection') { return [LoopbackConnection]::new() }
    if ($TypeName -eq 'Microsoft.Office.Server.UserProfiles.UserProfileConfigManager') { return New-ProfileManager }
    $made = Microsoft.PowerShell.Utility\New-Object @PSBoundParameters
    , $made
}
