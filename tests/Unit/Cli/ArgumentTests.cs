using Syncmers.Cli;

namespace Syncmers.Tests.Cli;

public class ArgumentTests : CommandScratch
{
    [Theory]
    [InlineData("-ax asm5 -t8 -N 3 --secondary=no -g 2000 one two")]
    [InlineData("one -N9 --sam -xasm5 two -N3 --secondary n -t 8 -g2k")]
    [InlineData("-aN3 -x asm5 --secondary no -g .002M -t8 -- one two")]
    public void Options_may_be_joined_repeated_and_placed_anywhere(string line)
    {
        var arguments = Arguments.Read(line.Split(' '));

        Assert.Equal(["one", "two"], arguments.Files);
        Assert.Equal((true, "asm5", "no"), (arguments.Has("-a"), arguments.Text("-x"), arguments.Text("--secondary")));
        Assert.Equal((8, 3, 2000), (arguments.Threads, arguments.Integer("-N"), arguments.Integer("-g")));
    }

    [Fact]
    public void A_long_option_may_be_cut_short_and_an_optional_value_needs_its_equals_sign()
    {
        var arguments = Arguments.Read(["--min-occ", "200", "--cs", "long", "-", "--", "-a"]);

        Assert.Equal((200, "short"), (arguments.Integer("--min-occ-floor"), arguments.Text("--cs")));
        Assert.Equal(["long", "-", "-a"], arguments.Files);
    }

    [Fact]
    public void A_long_option_with_one_dash_is_read_as_minimap2_reads_it()
    {
        var arguments = Arguments.Read(["-s", "80", "-secondary=no"]);

        Assert.Equal((0, false), (arguments.Integer("-s"), arguments.Has("--secondary")));
        Assert.Contains("lacks a dash", Assert.Single(arguments.Remarks));
    }

    [Theory]
    [InlineData("--md", "The option '--md' is not supported. --help")]
    [InlineData("-aZ", "The option '-Z' is not supported. --help")]
    [InlineData("--sec=no", "could be --secondary or --secondary-seq.")]
    [InlineData("-x sr", "The preset 'sr' is not supported: Syncmers maps long reads.")]
    [InlineData("-x map", "The preset 'map' is not supported.")]
    [InlineData("--frag=yes", "no mode for short or paired ones")]
    [InlineData("-t", "-t needs a value.")]
    [InlineData("--MD=yes", "--MD takes no value.")]
    [InlineData("-t 2x", "-t takes INT, not '2x'.")]
    [InlineData("-p NaN", "-p takes FLOAT, not 'NaN'.")]
    [InlineData("-r 5,-5", "The value of -r is out of range.")]
    [InlineData("-t 0", "The value of -t is out of range. It is 0, and must be at least 1.")]
    [InlineData("--secondary=off", "--secondary takes yes|no, not 'off'.")]
    [InlineData("-c -A 17", "from 1 to 16.")]
    [InlineData("--for-only --rev-only", "contradict each other")]
    [InlineData("-P --secondary=no", "contradicts --secondary=no")]
    [InlineData("missing.fa", "missing.fa': there is no such file.")]
    [InlineData("-d reads.fa", "it is also the input")]
    [InlineData("-d refused.txt", "cannot go to the same place")]
    [InlineData("-o out.cram", "needs -a")]
    public void A_mistake_is_told_in_one_line(string options, string expected) =>
        Assert.Contains(expected, Refusal($"ref.fa reads.fa {options}"));

    [Fact]
    public void Every_refused_option_gives_its_reason_and_its_harmless_value_is_taken()
    {
        string[] usual = Lines("");
        foreach (Option option in OptionTable.All.Where(option => option.Treatment == Treatment.Refused))
        {
            string value = option.Words?.First(word => word != option.Harmless) ?? "7";
            Assert.Contains(
                $"'{option.Name}' is not supported: {option.Help}", Refusal($"ref.fa reads.fa {Spelt(option, value)}"));
            Assert.Equal(usual, Lines(option.Harmless is null ? "" : Spelt(option, option.Harmless)));
        }
    }

    [Fact]
    public void Needless_options_change_nothing_and_draw_no_word()
    {
        IEnumerable<Option> needless = OptionTable.All.Where(option => option.Treatment == Treatment.Needless);
        string options = string.Join(' ', needless.Select(option => Spelt(option, option.Words?[0] ?? "7")));

        Assert.Equal(Lines("-c"), Lines($"-c {options}"));
        Assert.Empty(Run($"ref.fa reads.fa -o out.txt {options}").Said);
    }

