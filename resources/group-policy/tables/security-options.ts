// Which property of SecurityPolicyDsc 2.10.0.0 states which line of a security template.

/** The names of the choices by their numbers, the range that the module allows, or free text. */
export type Form = Readonly<Record<number, string>> | readonly [least: number, most: number] | 'text';

/** A registry value is a DWord unless `registryType` has another type's number. */
export type Option = readonly [property: string, form: Form, registryType?: number];

export const isRange = (form: Form): form is readonly [number, number] => Array.isArray(form);

export const LOGON_MESSAGE = 'Interactive_logon_Message_text_for_users_attempting_to_log_on';
export const REMOTE_SAM = 'Network_access_Restrict_clients_allowed_to_make_remote_calls_to_SAM';
export const ENCRYPTION_TYPES = 'Network_security_Configure_encryption_types_allowed_for_Kerberos';

const SWITCH = { 0: 'Disabled', 1: 'Enabled' };

/** The properties of AccountPolicy, by section and key. */
export const ACCOUNT_POLICIES: Record<string, Record<string, Option>> = {
  'System Access': {
    PasswordHistorySize: ['Enforce_password_history', [0, 24]],
    MaximumPasswordAge: ['Maximum_Password_Age', [0, 999]],
    MinimumPasswordAge: ['Minimum_Password_Age', [0, 998]],
    MinimumPasswordLength: ['Minimum_Password_Length', [0, 14]],
    PasswordComplexity: ['Password_must_meet_complexity_requirements', SWITCH],
    ClearTextPassword: ['Store_passwords_using_reversible_encryption', SWITCH],
    LockoutDuration: ['Account_lockout_duration', [0, 99999]],
    LockoutBadCount: ['Account_lockout_threshold', [0, 999]],
    ResetLockoutCount: ['Reset_account_lockout_counter_after', [0, 99999]],
  },
  'Kerberos Policy': {
    TicketValidateClient: ['Enforce_user_logon_restrictions', SWITCH],
    MaxServiceAge: ['Maximum_lifetime_for_service_ticket', [10, 99999]],
    MaxTicketAge: ['Maximum_lifetime_for_user_ticket', [0, 99999]],
    MaxRenewAge: ['Maximum_lifetime_for_user_ticket_renewal', [0, 99999]],
    MaxClockSkew: ['Maximum_tolerance_for_computer_clock_synchronization', [0, 99999]],
  },
};

/** The properties of SecurityOption that stand under `[System Access]`. */
export const ACCESS_OPTIONS: Record<string, Option> = {
  EnableAdminAccount: ['Accounts_Administrator_account_status', SWITCH],
  EnableGuestAccount: ['Accounts_Guest_account_status', SWITCH],
  NewAdministratorName: ['Accounts_Rename_administrator_account', 'text'],
  NewGuestName: ['Accounts_Rename_guest_account', 'text'],
  LSAAnonymousNameLookup: ['Network_access_Allow_anonymous_SID_Name_translation', SWITCH],
  ForceLogoffWhenHourExpire: ['Network_security_Force_logoff_when_logon_hours_expire', SWITCH],
};

