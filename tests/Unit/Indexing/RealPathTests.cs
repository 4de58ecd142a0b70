using Syncmers.Indexing;
using Syncmers.Tests.Formats;

namespace Syncmers.Tests;

public class RealPathTests : WriterFixture
{
    private const string Volume = "Volume{0b7f3c52-9a1e-4d60-8c11-5f2e7a94d3b8}";

    [Theory]
    [InlineData(Volume + @"\", null)]
    [InlineData(Volume, null)]
    [InlineData(Volume + @"\runs\a.bam", @"\\?\" + Volume + @"\runs\a.bam")]
    [InlineData(@"Volume{1}\runs", @"Volume{1}\runs")]
    [InlineData(@"D:\runs", @"D:\runs")]
    [InlineData(null, null)]
    public void A_volume_is_no_relative_path_on_Windows(string? target, string? expected) =>
        Assert.Equal(expected, RealPath.OnWindows(target));

    [UnixFact]
    public void A_path_stays_under_the_folder_in_which_a_volume_is_mounted()
    {
        File.CreateSymbolicLink(PathOf("data"), Volume + @"\");

        Assert.EndsWith("/data/a.bam", RealPath.Of(PathOf("data/a.bam"), isWindows: true));
        Assert.EndsWith(Volume + @"\/a.bam", RealPath.Of(PathOf("data/a.bam"), isWindows: false));
    }
}
