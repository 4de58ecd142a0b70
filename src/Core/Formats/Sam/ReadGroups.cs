using System.Text;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The @RG lines of an output: the user's, those that the inputs declare, and those that records only imply by their RG tag.</summary>
internal sealed class ReadGroups
{
    private readonly OrderedDictionary<string, string> lines = [];
    private readonly HashSet<string> declared = [];
    private readonly string? sampleLine;
    private int? sentCount;

    /// <param name="readGroup">What the user gave as the read group of every record.</param>
    /// <param name="sampleName">What the user gave as the sample of every group.</param>
    public ReadGroups(string? readGroup, string? sampleName)
    {
        if (sampleName is not null)
        {
            Sample = HeaderLine.Sample(sampleName);
            sampleLine = $"@RG\tID:{Sample}\tSM:{Sample}" + (Sample == sampleName ? "" : $"\tDS:{sampleName}");
        }

        if (readGroup is not null)
        {
            string line = HeaderLine.ReadGroup(readGroup);
            Declare(line);
            Replacement = IdOf(line);
        }
    }

    /// <summary>The ID that every record gets in place of its own.</summary>
    public string? Replacement { get; }

    /// <summary>The SM of every group, and the ID that records without a group get.</summary>
    public string? Sample { get; }

    public int DeclaredCount => declared.Count;

    /// <summary>Grows whenever <see cref="Lines"/> changes.</summary>
    public int Revision { get; private set; }

    public IEnumerable<string> Lines => lines.Count == 0 && sampleLine is not null ? [sampleLine] : lines.Values;

    /// <summary>What to tell the user if records have implied groups since <see cref="MarkSent"/>.</summary>
    public string? Warning => lines.Count > sentCount
        ? $"The header had already gone down the pipe, so it lacks the @RG lines of {lines.Count - sentCount} of the read groups, such as '{lines.GetAt(sentCount.Value).Key}'. Write to a file, or give -ReadGroup."
        : null;

    /// <summary>The line for a group that only a read's tags speak of. Dorado's FASTQ gives the sample, library and flow cell that way.</summary>
    public string LineFor(string id, ReadOnlySpan<byte> tags)
    {
        string line = $"@RG\tID:{id}";
        foreach (string key in (ReadOnlySpan<string>)["SM", "LB", "PU"])
        {
            ReadOnlySpan<byte> value = SamTags.Text(SamTags.Find(tags, [(byte)key[0], (byte)key[1]]));
            line += value.IsEmpty || !Ascii.IsValid(value) ? "" : $"\t{key}:{Encoding.ASCII.GetString(value)}";
        }

        return id == Sample ? sampleLine! : line;
    }

    public void Declare(string line)
    {
        if (Replacement is not null)
        {
            return;
        }

        line = WithSample(line);
        string id = IdOf(line);
        if (declared.Add(id))
        {
            lines[id] = line;
            Revision++;
        }
        else if (!new HashSet<string>(line.Split('\t')).SetEquals(lines[id].Split('\t')))
        {
            throw OutputHeader.Conflict(
                $"read group '{id}' is defined in two ways, '{lines[id]}' and '{line}'. Write them to separate files, or give all of them one group with -ReadGroup.");
        }
    }

    /// <summary>Takes in a line from <see cref="LineFor"/>, which counts only until its group is declared.</summary>
    public void Imply(string line) => Revision += lines.TryAdd(IdOf(line), WithSample(line)) ? 1 : 0;

    /// <summary>Notes that the header can no longer change.</summary>
    public void MarkSent()
    {
        if (lines.Count == 0 && sampleLine is not null)
        {
            Imply(sampleLine);
        }

        sentCount = lines.Count;
    }

    private static string IdOf(string line) => HeaderLine.Field(line, "ID") ?? "";

    private string WithSample(string line) =>
        Sample is null ? line : HeaderLine.Field(line, "SM") is null ? $"{line}\tSM:{Sample}" : HeaderLine.With(line, "SM", Sample);
}
