using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>Joins aligned stretches, from left to right, into one list of edits with left-aligned gaps.</summary>
internal sealed unsafe class EditScript
{
    public Buffer<Edit> Edits { get; } = new();

    public void Start()
    {
        Edits.Clear();
        Edits.Add(new Edit(Edit.None, 0));
    }

    [MethodImpl(Jit.Inline)]
    public void AddMatches(int count) => Edits[Edits.Count - 1].Matches += count;

    /// <summary>Adds an aligned gap and the matches after it.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(Gap* gap, Edit* stored, byte* bases)
    {
        AddMatches(gap->LeadingMatches);
        if (gap->EditCount > 0)
        {
            // Only the first edit can slide into what came before.
            Edit* last = stored + gap->FirstEdit;
            Edit* edit = last + gap->EditCount - 1;
            Add(*edit, bases + gap->Target + gap->LeadingMatches, bases + gap->Query + gap->LeadingMatches);
            Edit* next = Edits.Reserve(gap->EditCount);
            Edits.Count += gap->EditCount - 1;
            while (edit > last)
            {
                *next++ = *--edit;
            }
        }

        AddMatches(gap->MatchesAfter);
    }

    /// <summary>Adds an edit that starts at the given bases, moving a gap as far left as keeps the score.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Edit edit, byte* target, byte* query)
    {
        Edits.Add(edit);
        if (!edit.IsGap)
        {
            return;
        }

        byte* gapped = Cigar.Kind(edit.Difference) == Cigar.Insertion ? query : target;
        for (Edit* gap = Edits.Pointer + Edits.Count - 1; ; gap--)
        {
            // An alignment keeps its first match.
            Edit* before = gap - 1;
            bool isFirst = before == Edits.Pointer;
            int slide = ExactMatch.Before(gapped, gapped + gap->Length, before->Matches - Branchless.Bit(isFirst && before->Matches > 0));
            before->Matches -= slide;
            gap->Matches += slide;
            gapped -= slide;
            if (before->Matches > 0 || isFirst)
            {
                return;
            }

            if (Cigar.Kind(before->Difference) == Cigar.Kind(gap->Difference))
            {
                gapped -= before->Length;
                *before = new Edit(Cigar.Pack(Cigar.Kind(gap->Difference), before->Length + gap->Length), gap->Matches);
                Edits.Count--;
                for (Edit* later = gap; later < Edits.Pointer + Edits.Count; later++)
                {
                    later[0] = later[1];
                }
            }
            else if (before->Difference == Edit.Substitution && gapped[-1] == gapped[gap->Length - 1])
            {
                (before->Difference, gap->Difference) = (gap->Difference, before->Difference);
                gapped--;
            }
            else
            {
                return;
            }
        }
    }
}
