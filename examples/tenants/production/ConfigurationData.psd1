@{
    AllNodes    = @(@{ NodeName = 'localhost' })
    NonNodeData = @(
        @{
            OrganizationName      = 'contoso.example'
            TenantGuid            = '11111111-1111-4111-8111-000000000098'
            ApplicationId         = '11111111-1111-4111-8111-000000000099'
            CertificateThumbprint = '1111111111111111111111111111111111111111'
        }
    )
}
