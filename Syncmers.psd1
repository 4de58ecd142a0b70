@{
    RootModule           = 'lib/Syncmers.Module.dll'
    NestedModules        = @('lib/Syncmers.LoadCheck.dll')
    ModuleVersion        = '0.3.0'
    GUID                 = 'faf3b7cc-1fcf-41da-a5b9-1f9d8fb37deb'
    Author               = 'The Syncmers contributors'
    Copyright            = '(c) 2026 The Syncmers contributors. MIT licence.'
    Description          = 'Selects k-mers, indexes genomes, maps long DNA and RNA reads and finds their overlaps.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('lib/Syncmers.Format.ps1xml')
    TypesToProcess       = @('lib/Syncmers.Types.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Compare-Genome'
        'ConvertTo-Paf'
        'ConvertTo-Sam'
        'Export-Alignment'
        'Export-Sequence'
        'Export-SyncmerIndex'
        'Export-SyncmerReport'
        'Find-ReadOverlap'
        'Find-SyncmerScheme'
        'Get-AlignmentCoverage'
        'Get-AlignmentDifference'
        'Get-AlignmentPileup'
        'Get-GeneCount'
        'Get-Syncmer'
        'Import-Alignment'
        'Import-Sequence'
        'Import-SyncmerIndex'
        'Invoke-ReadMap'
        'Measure-ReadMap'
        'Measure-Sequence'
        'Measure-SyncmerScheme'
        'Merge-Alignment'
        'New-SimulatedRead'
        'New-SyncmerIndex'
        'New-SyncmerScheme'
        'Show-Alignment'
        'Show-Syncmer'
        'Trace-ReadMap'
    )
    PrivateData          = @{
        PSData = @{ Tags = @('bioinformatics', 'genomics', 'alignment', 'syncmer', 'PSEdition_Core', 'Linux', 'Windows', 'MacOS') }
    }
}
