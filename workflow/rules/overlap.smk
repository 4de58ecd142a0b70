# Every shard reads all of the sample's reads, and lists the overlaps of its own share.
rule overlap:
    input:
        rules.list_reads.output,
        plain_reads,
    output:
        temp("results/{sample}/shards/{shard}-of-{shards}.paf.gz"),
    log:
        "logs/{sample}/overlap-{shard}-of-{shards}.log",
    threads: SETTINGS.jobs["overlap"].threads
    resources:
        mem_mb=SETTINGS.jobs["overlap"].mem_mb,
        runtime=SETTINGS.jobs["overlap"].minutes,
    params:
        json=overlap_parameters,
    shell:
        COMMAND


rule merge_overlaps:
    input:
        expand(rules.overlap.output[0], shard=range(1, SETTINGS.shards + 1), shards=SETTINGS.shards, allow_missing=True),
    output:
        "results/{sample}/{sample}.overlaps.paf.gz",
    log:
        "logs/{sample}/merge-overlaps.log",
    threads: SETTINGS.jobs["merge"].threads
    resources:
        mem_mb=SETTINGS.jobs["merge"].mem_mb,
        runtime=SETTINGS.jobs["merge"].minutes,
    params:
        json=merge_parameters,
    shell:
        COMMAND
