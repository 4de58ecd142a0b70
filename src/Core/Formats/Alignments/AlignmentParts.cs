using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Files to be merged. Their headers are read first, and only a pipe stays open until its turn.</summary>
internal sealed class AlignmentParts(
    int threads, CancellationToken cancellation, CramReference? reference = null) : IDisposable
{
    private readonly List<(string Path, AlignmentFile? Pipe)> parts = [];
    private bool arePaf;

    public List<AlignmentHeader> Headers { get; } = [];

    /// <summary>Whether every part declares coordinate order.</summary>
    public bool AreSorted { get; private set; } = true;

    public void Add(string path)
    {
        AlignmentFile file = AlignmentFile.Open(path, threads, cancellation, reference);
        bool isPipe = FileIdentity.IsPipeOrDevice(path);
        using AlignmentFile? reopenable = isPipe ? null : file;
        parts.Add((path, isPipe ? file : null));
        Headers.Add(file.Header);
        AreSorted &= file.SortOrder == "coordinate";

        // An empty file counts as PAF, so this also catches a SAM or BAM part that was never written.
        bool isPaf = file.Format == AlignmentFormat.Paf;
        if (parts.Count > 1 && isPaf != arePaf)
        {
            (string paf, string sam) = isPaf ? (path, parts[0].Path) : (parts[0].Path, path);
            throw new SyncmersException("MixedFormats", $"Cannot merge '{paf}', which is PAF or empty, with '{sam}', which is SAM or BAM.", path);
        }

        arePaf = isPaf;
    }

    /// <summary>The records of one part after another, each with the share of all that is done.</summary>
    public IEnumerable<(ReadAlignment Alignment, double Done)> Read()
    {
        for (int i = 0; i < parts.Count; i++)
        {
            using AlignmentFile file =
                parts[i].Pipe ?? AlignmentFile.Open(parts[i].Path, threads, cancellation, reference);
            parts[i] = (parts[i].Path, null);
            foreach (ReadAlignment alignment in file.Records())
            {
                yield return (alignment, (i + (file.Progress ?? 0)) / parts.Count);
            }
        }
    }

    public void Dispose() => parts.ForEach(part => part.Pipe?.Dispose());
}
