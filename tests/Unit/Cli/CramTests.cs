using System.Net;
using System.Net.Sockets;
using Syncmers.Formats;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class CramTests : CommandScratch
{
    public CramTests() =>
        Reads(Mutate(Random, Genome[9000..12_000], 0.03), ReverseComplement(Genome[..2000]), "ACGTTGCA");

    [ToolTheory("samtools")]
    [InlineData("ref.fa")]
    [InlineData("saved.syx")]
    public void CRAM_holds_the_records_of_SAM_and_gives_back_its_reads(string reference)
    {
        Run("-d saved.syx ref.fa");
        Assert.Equal(0, Run($"-a -o out.cram {reference} reads.fa").ExitCode);
        string[] decoded =
            Call("samtools", "view -T ref.fa out.cram").Printed.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.StartsWith("CRAM", File.ReadAllText(PathOf("out.cram")));
        Assert.Equal(Sam("").Select(record => record[..10]), decoded.Select(line => line.Split('\t')[..10]));
        Assert.Equal(Lines("-c"), Lines("-c", $"{reference} out.cram"));
        Assert.Empty(Directory.GetFiles(Folder, ".*"));
    }

    [ToolFact("samtools")]
    public void A_file_finds_the_FASTA_that_it_was_written_with()
    {
        Run("-a -o out.cram ref.fa reads.fa");
        using AlignmentFile file = AlignmentFile.Open(PathOf("out.cram"));

        Assert.Equal(AlignmentFormat.Cram, file.Format);
        Assert.Equal(
            Sam("").Select(record => record[5]).Take(2), file.Records().Select(record => record.Cigar).Take(2));
    }

    [ToolTheory("samtools")]
    [InlineData(38, "cut off")]
    [InlineData(300, "samtools failed")]
    public void A_file_that_is_cut_off_fails_the_run(int missing, string expected)
    {
        Run("-a -o out.cram ref.fa reads.fa");
        File.WriteAllBytes(PathOf("out.cram"), File.ReadAllBytes(PathOf("out.cram"))[..^missing]);

        Assert.Contains(expected, Refusal("ref.fa out.cram"));
    }

    [ToolFact("samtools")]
    public void Other_bases_under_the_same_name_fail_the_run()
    {
        Run("-a -o out.cram ref.fa reads.fa");
        Reference(ReverseComplement(Genome));

        Assert.Contains("out.cram': samtools failed", Refusal("ref.fa out.cram"));
    }

    [ToolFact("samtools")]
    public void A_reference_on_a_server_is_never_asked_for()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        Run("-a -o out.cram ref.fa reads.fa");
        string header = Call("samtools", "view -H out.cram").Printed;
        File.WriteAllText(
            PathOf("header.sam"), header.Replace($"UR:{PathOf("ref.fa")}", $"UR:http://{server.LocalEndpoint}/ref.fa"));
        Assert.Equal(0, Call("samtools", "reheader -i header.sam out.cram").ExitCode);
        File.WriteAllText(PathOf("other.fa"), $">other\n{Genome}\n");

        Assert.Contains("no network is used", Refusal("other.fa out.cram"));
        Assert.Equal(Lines("-c"), Lines("-c", "ref.fa out.cram"));
        Assert.False(server.Pending());
    }
}
