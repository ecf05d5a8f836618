using QcdMdp.Changes;

namespace QcdMdp.Cli.Reports;

/// <summary>
/// One change, as <c>detect --json</c> prints it. Its step and time are the first of the new stretch.
/// </summary>
internal sealed record MarkedChange(
    string Key,
    double Step,
    DateTime? Time,
    ChangeKind Kind,
    double Before,
    double After,
    double SlopeBefore,
    double SlopeAfter,
    double SpreadBefore,
    double SpreadAfter
)
{
    /// <summary>The two figures that differ most, in words.</summary>
    public string Words() =>
        Kind switch
        {
            ChangeKind.Slope => Invariant($"slope from {SlopeBefore:G3} to {SlopeAfter:G3} a step"),
            ChangeKind.Spread => Invariant($"spread from {SpreadBefore:G3} to {SpreadAfter:G3}"),
            _ => $"level from {Figure(Before)} to {Figure(After)}",
        };

    public string When() =>
        Time is not { } time ? Invariant($"step {Step}")
        : time.TimeOfDay == TimeSpan.Zero ? Invariant($"{time:yyyy-MM-dd}")
        : Invariant($"{time:yyyy-MM-dd HH:mm:ss}");

    // With two digits of the jump, however small that is beside the level.
    private string Figure(double level)
    {
        var digits =
            Math.Ceiling(Math.Log10(Math.Max(Math.Abs(Before), Math.Abs(After)) / Math.Abs(After - Before))) + 2;
        var rounded = level.ToString(Invariant($"G{(digits > 3 ? Math.Min(digits, 15) : 3)}"), null);
        return double.Parse(rounded, null).ToString(provider: null);
    }
}
