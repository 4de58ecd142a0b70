using System.Runtime.Versioning;
using Syncmers.Formats;
using Syncmers.Indexing;

namespace Syncmers.Tests.Formats;

public class OutputFileTests : WriterFixture
{
    [Fact]
    public void The_earlier_file_stays_until_the_new_one_is_committed()
    {
        File.WriteAllText(PathOf("a"), "old");
        using (var abandoned = OutputFile.Create(PathOf("a"), false, []))
        {
            abandoned.Stream.Write(new byte[200_000]);
            Assert.Equal("old", File.ReadAllText(PathOf("a")));
        }

        Assert.Equal("old", File.ReadAllText(PathOf("a")));
        Assert.Equal(["a"], Files);
        Save(PathOf("a"));
        Assert.Equal("new", File.ReadAllText(PathOf("a")));
        Assert.Equal(["a"], Files);
    }

    [Fact]
    public void No_clobber_also_protects_a_file_that_appears_meanwhile()
    {
        using var late = OutputFile.Create(PathOf("a"), true, []);
        File.WriteAllText(PathOf("a"), "old");
        Assert.Equal("FileExists", Assert.Throws<SyncmersException>(late.Commit).ErrorId);
        Assert.Equal("FileExists", Assert.Throws<SyncmersException>(() => OutputFile.Create(PathOf("a"), true, [])).ErrorId);
        Assert.Equal("old", File.ReadAllText(PathOf("a")));
    }

    [Fact]
    public void A_folder_a_missing_folder_and_a_read_only_file_are_errors_that_name_the_path()
    {
        File.WriteAllText(PathOf("locked"), "old");
        var locked = new FileInfo(PathOf("locked")) { IsReadOnly = true };
        Directory.CreateDirectory(PathOf("folder"));
        Assert.All([PathOf("folder"), PathOf("missing/a"), locked.FullName], path =>
            Assert.StartsWith($"Cannot write '{path}'", Assert.Throws<SyncmersException>(() => Save(path)).Message));
        locked.IsReadOnly = false;
    }

    [ToolFact("ln")]
    public void An_input_is_refused_under_any_name()
    {
        File.WriteAllText(PathOf("in"), "old");
        File.WriteAllText(PathOf("other"), "old");
        File.CreateSymbolicLink(PathOf("soft"), "in");
        Directory.CreateSymbolicLink(PathOf("here"), ".");
        Run("ln", PathOf("in"), PathOf("hard"));
        Assert.All(["in", "soft", "hard", "here/in"], name =>
        {
            Assert.Equal("OutputIsInput", Assert.Throws<SyncmersException>(() => Save(PathOf(name), PathOf("in"))).ErrorId);
            Assert.Equal("OutputIsInput", Assert.Throws<SyncmersException>(() => Save(PathOf("in"), PathOf(name))).ErrorId);
        });
        Save(PathOf("other"), PathOf("in"));
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void A_link_is_written_through_and_permissions_are_kept()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(PathOf("real"), "old");
        File.SetUnixFileMode(PathOf("real"), Private);
        File.CreateSymbolicLink(PathOf("link"), "real");
        Save(PathOf("link"));
        Assert.Equal(("new", Private), (File.ReadAllText(PathOf("real")), File.GetUnixFileMode(PathOf("real"))));
        Assert.Equal("real", new FileInfo(PathOf("link")).LinkTarget);
    }

    [UnixFact]
    public void A_relative_link_in_a_linked_folder_leads_where_the_system_takes_it()
    {
        Array.ForEach(["home/store", "scratch/store", "scratch/proj"], folder => Directory.CreateDirectory(PathOf(folder)));
        Directory.CreateSymbolicLink(PathOf("home/proj"), "../scratch/proj");
        File.CreateSymbolicLink(PathOf("scratch/proj/out"), "../store/out");
        File.WriteAllText(PathOf("home/store/out"), "unrelated");
        Save(PathOf("home/proj/out"), PathOf("home/store/out"));
        Assert.Equal(("new", "unrelated"), (File.ReadAllText(PathOf("scratch/store/out")), File.ReadAllText(PathOf("home/store/out"))));
        Assert.Equal(3, IndexReader.LengthOf(PathOf("home/proj/out")));
        Assert.Equal("OutputIsInput", Assert.Throws<SyncmersException>(() => Save(PathOf("home/proj/out"), PathOf("scratch/store/out"))).ErrorId);

        File.CreateSymbolicLink(PathOf("loop"), "loop");
        File.CreateSymbolicLink(PathOf("astray"), "missing/../other");
        Assert.All(["loop", "astray"], name => Assert.Equal("WriteFailed", Assert.Throws<SyncmersException>(() => Save(PathOf(name))).ErrorId));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    public void The_next_run_removes_what_a_killed_one_left_and_nothing_else(int nameLength)
    {
        string path = PathOf(new string('a', nameLength)), killed = TemporaryFile.NameFor(path);
        string[] others = [TemporaryFile.NameFor(path + ".bai"), PathOf(".a.notes.tmp")];
        using var running = OutputFile.Create(path, false, []);
        Array.ForEach([killed, .. others], file => File.WriteAllText(file, "part"));
        Save(path);
        Assert.False(File.Exists(killed));
        running.Commit();
        Assert.Equal(others.Append(path).Select(Path.GetFileName).Order(StringComparer.Ordinal), Files);
    }

    [Fact]
    public void An_open_file_is_refused_where_the_system_cannot_replace_it()
    {
        OutputFile.RefuseIfOpen(PathOf("a"), openFilesStay: true);
        Save(PathOf("a"));
        OutputFile.RefuseIfOpen(PathOf("a"), openFilesStay: true);
        using FileStream viewer = File.OpenRead(PathOf("a"));
        OutputFile.RefuseIfOpen(PathOf("a"), openFilesStay: false);
        Assert.Contains("open in a program", Assert.Throws<SyncmersException>(() => OutputFile.RefuseIfOpen(PathOf("a"), openFilesStay: true)).Message);
    }

    [Fact]
    public void An_index_stays_for_as_long_as_its_bam_does()
    {
        var bam = new FileInfo(Write("a.bam", RandomAlignments(5, 9, TwoContigs), new() { Sort = true }));
        using (var writer = AlignmentWriter.Create(bam.FullName, TwoContigs, new()))
        {
            bam.IsReadOnly = true;
            Assert.Throws<SyncmersException>(() => writer.Commit(CancellationToken.None));
            bam.IsReadOnly = false;
        }

        Assert.Equal(["a.bam", "a.bam.bai", "kept-1.a.bam"], Files);
        Write("a.bam", []);
        Assert.Equal(["a.bam", "kept-1.a.bam"], Files);
    }

    [Fact]
    public void The_last_step_waits_for_a_program_that_holds_the_file_for_a_moment()
    {
        int waited = 0;
        using OutputFile file = HeldFile(_ => waited < 3000, milliseconds => waited += milliseconds);
        file.Commit();

        Assert.Equal("new", File.ReadAllText(PathOf("a")));
        Assert.Equal(["a"], Files);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_finished_output_that_cannot_get_its_name_is_kept_and_named(bool isItselfHeld)
    {
        File.WriteAllText(PathOf("kept-1.a"), "earlier");
        OutputFile file = HeldFile(destination => isItselfHeld || Path.GetFileName(destination) == "a", _ => { });
        string message = Assert.Throws<SyncmersException>(file.Commit).Message;
        file.Dispose();

        Assert.StartsWith($"Cannot write '{PathOf("a")}': It is in use. The finished output is in '", message);
        string kept = message.Split('\'')[3];
        Assert.EndsWith(isItselfHeld ? ".tmp" : "kept-2.a", kept);
        Assert.Equal(
            ["old", "earlier", "new"], new[] { PathOf("a"), PathOf("kept-1.a"), kept }.Select(File.ReadAllText));
    }

    [ToolFact("samtools", "mkfifo")]
    public async Task A_pipe_is_written_directly_and_gets_no_index()
    {
        Run("mkfifo", PathOf("pipe.bam"));
        Task<string[]> reader = Task.Run(() => View(PathOf("pipe.bam")));
        Write("pipe.bam", RandomAlignments(5, 50, TwoContigs), new() { Sort = true, NoClobber = true });
        Assert.Equal(50, (await reader).Length);
        Assert.Equal(["pipe.bam"], Files);
        Assert.True(FileIdentity.IsPipeOrDevice(PathOf("pipe.bam")));
    }

    [Fact]
    public void A_full_disk_is_an_error_that_names_the_file()
    {
        using var stream = new NamedStream(new FullDisk(), "out.bam");
        SyncmersException problem = Assert.Throws<SyncmersException>(() => stream.Write("new"u8));
        Assert.Equal(("WriteFailed", "Cannot write 'out.bam': No space left on device"), (problem.ErrorId, problem.Message));
    }

    private static void Save(string path, params string[] inputs)
    {
        using var file = OutputFile.Create(path, false, inputs);
        file.Stream.Write("new"u8);
        file.Commit();
    }

    private OutputFile HeldFile(Func<string, bool> refuses, Action<int> pause)
    {
        File.WriteAllText(PathOf("a"), "old");
        var file = OutputFile.Create(PathOf("a"), false, []);
        file.Stream.Write("new"u8);
        file.Renamer = new Renamer(
            (source, destination, overwrite) =>
                File.Move(
                    source, refuses(destination) ? throw new IOException("It is in use.") : destination, overwrite),
            pause);
        return file;
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }
}
