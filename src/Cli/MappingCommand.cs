using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Pipeline;
using Syncmers.Records;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>Opens or builds the index, saves it for -d, and maps any reads.</summary>
internal sealed class MappingCommand(
    Arguments arguments, CommandFiles files, Terminal terminal, CancellationToken cancellation)
{
    private readonly int threads = arguments.Threads;
    private bool isReferenceInDoubt;

    // All that can be refused is checked before the index is built, which may take minutes.
    public void Run(CommandPreset preset)
    {
        string reference = CommandFiles.RefuseFolder(files.Reference);
        using SyncmerIndex? opened = files.HasOwnIndex ? terminal.OpenIndex(reference, threads, cancellation) : null;
        preset = opened is null || arguments.Has("-x") ? preset : CommandPreset.Named(opened.Preset);
        var choices = new MappingChoices(arguments, preset);
        SelectionScheme? scheme = preset.SchemeFor(arguments);
        Mapping.Preset settings = choices.OptionsWith(null).Preset;
        if (files.Reads.Count > 0 && RuntimeFeature.IsDynamicCodeCompiled)
        {
            WarmUp.Start(settings);
        }

        using AlignmentWriter? writer = files.Reads.Count > 0 ? CreateWriter(choices) : null;
        using OutputFile? saved = files.SavedIndex is { } path
            ? OutputFile.Create(path, false, files.Inputs, cancellation)
            : null;
        using SyncmerIndex index = opened ?? Build(IndexSteps.OptionsFor(preset.Mapper.Name, scheme, threads), choices);
        if (opened is not null)
        {
            RemarkOnOtherSeeds(opened, preset, scheme);
        }

        if (saved is not null)
        {
            terminal.SaveIndex(index, saved, cancellation);
        }

        if (writer is not null)
        {
            Map(index, choices, writer);
        }
    }

    private AlignmentWriter CreateWriter(MappingChoices choices)
    {
        terminal.RecordsGoToOutput = files.Output == StandardOutput.Path;
        WriterOptions options = choices.Writing with
        {
            Threads = threads,
            Inputs = files.Inputs,
            Cancellation = cancellation,
        };
        return AlignmentWriter.Create(files.Output, new AlignmentHeader([], []), options);
    }

    private SyncmerIndex Build(IndexOptions options, MappingChoices choices)
    {
        options = arguments.Number("-f") switch
        {
            null => options,
            < 1 and double fraction => options with { FrequentFraction = fraction },
            _ => options with { MaxOccurrence = arguments.Integer("-f") },
        };
        Action<string>? doubt = choices.IsSelfComparison ? null : DoubtReference;
        PackedReference reference = terminal.ReadReference([files.Reference], null, cancellation, doubt);
        SyncmerIndex index = terminal.BuildIndex(reference, options, cancellation);
        index.Sources = [files.Reference];
        return index;
    }

    private void DoubtReference(string warning)
    {
        isReferenceInDoubt = true;
        terminal.Warn(warning);
    }

    private void RemarkOnOtherSeeds(SyncmerIndex index, CommandPreset preset, SelectionScheme? scheme)
    {
        bool wantsOtherSeeds = scheme is null ? preset.Mapper.Name != index.Preset : scheme != index.Scheme;
        if (wantsOtherSeeds || arguments.Number("-f") < 1)
        {
            arguments.Remarks.Add(
                $"The index was built for {index.Preset} with '{index.Scheme}', and its seeds are used "
                + "whatever -x, -k, -w, -H and a fraction in -f say. Give those with -d.");
        }
    }

    private void Map(SyncmerIndex index, MappingChoices choices, AlignmentWriter writer)
    {
        KnownIntrons? known = arguments.Has("--junc-bed")
            ? new KnownIntrons(
                AnnotationFile.ReadIntrons(files.Annotation!, index.Contigs, cancellation, terminal.Warn))
            : null;
        var reading = new ReadOptions
        {
            Threads = threads,
            CopyComments = arguments.Has("-y"),
            Cancellation = cancellation,
        };
        var job = new MappingJob(index, choices.OptionsWith(known), reading)
        {
            References = files.References,
            Command = arguments.Line,
            Writer = writer,
            Style = choices.Style,
            JudgesReads = !isReferenceInDoubt,
        };
        using var run = new MappingRun(terminal, job);
        run.Add(files.Reads, moreMayFollow: false);
        run.Finish();
    }
}
