using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Syncmers.Cli;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

/// <summary>
/// For tests of the command, which run it in this process: a temporary folder with ref.fa and reads.fa.
/// </summary>
public abstract partial class CommandScratch : IDisposable
{
    protected CommandScratch()
    {
        Genome = RandomBases(Random, 30_000);
        Reference(Genome);
        Reads(Genome[1000..4000]);
    }

    protected Random Random { get; } = new(1);

    protected string Genome { get; }

    protected string Folder { get; } = Directory.CreateTempSubdirectory("syncmers-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Join(Folder, name);

    /// <summary>Writes ref.fa, with contigs named c0, c1 and so on.</summary>
    protected void Reference(params string[] contigs) => WriteFasta("ref.fa", "c", contigs);

    /// <summary>Writes reads.fa, with reads named r0, r1 and so on.</summary>
    protected void Reads(params string[] reads) => WriteFasta("reads.fa", "r", reads);

    /// <summary>Runs a line of words. Those that look like the names of files mean files in the folder.</summary>
    protected (int ExitCode, string Printed, string[] Said) Run(string line)
    {
        StringWriter output = new(), error = new();
        int exitCode = Command.Run(Words(line), new Terminal(output, error, isScreen: false), default);
        string[] said = error.ToString().Split(error.NewLine, StringSplitOptions.RemoveEmptyEntries);
        return (exitCode, output.ToString(), said);
    }

    /// <summary>The lines that a run writes, which must succeed.</summary>
    protected string[] Lines(string options, string files = "ref.fa reads.fa")
    {
        (int exitCode, _, string[] said) = Run($"{files} -o out.txt {options}");
        Assert.True(exitCode == 0, string.Join('\n', said));
        return File.ReadAllLines(PathOf("out.txt"));
    }

    protected Paf[] Map(string options, string files = "ref.fa reads.fa") =>
        [.. Lines(options, files).Select(line => new Paf(line.Split('\t')))];

    /// <summary>The fields of the records of a run with -a.</summary>
    protected string[][] Sam(string options, string files = "ref.fa reads.fa") =>
        [.. Lines($"-a {options}", files).Where(line => line[0] != '@').Select(line => line.Split('\t'))];

    /// <summary>The only line that a run says, which must fail and leave no file.</summary>
    protected string Refusal(string line)
    {
        string[] before = Directory.GetFiles(Folder);
        (int exitCode, _, string[] said) = Run($"-o refused.txt {line}");
        Assert.Equal(1, exitCode);
        Assert.Equal(before, Directory.GetFiles(Folder));
        return Assert.Single(said);
    }

    /// <summary>Runs another program.</summary>
    protected (int ExitCode, string Printed) Call(string program, string line)
    {
        var start = new ProcessStartInfo(program, Words(line))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Folder,

            // Keeps samtools from asking a server for a reference.
            Environment = { ["REF_PATH"] = Folder },
        };
        using Process process = Process.Start(start);
        Task<string> said = process.StandardError.ReadToEndAsync();
        string printed = process.StandardOutput.ReadToEnd();
        said.Wait();
        process.WaitForExit();
        return (process.ExitCode, printed);
    }

    [GeneratedRegex(@"^\w+(\.[a-z]+)+$")]
    private static partial Regex FileName();

    private string[] Words(string line) =>
        Array.ConvertAll(
            line.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            word => FileName().IsMatch(word) ? PathOf(word) : word);

    private void WriteFasta(string name, string prefix, string[] sequences) =>
        File.WriteAllLines(PathOf(name), sequences.Select((bases, number) => $">{prefix}{number}\n{bases}"));

    protected sealed record Paf(string[] Fields)
    {
        public string Read => Fields[0];

        public int ReadStart => Number(Fields[2]);

        public int ReadEnd => Number(Fields[3]);

        public string Strand => Fields[4];

        public string Target => Fields[5];

        public int TargetStart => Number(Fields[7]);

        public int Score => Number(Tag("AS"));

        public string Cigar => Tag("cg");

        public string Tag(string name) =>
            Array.Find(Fields[12..], tag => tag.StartsWith(name + ":", StringComparison.Ordinal))?[5..];

        private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }
}