    [Theory]
    [InlineData("-Y", "-Y has no effect without -a.")]
    [InlineData("-A 3", "-A has no effect without -a or -c.")]
    [InlineData("-G 5k", "-G has no effect without -x splice.")]
    public void An_option_without_effect_draws_a_warning(string options, string expected)
    {
        Assert.Equal([$"syncmers: warning: {expected}"], Run($"ref.fa reads.fa -o out.txt {options}").Said);
        Assert.Equal(Lines(""), Lines(options));
    }

    [Fact]
    public void Verbosity_takes_warnings_away_or_adds_details()
    {
        Assert.Empty(Run("ref.fa reads.fa -o out.txt -Y -v 1").Said);
        Assert.Contains(Run("ref.fa reads.fa -o out.txt -v4 -t 5").Said, line => line.Contains("and 5 threads"));
        Assert.Contains("no such file", Refusal("ref.fa missing.fa -v0"));
    }

    [Theory]
    [InlineData("lr", "map-ont")]
    [InlineData("map10k", "map-pb")]
    [InlineData("map-ccs", "map-hifi")]
    [InlineData("cdna", "splice")]
    [InlineData("lr:hqae", "lr:hq")]
    public void A_preset_has_the_other_names_that_minimap2_gives_it(string other, string name) =>
        Assert.Contains(Lines($"-ax {other}"), line => line.Contains($"DS:preset {name},"));

    [Fact]
    public void The_version_is_minimap2s_only_under_its_name()
    {
        string own = typeof(SyncmerIndex).Assembly.GetName().Version.ToString(3);

        Assert.Equal(own, Run("--version").Printed.Trim());
        Assert.Equal(own, VersionText.For("/opt/minimap2/syncmers"));
        Assert.Equal($"2.30-r1287+Syncmers.{own}", VersionText.For("/usr/bin/minimap2"));
    }

    [Fact]
    public void The_help_lists_every_option_that_is_taken()
    {
        string[] words = Run("-h").Printed.Split([' ', ',', '[', '\r', '\n']);

        Assert.All(
            OptionTable.All.Where(option => option.Treatment != Treatment.Refused).SelectMany(option => option.Names),
            name => Assert.Contains(name, words));
    }

    [Fact]
    public void Wildcards_are_expanded_in_files_and_folders()
    {
        foreach (string name in (string[])["b2/x.fq", "b1/y.fq", "b1/x.fq", "b1/x.fqz", "other/x.fq"])
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
            File.WriteAllText(PathOf(name), "");
        }

        Assert.Equal(
            ["b1/x.fq", "b1/y.fq", "b2/x.fq", "b1/y.fq", "none*", "ref.fa"],
            Wildcards.Expand([PathOf("b?/*.fq"), PathOf("*/y.fq"), PathOf("none*"), PathOf("ref.fa")])
                .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/')));
    }

    [Fact]
    public void A_message_clears_the_line_of_progress_and_names_options_but_leaves_quoted_text()
    {
        var screen = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(error: screen, isScreen: true);
        terminal.ShowProgress("Half");
        terminal.Warn("'a -Preset' needs\n-Preset splice.");

        Assert.Equal("\rHalf\r\r    \rsyncmers: warning: 'a -Preset' needs -x splice.\n", screen.ToString());
    }

    [Theory]
    [InlineData(true, 3, "\rMapping: 5.0 M bases,")]
    [InlineData(true, 2, "")]
    [InlineData(false, 3, "")]
    public void Progress_is_shown_only_on_a_screen(bool isScreen, int verbosity, string expected)
    {
        var error = new StringWriter();
        Runs.Meter meter =
            new Terminal(error: error, isScreen: isScreen) { Verbosity = verbosity }.StartMeter("Mapping", "bases");
        Thread.Sleep(Runs.Meter.Interval * 1.2);
        meter.Report(5_000_000, 0.5);

        Assert.Equal(expected, string.Concat(error.ToString().Take(22)));
    }

    private static string Spelt(Option option, string value) =>
        !option.TakesValue ? option.Name : option.Name + (option.Name[1] == '-' ? "=" : "") + value;
}
