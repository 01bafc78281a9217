resources:
  Service:
    - Name: Spooler
      StartupType: Disabled
  Registry:
    - Key: HKLM:\SYSTEM\CurrentControlSet\Control\Lsa
      ValueName: LmCompatibilityLevel
      ValueType: DWord
      ValueData: ['5']
