using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Runs;

/// <summary>The steps from a reference to an index, with their progress and verbose messages.</summary>
internal static class IndexSteps
{
    /// <summary>Packs the contigs of files and records, in the order given.</summary>
    /// <param name="warn">Told if the reference seems to be reads.</param>
    public static PackedReference ReadReference(
        this IRunHost host,
        IReadOnlyList<object> inputs,
        Func<string, bool>? isCircular,
        CancellationToken cancellation,
        Action<string>? warn = null)
    {
        // A compressed file holds more bases than bytes, and then the share that has been read is not known.
        bool isPlain = true;
        long expected = 0;
        foreach (object input in inputs)
        {
            if (input is string path && !InputFile.IsStandardInput(path) && IndexReader.LooksLikeIndex(path))
            {
                throw new SyncmersException(
                    "MalformedInput",
                    $"'{path}' is an index, not sequences. "
                    + "Give the reference's FASTA file, or open a .syx file with Import-SyncmerIndex.",
                    path);
            }

            expected += input is SequenceRecord record ? record.Length : IndexReader.LengthOf((string)input);
            isPlain &= input is not string file || !(WriterOptions.IsGzipName(file) || MmiReader.IsMmi(file));
        }

        Meter meter = host.StartMeter("Reading the reference");
        using var builder = new ReferenceBuilder(expected, isCircular, bases =>
        {
            cancellation.ThrowIfCancellationRequested();
            meter.Report(bases, isPlain ? (double)bases / expected : null);
        });
        string? readFile = null;
        foreach (object input in inputs)
        {
            if (input is SequenceRecord record)
            {
                builder.Add(record);
            }
            else
            {
                string file = (string)input;
                builder.AddFile(
                    file, sink => readFile = SequenceFile.ReadContigs(file, sink, cancellation) ? readFile : file);
            }
        }

        meter.Complete();
        PackedReference reference = builder.Finish();
        try
        {
            if (warn is not null && ReferenceFit.Judge(reference.Contigs, readFile) is { } warning)
            {
                warn(warning);
            }

            return reference;
        }
        catch
        {
            // A warning throws under -WarningAction Stop.
            reference.Dispose();
            throw;
        }
    }

    public static SyncmerIndex BuildIndex(
        this IRunHost host, PackedReference reference, IndexOptions options, CancellationToken cancellation)
    {
        // Only now is the length known that a preset's scheme depends on.
        options = options.HasCustomScheme
            ? options
            : options with { Scheme = Mapping.Preset.Named(options.Preset).SchemeFor(reference.TotalLength) };
        host.Explain(
            $"Indexing {reference.TotalLength} bases with '{options.Scheme}', "
            + $"{(int)options.Width}-bit vectors and {options.Threads} threads.");
        Meter meter = host.StartMeter("Indexing");
        SyncmerIndex index = SyncmerIndex.Build(
            reference, options, share => meter.Report((long)(share * reference.TotalLength), share), cancellation);
        meter.Complete();
        return index;
    }

    public static SyncmerIndex OpenIndex(this IRunHost host, string path, int threads, CancellationToken cancellation)
    {
        long length = IndexReader.LengthOf(path);
        Meter meter = host.StartMeter("Checking the index", "bytes");
        SyncmerIndex index = IndexReader.Open(
            path, new Crew(threads, share => meter.Report((long)(share * length), share), cancellation));
        meter.Complete();
        return index;
    }

    public static void SaveIndex(
        this IRunHost host, SyncmerIndex index, OutputFile file, CancellationToken cancellation)
    {
        Meter meter = host.StartMeter("Saving the index", "bytes");
        bool isGuarded = !file.IsPipeOrDevice && Minimap2Guard.IsNeededBy(file.Path);
        IndexWriter.Write(index, file.Stream, meter.Report, isGuarded ? Minimap2Guard.Bytes : [], cancellation);
        file.Commit();
        meter.Complete();
        index.Path = file.IsPipeOrDevice ? index.Path : file.Path;
    }

    /// <summary>The options for the user's choices, either of which may be left to the default.</summary>
    public static IndexOptions OptionsFor(string? presetName, SelectionScheme? scheme, int threads)
    {
        var preset = Mapping.Preset.Named(presetName ?? Mapping.Preset.DefaultName);
        return new IndexOptions(scheme ?? preset.SchemeFor(0), preset.Name)
        {
            HasCustomScheme = scheme is not null,
            Threads = threads,
        };
    }
}
