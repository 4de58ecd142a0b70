namespace Syncmers.Benchmarks.Stages;

/// <summary>Prints stage times as Markdown.</summary>
internal static class StageTable
{
    public static void Write(StageTimes times, TextWriter output)
    {
        void Row(string name, string kind, double seconds, long bytes, string cap = "") =>
            output.WriteLine($"| {name} | {kind} | {seconds * 1e9 / times.Bases:F2} | {bytes / seconds / 1e6:N0} | {cap} |");

        // A serial stage is always busy once the threads number the whole work over its part.
        double Cap(Stage serial, Stage fill, bool bam) =>
            (fill.Seconds + times.Parse.Seconds + times.Map.Seconds + (bam ? times.EncodeBam.Seconds + times.WriteBam.Seconds : times.EncodeSam.Seconds + times.WriteSam.Seconds))
            / serial.Seconds;

        Stage[] fills = [times.FillPlain, times.FillGzip, times.FillBgzf];
        output.WriteLine("| Stage | Runs | ns a base | MB/s | Caps threads at |");
        output.WriteLine("| --- | --- | ---: | ---: | ---: |");
        foreach (Stage stage in (Stage[])[.. fills, times.WriteSam, times.WriteBam])
        {
            Row(stage.Name, "serially", stage.Seconds, stage.Bytes, $"{Cap(stage, fills.Contains(stage) ? stage : times.FillPlain, stage == times.WriteBam):F1}");
        }

        foreach (Stage stage in (Stage[])[times.Parse, times.Select, times.LookUp, times.Find])
        {
            Row(stage.Name, "in parallel", stage.Seconds, stage.Bytes);
        }

        Row("Align and rank: the rest of mapping", "in parallel", times.Map.Seconds - times.Find.Seconds, times.Bases);
        foreach (Stage stage in (Stage[])[times.EncodeSam, times.EncodeBam])
        {
            Row(stage.Name, "in parallel", stage.Seconds, stage.Bytes);
        }

        output.WriteLine();
        output.WriteLine($"{times.Bases:N0} bases. MB/s counts inflated text for Fill and Parse, output for Encode and Write, and bases elsewhere.");
        foreach (Stage fill in fills)
        {
            Stage slowest = fill.Seconds > times.WriteSam.Seconds ? fill : times.WriteSam;
            output.WriteLine($"From '{fill.Name}' to SAM, '{slowest.Name}' is the slowest serial stage and caps the threads at {Cap(slowest, fill, bam: false):F1}.");
        }
    }
}
