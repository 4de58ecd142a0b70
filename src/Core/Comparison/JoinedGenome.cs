using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Selection;

namespace Syncmers.Comparison;

/// <summary>
/// A genome's sequences end to end, with a run of N around each that no alignment can cross.
/// Every letter other than A, C, G and T is N here too.
/// </summary>
internal sealed class JoinedGenome(string path) : IContigSink, ISequenceWindow
{
    private const int MaxLength = 1 << 30;
    private const int SpacerLength = (UngappedAlignment.XDrop / UngappedAlignment.MismatchCost) + 1;

    private readonly List<Contig> contigs = [];
    private readonly List<int> starts = [];
    private Buffer<byte> bases = new();
    private string name = "";

    public string Path => path;

    /// <summary>The bases of the sequences, without the spacers.</summary>
    public long BaseCount { get; private set; }

    public int Length => bases.Count;

    public ReadOnlySpan<byte> Bases => bases.Span;

    /// <param name="read">Streams the contigs of the file at <paramref name="path"/>.</param>
    public static JoinedGenome Read(string path, Action<IContigSink> read)
    {
        var genome = new JoinedGenome(path);
        read(genome);
        return genome;
    }

    public void Begin(string name, string place)
    {
        this.name = name;
        if (contigs.Count == 0)
        {
            AddSpacer();
        }

        starts.Add(Length);
    }

    public void Append(ReadOnlySpan<byte> bases)
    {
        if (bases.Length > MaxLength - Length)
        {
            throw new SyncmersException("GenomeTooLarge", $"'{path}' is too large to compare: with '{name}' it passes the limit of {MaxLength} bases.", path);
        }

        this.bases.Add(bases);
        MaskAmbiguous(this.bases.Span[^bases.Length..]);
    }

    public void End()
    {
        contigs.Add(new Contig(name, Length - starts[^1]));
        BaseCount += contigs[^1].Length;
        AddSpacer();
    }

    public void CopyTo(int start, Span<byte> destination) => Bases.Slice(start, destination.Length).CopyTo(destination);

    /// <summary>The bases of the other strand. Only the forward strand can <see cref="Locate"/>.</summary>
    public JoinedGenome ReverseComplement()
    {
        var other = new JoinedGenome(path) { bases = new Buffer<byte>(Length) { Count = Length } };
        Records.Bases.ReverseComplement(Bases, other.bases.Span);
        return other;
    }

    public (Contig Contig, int Offset) Locate(int position)
    {
        int found = starts.BinarySearch(position);
        int index = found >= 0 ? found : ~found - 1;
        return (contigs[index], position - starts[index]);
    }

    [MethodImpl(Jit.Hot)]
    private static void MaskAmbiguous(Span<byte> letters)
    {
        const int Plain = (1 << ('A' & 31)) | (1 << ('C' & 31)) | (1 << ('G' & 31)) | (1 << ('T' & 31));
        foreach (ref byte letter in letters)
        {
            if (((Plain >> letter) & 1) == 0)
            {
                letter = (byte)'N';
            }
        }
    }

    private void AddSpacer()
    {
        for (int i = 0; i < SpacerLength; i++)
        {
            bases.Add((byte)'N');
        }
    }
}
