using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Syncmers.Benchmarks.Genome;
using Syncmers.Benchmarks.Stages;
using Syncmers.Mapping;

namespace Syncmers.Benchmarks;

internal static class Program
{
    private const string Usage = """
        dotnet run -c Release --project bench/Kernels -- COMMAND

          --filter PATTERN ...            BenchmarkDotNet's cases and options; '*' runs them all
          stages REFERENCE READS PRESET   the time a base of each stage, on one thread
          genome OUT.fa LENGTH SEED       a human-like reference of 1e5 bases or more, such as 3.1e9
        """;

    private static int Main(string[] args)
    {
        try
        {
            switch (args)
            {
                case ["stages", string reference, string reads, string preset]:
                    StageTable.Write(StageTimer.Run(reference, reads, Preset.Named(preset)), Console.Out);
                    return 0;
                case ["genome", string path, string length, string seed]
                    when double.TryParse(length, out double bases) && bases is >= GenomeWriter.MinLength and <= 1e12 && int.TryParse(seed, out int number):
                    GenomeWriter.Write(path, (long)Math.Round(bases), number);
                    return 0;
                case [['-', ..], ..]:
                    return RunCases(args);
                default:
                    Console.Error.WriteLine(Usage);
                    return 2;
            }
        }
        catch (Exception error) when (error is SyncmersException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    private static int RunCases(string[] args)
    {
        // The kernels are fully optimised at their first call, so a process for each case would only add build time.
        ManualConfig config = DefaultConfig.Instance
            .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).AsMutator())
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(40))
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "reports"));
        Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config)];
        return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
    }
}
