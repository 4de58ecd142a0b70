# Copy this folder into the project's folder, and run Snakemake there. Relative paths start from the project's folder.
reference: reference.fa
samples: config/samples.csv
preset: map-ont

# Mapping jobs, or overlap jobs, for each sample.
shards: 4

# Makes the sample's name the SM of every read group, and gives reads without a group one. With false, groups stay as they are.
read_group: true

# More parameters for New-SyncmerIndex and Invoke-ReadMap, such as {Circular: [chrM]} and {MD: true}.
# With the preset splice or splice:hq, {Junction: genes.gtf.gz} gives the known introns.
index_options: {}
map_options: {}

# For the target "overlaps", which needs no reference: leave that setting empty then. Without a preset here, the one
# that matches the mapping preset is used. The options go to Find-ReadOverlap, such as {MaxOverlapCount: 5000}.
overlap_preset:
overlap_options: {}

# What each job asks for. These are the defaults, meant for a human genome.
jobs:
  index: {threads: 8, mem_mb: 16000, minutes: 60}
  map: {threads: 8, mem_mb: 12000, minutes: 240}
  merge: {threads: 8, mem_mb: 8000, minutes: 480}
  summarize: {threads: 2, mem_mb: 4000, minutes: 240}
  overlap: {threads: 8, mem_mb: 16000, minutes: 240}

# PowerShell's program, or a list of words such as [dotnet, /opt/powershell/pwsh.dll].
pwsh: pwsh

# The path of Syncmers.psd1. Without it, the one beside workflow/ is used, or else the installed module.
module:
