using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class WriterRefusalTests : WriterFixture
{
    [Theory]
    [InlineData("*c")]
    [InlineData("chré")]
    public void A_contig_name_that_SAM_cannot_hold_is_refused(string name)
    {
        var header = new AlignmentHeader([new Contig(name, 9)], []);

        Assert.Equal("InvalidName", Refusal(() => AlignmentWriter.Create(PathOf("a.sam"), header, new())).ErrorId);
        Assert.Empty(Files);
    }

    [Fact]
    public void Two_references_with_other_bases_under_one_name_are_refused()
    {
        using var writer = AlignmentWriter.Create(PathOf("a.sam"), WithChecksum("0a"), new());
        writer.Include(WithChecksum("0A"));

        Assert.Contains("different checksums", Refusal(() => writer.Include(WithChecksum("0b"))).Message);

        static AlignmentHeader WithChecksum(string sum) => new([new Contig("c", 9)], [$"@SQ\tSN:c\tLN:9\tM5:{sum}"]);
    }

    [Fact]
    public void A_folder_that_goes_away_during_a_run_is_named()
    {
        Directory.CreateDirectory(PathOf("gone"));
        using var file = OutputFile.Create(PathOf("gone/a"), false, []);
        file.Renamer = new Renamer(
            (source, destination, overwrite) =>
            {
                Directory.Delete(PathOf("gone"), recursive: true);
                File.Move(source, destination, overwrite);
            },
            _ => Assert.Fail("There is nothing to wait for."));

        Assert.StartsWith($"Cannot write '{PathOf("gone/a")}'", Refusal(file.Commit).Message);
    }

    [Fact]
    public void The_causes_that_NET_words_poorly_are_told_plainly()
    {
        Assert.EndsWith("permission is denied.", OutputFile.Failure("a", new UnauthorizedAccessException()).Message);
        Assert.Contains(
            "larger than the file system", OutputFile.Failure("a", new ArgumentOutOfRangeException("size")).Message);
    }

    private static SyncmersException Refusal(Action action) => Assert.Throws<SyncmersException>(action);
}
