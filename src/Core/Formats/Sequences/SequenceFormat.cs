namespace Syncmers;

public enum SequenceFormat
{
    Fasta,
    Fastq,
}
