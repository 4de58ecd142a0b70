namespace Syncmers.Formats;

/// <summary>How a mapping run wants its records written, where that is not the usual way.</summary>
[Flags]
internal enum RecordStyle
{
    Usual = 0,

    /// <summary>Every record holds the whole read.</summary>
    SoftClip = 1,

    /// <summary>Secondary records hold no bases, unless they must hold the whole read.</summary>
    NoSecondarySequence = 2,

    NoQuality = 4,

    /// <summary>The cs tag has its long form.</summary>
    LongDifferences = 8,

    /// <summary>PAF gets the read's own tags, as SAM and BAM always do.</summary>
    ReadTagsInPaf = 16,
}
