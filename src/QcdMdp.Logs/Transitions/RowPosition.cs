namespace QcdMdp.Logs.Transitions;

/// <summary>Where in a log a row was written.</summary>
internal readonly record struct RowPosition(int SectionIndex, long Line)
{
    /// <summary>The place before every row of a section.</summary>
    public static RowPosition StartOf(int sectionIndex) => new(sectionIndex, Line: -1);

    public bool IsBefore(RowPosition other) =>
        SectionIndex == other.SectionIndex ? Line < other.Line : SectionIndex < other.SectionIndex;
}

/// <summary>An observation that has to be held for sorting.</summary>
internal readonly record struct LocatedObservation(Observation Observation, RowPosition Position);
