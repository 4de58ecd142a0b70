using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>Traces the reads that have one of some names, on the pipeline's own thread.</summary>
/// <param name="names">Names or wildcards. If there is none, every read is traced.</param>
internal sealed class TraceRun(
    ReadTracer tracer, string[] names, Action<ReadTrace> report, CancellationToken cancellation) : IReadRun
{
    private readonly Dictionary<string, WildcardPattern> patterns =
        names.Distinct().ToDictionary(name => name, PatternOf);
    private readonly HashSet<string> missing = [.. names];

    public void Add(SequenceRecord record)
    {
        string[] matching = [.. patterns.Keys.Where(name => patterns[name].IsMatch(record.Name))];
        if (matching.Length > 0 || patterns.Count == 0)
        {
            missing.ExceptWith(matching);
            report(tracer.Trace(record, cancellation));
        }
    }

    public void Add(List<string> files, bool moreMayFollow)
    {
        foreach (SequenceRecord record in files.SelectMany(file => SequenceFile.Read(file, cancellation)))
        {
            Add(record);
        }
    }

    public void RefuseMissingNames()
    {
        if (missing.Count > 0)
        {
            throw new SyncmersException(
                "ReadNotFound", $"No read is named '{string.Join("' or '", missing.Order())}'.");
        }
    }

    /// <summary>Brackets occur in read names, so only * and ? are wildcards.</summary>
    private static WildcardPattern PatternOf(string name) =>
        new(name.Replace("`", "``").Replace("[", "`[").Replace("]", "`]"));
}
