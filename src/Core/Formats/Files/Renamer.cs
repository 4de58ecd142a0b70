namespace Syncmers.Formats;

/// <summary>
/// Gives a finished file its name. Windows refuses that while a program has either file open: a virus scanner for a
/// moment, and a viewer such as IGV for good.
/// </summary>
/// <param name="move">Takes the source, the destination, and whether to replace it.</param>
/// <param name="pause">Waits for so many milliseconds.</param>
internal sealed class Renamer(Action<string, string, bool> move, Action<int> pause)
{
    /// <summary>The pauses double from the first to the last, and so add up to ten seconds.</summary>
    private const int FirstPause = 10;
    private const int LastPause = 5120;

    public static Renamer Usual { get; } = new(File.Move, Thread.Sleep);

    public void Rename(string source, string destination, bool overwrite)
    {
        for (int milliseconds = FirstPause; ; milliseconds *= 2)
        {
            try
            {
                move(source, destination, overwrite);
                return;
            }
            catch (Exception problem) when (milliseconds <= LastPause && MayPass(problem))
            {
                pause(milliseconds);
            }
        }

        bool MayPass(Exception problem) =>
            problem is IOException or UnauthorizedAccessException
            && File.Exists(source)
            && (overwrite || !File.Exists(destination));
    }

    /// <summary>Keeps a file that cannot get its name as <c>kept-1.NAME</c> beside it, and says where it is.</summary>
    public string Rescue(string source, string destination)
    {
        string kept;
        int number = 0;
        do
        {
            kept = Path.Join(Path.GetDirectoryName(destination), $"kept-{++number}.{Path.GetFileName(destination)}");
        }
        while (Path.Exists(kept));

        try
        {
            Rename(source, kept, overwrite: false);
            return $"The finished output is in '{kept}'.";
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            return $"The finished output is in '{source}'. Rename it, or the next run with this output will delete it.";
        }
    }
}
