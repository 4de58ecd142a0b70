using Syncmers.Overlapping;

namespace Syncmers.Binding;

/// <summary>Offers the presets for overlaps.</summary>
internal sealed class OverlapPresetCompleter : PresetCompleter
{
    protected override IEnumerable<string> Names => OverlapPreset.Names;

    protected override string SchemeOf(string name) => OverlapPreset.Named(name).SchemeText;
}
