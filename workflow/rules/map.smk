localrules:
    list_reads,
    see_reference,


rule see_reference:
    input:
        lambda wildcards: SETTINGS.reference,
    output:
        touch("results/reference.seen"),


rule index:
    input:
        reference,
    output:
        "results/reference.syx",
    log:
        "logs/index.log",
    threads: SETTINGS.jobs["index"].threads
    resources:
        mem_mb=SETTINGS.jobs["index"].mem_mb,
        runtime=SETTINGS.jobs["index"].minutes,
    params:
        json=index_parameters,
    shell:
        COMMAND


# A run can have more files than fit in a command line.
rule list_reads:
    input:
        other_reads,
    output:
        "results/{sample}/reads.json",
    threads: 1
    resources:
        mem_mb=100,
    params:
        reads=lambda wildcards: SAMPLES[wildcards.sample].reads,
    script:
        "../scripts/list_reads.py"


# The index is memory-mapped, so the shards on one node share its pages.
rule map:
    input:
        rules.index.output,
        rules.list_reads.output,
        plain_reads,
    output:
        temp("results/{sample}/shards/{shard}-of-{shards}.bam"),
    log:
        "logs/{sample}/map-{shard}-of-{shards}.log",
    threads: SETTINGS.jobs["map"].threads
    resources:
        mem_mb=SETTINGS.jobs["map"].mem_mb,
        runtime=SETTINGS.jobs["map"].minutes,
    params:
        json=map_parameters,
    shell:
        COMMAND


# The BAM's index is written with it. It is no declared output, because the contigs decide between .bai and .csi.
rule merge:
    input:
        expand(rules.map.output[0], shard=range(1, SETTINGS.shards + 1), shards=SETTINGS.shards, allow_missing=True),
    output:
        "results/{sample}/{sample}.bam",
    log:
        "logs/{sample}/merge.log",
    threads: SETTINGS.jobs["merge"].threads
    resources:
        mem_mb=SETTINGS.jobs["merge"].mem_mb,
        runtime=SETTINGS.jobs["merge"].minutes,
    params:
        json=merge_parameters,
    shell:
        COMMAND


rule summarize:
    input:
        rules.merge.output,
    output:
        "results/{sample}/{sample}.summary.json",
        "results/{sample}/{sample}.report.html",
    log:
        "logs/{sample}/summarize.log",
    threads: SETTINGS.jobs["summarize"].threads
    resources:
        mem_mb=SETTINGS.jobs["summarize"].mem_mb,
        runtime=SETTINGS.jobs["summarize"].minutes,
    params:
        json=summarize_parameters,
    shell:
        COMMAND
