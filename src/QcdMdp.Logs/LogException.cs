namespace QcdMdp.Logs;

/// <summary>
/// A log is missing, damaged, ambiguous or past a limit. The message names the file, the place, the value and the cure.
/// </summary>
public sealed class LogException : Exception
{
    /// <summary>Creates the exception.</summary>
    public LogException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    /// <summary>
    /// Where the file has several readings, those that were tried and are sound, the likeliest first.
    /// </summary>
    public IReadOnlyList<PossibleReading> Readings { get; private init; } = [];

    /// <summary>True if the right reading may well be none of the <see cref="Readings"/>.</summary>
    public bool MayAllBeWrong { get; private init; }

    /// <summary>The message without the list of readings.</summary>
    public string Cause
    {
        get => field ?? Message;
        private init;
    }

    /// <summary>The ways to settle it, before they have been tried.</summary>
    internal IReadOnlyList<Answer> Answers { get; private init; } = [];

    /// <summary>A refusal whose answers are yet to be tried. Its cause must suggest no flag.</summary>
    internal static LogException Ask(string cause, IReadOnlyList<Answer> answers, bool mayAllBeWrong = false) =>
        new(
            answers is []
                ? cause
                : $"{cause} Choose with {string.Join(" or ", answers.Select(answer => answer.Flags))}."
        )
        {
            Cause = cause,
            Answers = answers,
            MayAllBeWrong = mayAllBeWrong,
        };

    internal static LogException Offer(string cause, IReadOnlyList<PossibleReading> readings, bool mayAllBeWrong)
    {
        string[] lines =
        [
            $"{cause} {(readings.Count == 1 ? "This reading was" : "These readings were")} tried:",
            .. readings.Select(reading => $"  {reading}"),
            (
                mayAllBeWrong
                    ? "It may be that none is right. If one is, add its flags"
                    : "Add the flags of the right one"
            ) + ", and --save-profile FILE to remember them.",
        ];
        return new(string.Join('\n', lines))
        {
            Cause = cause,
            Readings = readings,
            MayAllBeWrong = mayAllBeWrong,
        };
    }
}
