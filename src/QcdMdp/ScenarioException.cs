namespace QcdMdp;

/// <summary>A scenario cannot be read or planned. Each problem names the place, the value and the cure.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(params IReadOnlyList<string> problems)
        : base(string.Join(Environment.NewLine, problems)) => Problems = problems;

    /// <summary>Everything found wrong, one sentence each.</summary>
    public IReadOnlyList<string> Problems { get; }
}
