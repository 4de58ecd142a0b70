using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>
/// Joins aligned stretches, from left to right, into a list of edits. Gaps end up left-aligned, and never more than
/// one insertion and one deletion stand side by side. Lists follow each other in <see cref="Edits"/>.
/// </summary>
internal sealed unsafe class EditScript
{
    public Buffer<Edit> Edits { get; } = new();

    /// <summary>Where the list that is being written starts.</summary>
    public int First { get; private set; }

    public Span<Edit> Current => Edits.Span[First..];

    /// <summary>Starts another list.</summary>
    [MethodImpl(Jit.Inline)]
    public void Start()
    {
        First = Edits.Count;
        Edits.Add(new Edit(Edit.None, 0));
    }

    /// <summary>Drops all lists and starts one.</summary>
    public void Restart()
    {
        Edits.Clear();
        Start();
    }

    [MethodImpl(Jit.Inline)]
    public void AddMatches(int count) => Edits[Edits.Count - 1].Matches += count;

    /// <summary>Adds an aligned gap.</summary>
    /// <param name="isDraft">Whether to spare the look at every edit. A path that zigzags along its band then keeps its gaps apart.</param>
    [MethodImpl(Jit.Inline)]
    public void Add(in Gap gap, Edit* stored, byte* bases, bool isDraft = false)
    {
        AddMatches(gap.LeadingMatches);
        Edit* last = stored + gap.FirstEdit;
        Edit* edit = last + gap.EditCount;
        byte* target = bases + gap.Target + gap.LeadingMatches;
        byte* query = bases + gap.Query + gap.LeadingMatches;

        // The edits are left-aligned among themselves, so one can move only if the one before it did.
        while (edit > last && (Add(*--edit, target, query) || !isDraft))
        {
            target += edit->TargetGap + edit->Matches;
            query += edit->QueryGap + edit->Matches;
        }

        Edit* next = Edits.Reserve(gap.EditCount);
        Edits.Count += (int)(edit - last);
        while (edit > last)
        {
            *next++ = *--edit;
        }
    }

    /// <summary>Adds a list that starts at the given bases, without its first edit's difference. It must not lie in <see cref="Edits"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<Edit> list, byte* target, byte* query)
    {
        AddMatches(list[0].Matches);
        int n = 1;
        for (bool hasMoved = true; hasMoved && n < list.Length; n++)
        {
            target += list[n - 1].Matches;
            query += list[n - 1].Matches;
            hasMoved = Add(list[n], target, query);
            target += list[n].TargetGap;
            query += list[n].QueryGap;
        }

        Edits.Add(list[n..]);
    }

    /// <summary>Adds an edit that starts at the given bases, moving a gap as far left as keeps the score. Returns whether it moved.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Add(Edit edit, byte* target, byte* query)
    {
        Edits.Add(edit);
        byte* gapped = (edit.Difference & Cigar.Insertion) != 0 ? query : target;
        return edit.IsGap & (gapped[-1] == gapped[edit.Length - 1] | Edits[Edits.Count - 2].Matches == 0) && Slide(gapped);
    }

    /// <summary>Adds an insertion and a deletion that start at the given bases. Either may have no bases.</summary>
    public void AddUnaligned(int deleted, int inserted, byte* target, byte* query)
    {
        if (inserted > 0)
        {
            Add(new Edit(Cigar.Pack(Cigar.Insertion, inserted), 0), target, query);
        }

        if (deleted > 0)
        {
            Add(new Edit(Cigar.Pack(Cigar.Deletion, deleted), 0), target, query + inserted);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Slide(byte* gapped)
    {
        Edit* first = Edits.Pointer + First;
        for (Edit* gap = Edits.Pointer + Edits.Count - 1; !gap->IsExcused; gap--)
        {
            // An alignment keeps its first match.
            Edit* before = gap - 1;
            int slide = ExactMatch.Before(gapped, gapped + gap->Length, before->Matches - Branchless.Bit(before == first && before->Matches > 0));
            before->Matches -= slide;
            gap->Matches += slide;
            gapped -= slide;
            if (before->Matches > 0 || before == first)
            {
                break;
            }

            uint kind = Cigar.Kind(gap->Difference);
            if (Cigar.Kind(before->Difference) == kind)
            {
                gapped -= before->Length;
                *before = new Edit(Cigar.Pack(kind, before->Length + gap->Length), gap->Matches);
                Edits.Count--;
                for (Edit* later = gap; later < Edits.Pointer + Edits.Count; later++)
                {
                    later[0] = later[1];
                }
            }
            else if (before->IsGap ? !before->IsExcused && before[-1].Matches == 0 && Cigar.Kind(before[-1].Difference) == kind : gapped[-1] == gapped[gap->Length - 1])
            {
                gapped -= Branchless.Bit(!before->IsGap);
                (before->Difference, gap->Difference) = (gap->Difference, before->Difference);
            }
            else
            {
                break;
            }
        }

        return true;
    }
}
