@{
    AllNodes    = @(@{ NodeName = 'localhost' })
    NonNodeData = @(
        @{
            OrganizationName      = 'contoso.test'
            TenantGuid            = '22222222-2222-4222-8222-000000000098'
            ApplicationId         = '22222222-2222-4222-8222-000000000099'
            CertificateThumbprint = '2222222222222222222222222222222222222222'
        }
    )
}
