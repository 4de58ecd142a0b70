#Requires -Version 7.6
<#
.SYNOPSIS
Turns the pages of docs/reference into what Get-Help reads: MAML for the cmdlets, and text for about_Syncmers.
.DESCRIPTION
The pages give the words, and the built cmdlets give the syntax. CONTRIBUTING.md describes a page.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $ModuleFolder)

$ErrorActionPreference = 'Stop'
[string] $pages = "$PSScriptRoot/../docs/reference"
[string[]] $common = [Management.Automation.Cmdlet]::CommonParameters
[hashtable] $standard = @{ WhatIf = 'Says which file would be written, and writes none.'; Confirm = 'Asks before writing a file.' }

function ConvertTo-PlainText([string] $Markdown) {
    $Markdown -replace '\[([^\]]+)\]\((?:\.\./)([^)#]+)[^)]*\)', '$1 (docs/$2)' -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '`'
}

function ConvertTo-Paragraph([string] $Markdown) {
    foreach ($paragraph in $Markdown.Trim() -split '\n\n+' -ne '') {
        "<maml:para>$([Security.SecurityElement]::Escape((ConvertTo-PlainText $paragraph).ReplaceLineEndings(' ')))</maml:para>"
    }
}

function ConvertTo-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string] $Text, [bool] $Required) {
    [type] $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    [string[]] $routes = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    [string] $piped = $routes ? "true ($($routes -join ', '))" : 'false'
    [string] $position = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
    [string] $wildcards = @($Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })).Count -gt 0 ? 'true' : 'false'
    "<command:parameter required='$($Required ? 'true' : 'false')' globbing='$wildcards' pipelineInput='$piped' position='$position' aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-Paragraph $Text)</maml:description>"
    if ($type -ne [switch]) {
        "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>"
    }

    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:parameter>"
}

function ConvertTo-Example([string] $Markdown) {
    [int] $number = 0
    foreach ($example in [regex]::Matches($Markdown, '(?ms)^### (.+?)\n+```powershell\n(.+?)\n```(.*?)(?=^### |\z)')) {
        [string] $title, [string] $code, [string] $remarks = $example.Groups[1..3].Value
        "<command:example><maml:title>--- Example $((++$number)): $([Security.SecurityElement]::Escape($title)) ---</maml:title>"
        "<dev:code>$([Security.SecurityElement]::Escape($code))</dev:code>"
        "<dev:remarks><maml:para/>$(ConvertTo-Paragraph $remarks)</dev:remarks></command:example>"
    }
}

function ConvertTo-Command([Management.Automation.CmdletInfo] $Command, [string] $Page) {
    [string] $head, [string[]] $rest = $Page -split '(?m)^## '
    [hashtable] $sections = @{}
    foreach ($section in $rest) {
        [string] $heading, [string] $body = $section -split '\n', 2
        $sections[$heading] = $body
    }

    [hashtable] $texts = $standard.Clone()
    foreach ($row in [regex]::Matches($sections.Parameters, '(?m)^\| `-(\w+)` \| (.+) \|$')) {
        $texts[$row.Groups[1].Value] = $row.Groups[2].Value
    }

    '<command:command><command:details>'
    "<command:name>$($Command.Name)</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph ($head -replace '^# .+'))</maml:description></command:details>"
    "<maml:description>$(ConvertTo-Paragraph $sections.Description)</maml:description><command:syntax>"
    [Collections.Specialized.OrderedDictionary] $parameters = [ordered] @{}
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        foreach ($parameter in $set.Parameters.Where({ $_.Name -notin $common }) | Sort-Object { $_.Position -ge 0 ? $_.Position : 99 } -Stable) {
            ConvertTo-Parameter $parameter '' $parameter.IsMandatory
            $parameters[$parameter.Name] += @($parameter)
        }

        '</command:syntaxItem>'
    }

    '</command:syntax><command:parameters>'
    foreach ($uses in $parameters.Values) {
        ConvertTo-Parameter $uses[0] $texts[$uses[0].Name] ($uses.IsMandatory -notcontains $false)
    }

    '</command:parameters><command:returnValues><command:returnValue>'
    "<dev:type><maml:name>$($Command.OutputType.Name -join ', ')</maml:name></dev:type><maml:description>$(ConvertTo-Paragraph $sections.Output)</maml:description>"
    "</command:returnValue></command:returnValues><command:examples>$(ConvertTo-Example $sections.Examples)</command:examples><command:relatedLinks>"
    foreach ($link in [regex]::Matches($sections['See also'], '(?m)^- (.+)')) {
        "<maml:navigationLink><maml:linkText>$([Security.SecurityElement]::Escape((ConvertTo-PlainText $link.Groups[1].Value)))</maml:linkText><maml:uri/></maml:navigationLink>"
    }

    '</command:relatedLinks></command:command>'
}

function ConvertTo-Topic([string] $Page) {
    [bool] $inCode = $false
    switch -Regex (($Page -replace '(?m)^# (.+)\n', "## Topic`n`$1`n`n## Short description") -split '\n') {
        '^```' { $inCode = -not $inCode }
        '^## (.+)' { $Matches[1].ToUpperInvariant() }
        default { $inCode ? "        $_" : "    $(ConvertTo-PlainText $_)".TrimEnd() }
    }
}

[psmoduleinfo] $module = Import-Module (Join-Path $ModuleFolder Syncmers.psd1) -PassThru
[string[]] $commands = foreach ($command in $module.ExportedCmdlets.Values) {
    if ([IO.File]::Exists("$pages/$command.md")) {
        ConvertTo-Command $command ([IO.File]::ReadAllText("$pages/$command.md").ReplaceLineEndings("`n"))
    }
    else {
        Write-Warning "$command has no page in docs/reference."
    }
}

[string] $schema = 'http://schemas.microsoft.com/maml'
[xml] $maml = "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schema/2004/10' xmlns:command='$schema/dev/command/2004/10' xmlns:dev='$schema/dev/2004/10'>$commands</helpItems>"
[string] $output = [IO.Directory]::CreateDirectory("$ModuleFolder/en-US").FullName
$maml.Save("$output/Syncmers.Module.dll-Help.xml")
[IO.File]::WriteAllLines("$output/about_Syncmers.help.txt", [string[]] (ConvertTo-Topic ([IO.File]::ReadAllText("$pages/about_Syncmers.md").ReplaceLineEndings("`n"))))
