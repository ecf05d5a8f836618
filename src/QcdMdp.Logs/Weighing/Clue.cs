namespace QcdMdp.Logs.Weighing;

/// <summary>One thing that speaks for or against a use of a column.</summary>
/// <param name="Weight">The points that it adds.</param>
/// <param name="Says">The rest of a sentence that starts with the column's name.</param>
/// <param name="Holds">Whether it is true of a candidate.</param>
/// <param name="Doubt">
/// By how much the score may be too high. A rival that is no further behind makes a question.
/// </param>
internal sealed record Clue<T>(int Weight, string Says, Func<T, bool> Holds, int Doubt = 0);

/// <summary>A candidate, with the clues that hold for it.</summary>
internal sealed class Weighed<T>(T candidate, IEnumerable<Clue<T>> clues)
{
    private readonly List<Clue<T>> _found = [.. clues.Where(clue => clue.Holds(candidate))];

    public T Candidate => candidate;

    public int Score => _found.Sum(clue => clue.Weight);

    public int Doubt => _found.Select(clue => clue.Doubt).DefaultIfEmpty().Max();

    public bool IsPlausible => Score > 0;

    /// <summary>What speaks most for it.</summary>
    public string? Support => _found.Where(clue => clue.Weight > 0).MaxBy(clue => clue.Weight)?.Says;

    /// <summary>What speaks most against it.</summary>
    public string? Objection => _found.Where(clue => clue.Weight < 0).MinBy(clue => clue.Weight)?.Says;
}
