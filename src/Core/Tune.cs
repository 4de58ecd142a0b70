namespace Syncmers;

internal static class Tune
{
    public static float F(string name, float value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? float.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
    public static readonly bool Debug = F("Debug", 0) > 0;
    public static void Show(string stage, List<Chaining.Chain> chains) { if (Debug) { Console.WriteLine(stage + " " + chains.Count); foreach (var c in chains.Take(8)) Console.WriteLine($"   {c.Score} ev {c.Evidence}/{c.RivalEvidence} n {c.Count} {(c.IsReverse ? '-' : '+')} {c.Window.TargetStart}-{c.Window.TargetEnd} q {c.Window.QueryStart}-{c.Window.QueryEnd}"); } }
    public static readonly long[] C = new long[16];
    public static int I(string name, int value) => (int)F(name, value);
    public static readonly float BandBase = F("BandBase", 5), BandRoot = F("BandRoot", 0.9f), BandLinear = F("BandLinear", 0.02f);
    public static readonly float CloseRoot = F("CloseRoot", 8), Share = F("Share", 0.5f), QChain = F("QChain", 0.8f);
    public static readonly int Flank = I("Flank", 1500), ConfirmScore = I("ConfirmScore", 70), HoleFactor = I("HoleFactor", 7), TailFactor = I("TailFactor", 8), LocalK = I("LocalK", 5),
        Forms = I("Forms", 4095), L1 = I("L1", 1), MaxSpacing = I("MaxSpacing", 200), ShiftBits = I("ShiftBits", 5), Same = I("Same", 1), Rare = I("Rare", 8), Strong = I("Strong", 100), Faint = I("Faint", 26), Tries = I("Tries", 8), Margin = I("Margin", 100), Deep = I("Deep", 256);
    public static readonly int EndSlack = I("EndSlack", 60);
}