/** The properties of SecurityOption that stand under `[Registry Values]`, by their key below `MACHINE` and their name. */
export const REGISTRY_OPTIONS: Record<string, Record<string, Option>> = {
  'Software\\Microsoft\\Windows NT\\CurrentVersion\\Setup\\RecoveryConsole': {
    SecurityLevel: ['Recovery_console_Allow_automatic_administrative_logon', SWITCH],
    SetCommand: ['Recovery_console_Allow_floppy_copy_and_access_to_all_drives_and_folders', SWITCH],
  },
  'Software\\Microsoft\\Windows NT\\CurrentVersion\\Winlogon': {
    AllocateDASD: [
      'Devices_Allowed_to_format_and_eject_removable_media',
      { 0: 'Administrators', 1: 'Administrators and Power Users', 2: 'Administrators and Interactive Users' },
      1,
    ],
    AllocateCDRoms: ['Devices_Restrict_CD_ROM_access_to_locally_logged_on_user_only', SWITCH, 1],
    AllocateFloppies: ['Devices_Restrict_floppy_access_to_locally_logged_on_user_only', SWITCH, 1],
    CachedLogonsCount: [
      'Interactive_logon_Number_of_previous_logons_to_cache_in_case_domain_controller_is_not_available',
      [0, 50],
      1,
    ],
    PasswordExpiryWarning: ['Interactive_logon_Prompt_user_to_change_password_before_expiration', [1, 999]],
    ForceUnlockLogon: ['Interactive_logon_Require_Domain_Controller_authentication_to_unlock_workstation', SWITCH],
    ScRemoveOption: [
      'Interactive_logon_Smart_card_removal_behavior',
      {
        0: 'No Action',
        1: 'Lock workstation',
        2: 'Force logoff',
        3: 'Disconnect if a remote Remote Desktop Services session',
      },
      1,
    ],
  },
  'Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\System': {
    NoConnectedUser: [
      'Accounts_Block_Microsoft_accounts',
      {
        0: 'This policy is disabled',
        1: 'Users cant add Microsoft accounts',
        3: 'Users cant add or log on with Microsoft accounts',
      },
    ],
    UndockWithoutLogon: ['Devices_Allow_undock_without_having_to_log_on', SWITCH],
    DontDisplayLockedUserId: [
      'Interactive_logon_Display_user_information_when_the_session_is_locked',
      {
        1: 'User displayname, domain and user names',
        2: 'User display name only',
        3: 'Do not display user information',
      },
    ],
    DontDisplayLastUserName: ['Interactive_logon_Do_not_display_last_user_name', SWITCH],
    DisableCAD: ['Interactive_logon_Do_not_require_CTRL_ALT_DEL', SWITCH],
    MaxDevicePasswordFailedAttempts: ['Interactive_logon_Machine_account_lockout_threshold', [0, 999]],
    InactivityTimeoutSecs: ['Interactive_logon_Machine_inactivity_limit', [0, 599940]],
    LegalNoticeText: [LOGON_MESSAGE, 'text', 7],
    LegalNoticeCaption: ['Interactive_logon_Message_title_for_users_attempting_to_log_on', 'text', 1],
    ScForceOption: ['Interactive_logon_Require_smart_card', SWITCH],
    ShutdownWithoutLogon: ['Shutdown_Allow_system_to_be_shut_down_without_having_to_log_on', SWITCH],
    FilterAdministratorToken: [
      'User_Account_Control_Admin_Approval_Mode_for_the_Built_in_Administrator_account',
      SWITCH,
    ],
    EnableUIADesktopToggle: [
      'User_Account_Control_Allow_UIAccess_applications_to_prompt_for_elevation_without_using_the_secure_desktop',
      SWITCH,
    ],
    ConsentPromptBehaviorAdmin: [
      'User_Account_Control_Behavior_of_the_elevation_prompt_for_administrators_in_Admin_Approval_Mode',
      {
        0: 'Elevate without prompting',
        1: 'Prompt for credentials on the secure desktop',
        2: 'Prompt for consent on the secure desktop',
        3: 'Prompt for credentials',
        4: 'Prompt for consent',
        5: 'Prompt for consent for non-Windows binaries',
      },
    ],
    ConsentPromptBehaviorUser: [
      'User_Account_Control_Behavior_of_the_elevation_prompt_for_standard_users',
      {
        0: 'Automatically deny elevation request',
        1: 'Prompt for credentials on the secure desktop',
        3: 'Prompt for credentials',
      },
    ],
    EnableInstallerDetection: [
      'User_Account_Control_Detect_application_installations_and_prompt_for_elevation',
      SWITCH,
    ],
    ValidateAdminCodeSignatures: [
      'User_Account_Control_Only_elevate_executables_that_are_signed_and_validated',
      SWITCH,
    ],
    EnableSecureUIAPaths: [
      'User_Account_Control_Only_elevate_UIAccess_applications_that_are_installed_in_secure_locations',
      SWITCH,
    ],
    EnableLUA: ['User_Account_Control_Run_all_administrators_in_Admin_Approval_Mode', SWITCH],
    PromptOnSecureDesktop: ['User_Account_Control_Switch_to_the_secure_desktop_when_prompting_for_elevation', SWITCH],
    EnableVirtualization: [
      'User_Account_Control_Virtualize_file_and_registry_write_failures_to_per_user_locations',
      SWITCH,
    ],
  },
  'Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\System\\Kerberos\\Parameters': {
    SupportedEncryptionTypes: [
      ENCRYPTION_TYPES,
      {
        1: 'DES_CBC_CRC',
        2: 'DES_CBC_MD5',
        4: 'RC4_HMAC_MD5',
        8: 'AES128_HMAC_SHA1',
        16: 'AES256_HMAC_SHA1',
        2147483616: 'FUTURE',
      },
    ],
  },
  'Software\\Policies\\Microsoft\\Cryptography': {
    ForceKeyProtection: [
      'System_cryptography_Force_strong_key_protection_for_user_keys_stored_on_the_computer',
      {
        0: 'User input is not required when new keys are stored and used',
        1: 'User is prompted when the key is first used',
        2: 'User must enter a password each time they use a key',
      },
    ],
  },
  'Software\\Policies\\Microsoft\\Windows NT\\DCOM': {
    MachineAccessRestriction: [
      'DCOM_Machine_Access_Restrictions_in_Security_Descriptor_Definition_Language_SDDL_syntax',
      'text',
      1,
    ],
    MachineLaunchRestriction: [
      'DCOM_Machine_Launch_Restrictions_in_Security_Descriptor_Definition_Language_SDDL_syntax',
      'text',
      1,
    ],
  },
  'Software\\Policies\\Microsoft\\Windows\\Safer\\CodeIdentifiers': {
    AuthenticodeEnabled: [
      'System_settings_Use_Certificate_Rules_on_Windows_Executables_for_Software_Restriction_Policies',
      SWITCH,
    ],
  },
  'System\\CurrentControlSet\\Control\\Lsa': {
    LimitBlankPasswordUse: ['Accounts_Limit_local_account_use_of_blank_passwords_to_console_logon_only', SWITCH],
    AuditBaseObjects: ['Audit_Audit_the_access_of_global_system_objects', SWITCH],
    FullPrivilegeAuditing: ['Audit_Audit_the_use_of_Backup_and_Restore_privilege', SWITCH, 3],
    SCENoApplyLegacyAuditPolicy: [
      'Audit_Force_audit_policy_subcategory_settings_Windows_Vista_or_later_to_override_audit_policy_category_settings',
      SWITCH,
    ],
    CrashOnAuditFail: ['Audit_Shut_down_system_immediately_if_unable_to_log_security_audits', SWITCH],
    SubmitControl: ['Domain_controller_Allow_server_operators_to_schedule_tasks', SWITCH],
    RestrictAnonymousSAM: ['Network_access_Do_not_allow_anonymous_enumeration_of_SAM_accounts', SWITCH],
    RestrictAnonymous: ['Network_access_Do_not_allow_anonymous_enumeration_of_SAM_accounts_and_shares', SWITCH],
    DisableDomainCreds: [
      'Network_access_Do_not_allow_storage_of_passwords_and_credentials_for_network_authentication',
      SWITCH,
    ],
    EveryoneIncludesAnonymous: ['Network_access_Let_Everyone_permissions_apply_to_anonymous_users', SWITCH],
    RestrictRemoteSAM: [REMOTE_SAM, 'text', 1],
    ForceGuest: [
      'Network_access_Sharing_and_security_model_for_local_accounts',
      { 0: 'Classic - Local users authenticate as themselves', 1: 'Guest only - Local users authenticate as Guest' },
    ],
    UseMachineId: ['Network_security_Allow_Local_System_to_use_computer_identity_for_NTLM', SWITCH],
    NoLMHash: ['Network_security_Do_not_store_LAN_Manager_hash_value_on_next_password_change', SWITCH],
    LmCompatibilityLevel: [
      'Network_security_LAN_Manager_authentication_level',
      {
        0: 'Send LM & NTLM responses',
        1: 'Send LM & NTLM - use NTLMv2 session security if negotiated',
        2: 'Send NTLM responses only',
        3: 'Send NTLMv2 responses only',
        4: 'Send NTLMv2 responses only. Refuse LM',
        5: 'Send NTLMv2 responses only. Refuse LM & NTLM',
      },
    ],
  },
  'System\\CurrentControlSet\\Control\\Lsa\\FIPSAlgorithmPolicy': {
    Enabled: ['System_cryptography_Use_FIPS_compliant_algorithms_for_encryption_hashing_and_signing', SWITCH],
  },
  'System\\CurrentControlSet\\Control\\Lsa\\MSV1_0': {
    allownullsessionfallback: ['Network_security_Allow_LocalSystem_NULL_session_fallback', SWITCH],
    NTLMMinClientSec: [
      'Network_security_Minimum_session_security_for_NTLM_SSP_based_including_secure_RPC_clients',
      {
        524288: 'Require NTLMv2 session security',
        536870912: 'Require 128-bit encryption',
        537395200: 'Both options checked',
      },
    ],
    NTLMMinServerSec: [
      'Network_security_Minimum_session_security_for_NTLM_SSP_based_including_secure_RPC_servers',
      {
        524288: 'Require NTLMv2 session security',
        536870912: 'Require 128-bit encryption',
        537395200: 'Both options checked',
      },
    ],
    ClientAllowedNTLMServers: [
      'Network_security_Restrict_NTLM_Add_remote_server_exceptions_for_NTLM_authentication',
      'text',
      7,
    ],
    AuditReceivingNTLMTraffic: [
      'Network_Security_Restrict_NTLM_Audit_Incoming_NTLM_Traffic',
      { 0: 'Disabled', 1: 'Enable auditing for domain accounts', 2: 'Enable auditing for all accounts' },
    ],
    RestrictReceivingNTLMTraffic: [
      'Network_Security_Restrict_NTLM_Incoming_NTLM_Traffic',
      { 0: 'Allow all', 1: 'Deny all domain accounts', 2: 'Deny all accounts' },
    ],
    RestrictSendingNTLMTraffic: [
      'Network_Security_Restrict_NTLM_Outgoing_NTLM_traffic_to_remote_servers',
      { 0: 'Allow all', 1: 'Audit all', 2: 'Deny all' },
    ],
  },
  'System\\CurrentControlSet\\Control\\Lsa\\pku2u': {
    AllowOnlineID: [
      'Network_Security_Allow_PKU2U_authentication_requests_to_this_computer_to_use_online_identities',
      SWITCH,
    ],
  },
  'System\\CurrentControlSet\\Control\\Print\\Providers\\LanMan Print Services\\Servers': {
    AddPrinterDrivers: ['Devices_Prevent_users_from_installing_printer_drivers', SWITCH],
  },
  'System\\CurrentControlSet\\Control\\SecurePipeServers\\Winreg\\AllowedExactPaths': {
    Machine: ['Network_access_Remotely_accessible_registry_paths', 'text', 7],
  },
  'System\\CurrentControlSet\\Control\\SecurePipeServers\\Winreg\\AllowedPaths': {
    Machine: ['Network_access_Remotely_accessible_registry_paths_and_subpaths', 'text', 7],
  },
  'System\\CurrentControlSet\\Control\\Session Manager': {
    ProtectionMode: [
      'System_objects_Strengthen_default_permissions_of_internal_system_objects_eg_Symbolic_Links',
      SWITCH,
    ],
  },
  'System\\CurrentControlSet\\Control\\Session Manager\\Kernel': {
    ObCaseInsensitive: ['System_objects_Require_case_insensitivity_for_non_Windows_subsystems', SWITCH],
  },
  'System\\CurrentControlSet\\Control\\Session Manager\\Memory Management': {
    ClearPageFileAtShutdown: ['Shutdown_Clear_virtual_memory_pagefile', SWITCH],
  },
  'System\\CurrentControlSet\\Control\\Session Manager\\SubSystems': {
    optional: ['System_settings_Optional_subsystems', 'text', 7],
  },
  'System\\CurrentControlSet\\Services\\LanManServer\\Parameters': {
    AutoDisconnect: ['Microsoft_network_server_Amount_of_idle_time_required_before_suspending_session', [0, 99999]],
    EnableS4U2SelfForClaims: [
      'Microsoft_network_server_Attempt_S4U2Self_to_obtain_claim_information',
      { 0: 'Default', 1: 'Enabled', 2: 'Disabled' },
    ],
    RequireSecuritySignature: ['Microsoft_network_server_Digitally_sign_communications_always', SWITCH],
    EnableSecuritySignature: ['Microsoft_network_server_Digitally_sign_communications_if_client_agrees', SWITCH],
    EnableForcedLogOff: ['Microsoft_network_server_Disconnect_clients_when_logon_hours_expire', SWITCH],
    SmbServerNameHardeningLevel: [
      'Microsoft_network_server_Server_SPN_target_name_validation_level',
      { 0: 'Off', 1: 'Accept if provided by client', 2: 'Required from client' },
    ],
    NullSessionPipes: ['Network_access_Named_Pipes_that_can_be_accessed_anonymously', 'text', 7],
    RestrictNullSessAccess: ['Network_access_Restrict_anonymous_access_to_Named_Pipes_and_Shares', SWITCH],
    NullSessionShares: ['Network_access_Shares_that_can_be_accessed_anonymously', 'text', 7],
  },
  'System\\CurrentControlSet\\Services\\LanmanWorkstation\\Parameters': {
    RequireSecuritySignature: ['Microsoft_network_client_Digitally_sign_communications_always', SWITCH],
    EnableSecuritySignature: ['Microsoft_network_client_Digitally_sign_communications_if_server_agrees', SWITCH],
    EnablePlainTextPassword: ['Microsoft_network_client_Send_unencrypted_password_to_third_party_SMB_servers', SWITCH],
  },
  'System\\CurrentControlSet\\Services\\LDAP': {
    LDAPClientIntegrity: [
      'Network_security_LDAP_client_signing_requirements',
      { 0: 'None', 1: 'Negotiate Signing', 2: 'Require Signing' },
    ],
  },
  'System\\CurrentControlSet\\Services\\Netlogon\\Parameters': {
    RefusePasswordChange: ['Domain_controller_Refuse_machine_account_password_changes', SWITCH],
    RequireSignOrSeal: ['Domain_member_Digitally_encrypt_or_sign_secure_channel_data_always', SWITCH],
    SealSecureChannel: ['Domain_member_Digitally_encrypt_secure_channel_data_when_possible', SWITCH],
    SignSecureChannel: ['Domain_member_Digitally_sign_secure_channel_data_when_possible', SWITCH],
    DisablePasswordChange: ['Domain_member_Disable_machine_account_password_changes', SWITCH],
    MaximumPasswordAge: ['Domain_member_Maximum_machine_account_password_age', [0, 999]],
    RequireStrongKey: ['Domain_member_Require_strong_Windows_2000_or_later_session_key', SWITCH],
    DCAllowedNTLMServers: ['Network_security_Restrict_NTLM_Add_server_exceptions_in_this_domain', 'text', 7],
    AuditNTLMInDomain: [
      'Network_Security_Restrict_NTLM_Audit_NTLM_authentication_in_this_domain',
      {
        0: 'Disable',
        1: 'Enable for domain accounts to domain servers',
        3: 'Enable for domain accounts',
        5: 'Enable for domain servers',
        7: 'Enable all',
      },
    ],
    RestrictNTLMInDomain: [
      'Network_Security_Restrict_NTLM_NTLM_authentication_in_this_domain',
      {
        0: 'Disable',
        1: 'Deny for domain accounts to domain servers',
        3: 'Deny for domain accounts',
        5: 'Deny for domain servers',
        7: 'Deny all',
      },
    ],
  },
  'System\\CurrentControlSet\\Services\\NTDS\\Parameters': {
    LDAPServerIntegrity: ['Domain_controller_LDAP_server_signing_requirements', { 1: 'None', 2: 'Require Signing' }],
  },
};
