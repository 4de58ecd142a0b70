using System.Management.Automation;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>A cmdlet's progress bar. Call it on the pipeline's thread.</summary>
internal sealed class ProgressMeter(Cmdlet cmdlet, int id, string activity, string unit = "bases") : Meter(unit)
{
    protected override bool IsVisible => !QuietConsole.IsOn;

    protected override void Show(string status, int? percent, int? secondsLeft) => cmdlet.WriteProgress(
        new(id, activity, status) { PercentComplete = percent ?? -1, SecondsRemaining = secondsLeft ?? -1 });

    protected override void Hide() =>
        cmdlet.WriteProgress(new ProgressRecord(id, activity, "Done") { RecordType = ProgressRecordType.Completed });
}
