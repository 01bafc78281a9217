@{ RootModule = 'KioskDsc.psm1'; ModuleVersion = '1.2.0'; DscResourcesToExport = @('KioskPage') }
