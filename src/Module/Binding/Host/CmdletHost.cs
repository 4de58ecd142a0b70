using System.Management.Automation;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>Sends what a run has to say to a cmdlet's streams.</summary>
internal sealed class CmdletHost(Cmdlet cmdlet) : IRunHost
{
    /// <summary>Bars of one pipeline need different numbers. The cmdlets' own bars have those below this.</summary>
    private const int FirstProgressId = 20;

    public void Warn(string message) => cmdlet.WriteWarning(message);

    public void Explain(string message) => cmdlet.WriteVerbose(message);

    public Meter StartMeter(string activity, string unit) =>
        new ProgressMeter(cmdlet, FirstProgressId + (activity.GetHashCode() & 0xFFFFFF), activity, unit);

    public void NoteInputs(IReadOnlyList<string> files) => PendingOutput.NoteInputs(files);
}
