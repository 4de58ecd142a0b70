<#
.SYNOPSIS
Lists what scripts can rely on in a build's cmdlets, one fact a line.
.DESCRIPTION
The facts are worded so that an addition only adds lines, while anything that could break a script takes one away.
#>
param([string] $Manifest = "$PSScriptRoot/../Syncmers.psd1")

$ErrorActionPreference = 'Stop'
[string[]] $common = [Management.Automation.Cmdlet]::CommonParameters

foreach ($command in (Import-Module $Manifest -PassThru).ExportedCmdlets.Values | Sort-Object Name) {
    $command.OutputType.Name | ForEach-Object { "$command gives $_" }

    # The default set goes unnamed, since a cmdlet's only set gets its name when a second one is added.
    [hashtable] $labels = @{}
    $command.ParameterSets | ForEach-Object { $labels[$_.Name] = $_.IsDefault -or $command.ParameterSets.Count -eq 1 ? 'by default' : "in set $($_.Name)" }
    foreach ($set in $command.ParameterSets | Sort-Object Name) {
        [string[]] $mandatory = $set.Parameters | Where-Object IsMandatory | ForEach-Object Name | Sort-Object
        "$command $($labels[$set.Name]) needs $($mandatory ? $mandatory -join ', ' : 'nothing')"
    }

    foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn $common | Sort-Object Name) {
        [string] $subject = "$command -$($parameter.Name)"
        "$subject is $($parameter.ParameterType)"
        $parameter.Aliases | ForEach-Object { "$subject has alias $_" }
        foreach ($set in $command.ParameterSets | Sort-Object Name) {
            foreach ($use in $set.Parameters | Where-Object Name -EQ $parameter.Name) {
                [string] $place = "$subject $($labels[$set.Name])"
                if ($command.ParameterSets.Count -gt 1) { "$place is allowed" }
                if ($use.Position -ge 0) { "$place has position $($use.Position)" }
                if ($use.ValueFromPipeline) { "$place is piped" }
                if ($use.ValueFromPipelineByPropertyName) { "$place is piped by name" }
            }
        }
    }
}
