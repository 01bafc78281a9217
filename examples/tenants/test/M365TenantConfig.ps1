# A made-up tenant, in the form that Microsoft365DSC exports.
Configuration M365TenantConfig
{
    $OrganizationName = $ConfigurationData.NonNodeData.OrganizationName

    Import-DscResource -ModuleName 'Microsoft365DSC' -ModuleVersion '1.26.603.1'

    Node localhost
    {
        AADGroup "AADGroup-Emergency access"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DisplayName           = "Emergency access";
            Ensure                = "Present";
            Id                    = "22222222-2222-4222-8222-000000000001";
            MailEnabled           = $False;
            MailNickname          = "emergency";
            Owners                = @("admin@$OrganizationName");
            SecurityEnabled       = $True;
            TenantId              = $OrganizationName;
        }
        AADGroup "AADGroup-Laptops"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DisplayName           = "Laptops";
            Ensure                = "Present";
            Id                    = "22222222-2222-4222-8222-000000000002";
            MailEnabled           = $False;
            MailNickname          = "laptops";
            Owners                = @("admin@$OrganizationName");
            SecurityEnabled       = $True;
            TenantId              = $OrganizationName;
        }
        AADGroup "AADGroup-Pilot devices"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DisplayName           = "Pilot devices";
            Ensure                = "Present";
            Id                    = "22222222-2222-4222-8222-000000000003";
            MailEnabled           = $False;
            MailNickname          = "pilot";
            Owners                = @("admin@$OrganizationName");
            SecurityEnabled       = $True;
            TenantId              = $OrganizationName;
        }
        AADConditionalAccessPolicy "AADConditionalAccessPolicy-MFA for everyone"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            BuiltInControls       = @("mfa");
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            ClientAppTypes        = @("all");
            DisplayName           = "MFA for everyone";
            Ensure                = "Present";
            ExcludeGroups         = @("Emergency access");
            GrantControlOperator  = "OR";
            Id                    = "22222222-2222-4222-8222-000000000004";
            IncludeApplications   = @("All");
            IncludeUsers          = @("All");
            State                 = "enabledForReportingButNotEnforced";
            TenantId              = $OrganizationName;
        }
        EXOAcceptedDomain "EXOAcceptedDomain-$OrganizationName"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DomainType            = "Authoritative";
            Ensure                = "Present";
            Identity              = $OrganizationName;
            TenantId              = $OrganizationName;
        }
        EXORemoteDomain "EXORemoteDomain-Default"
        {
            ApplicationId         = $ConfigurationData.NonNodeData.ApplicationId;
            AutoForwardEnabled    = $True;
            CertificateThumbprint = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DomainName            = "*";
            Ensure                = "Present";
            Identity              = "Default";
            TenantId              = $OrganizationName;
        }
        IntuneSettingCatalogASRRulesPolicyWindows10 "IntuneSettingCatalogASRRulesPolicyWindows10-Attack surface"
        {
            ApplicationId                                        = $ConfigurationData.NonNodeData.ApplicationId;
            Assignments                                          = @(
                MSFT_DeviceManagementConfigurationPolicyAssignments{
                    dataType = "#microsoft.graph.groupAssignmentTarget"
                    groupDisplayName = "Pilot devices"
                    groupId = "22222222-2222-4222-8222-000000000003"
                }
            );
            BlockOfficeApplicationsFromCreatingExecutableContent = "block";
            CertificateThumbprint                                = $ConfigurationData.NonNodeData.CertificateThumbprint;
            DisplayName                                          = "Attack surface";
            Ensure                                               = "Present";
            Identity                                             = "22222222-2222-4222-8222-000000000005";
            TenantId                                             = $OrganizationName;
        }
        TeamsMeetingPolicy "TeamsMeetingPolicy-Global"
        {
            AllowAnonymousUsersToStartMeeting = $False;
            ApplicationId                     = $ConfigurationData.NonNodeData.ApplicationId;
            CertificateThumbprint             = $ConfigurationData.NonNodeData.CertificateThumbprint;
            Ensure                            = "Present";
            Identity                          = "Global";
            TenantId                          = $OrganizationName;
        }
    }
}

M365TenantConfig -ConfigurationData .\ConfigurationData.psd1
