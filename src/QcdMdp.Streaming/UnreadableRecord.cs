namespace QcdMdp.Streaming;

/// <summary>A user's function has thrown on one record, which costs only that record.</summary>
internal static class UnreadableRecord
{
    private const int LongestCause = 300;

    /// <summary>False for what is no fault of the record's.</summary>
    public static bool Caused(Exception fault) => fault is not (OutOfMemoryException or OperationCanceledException);

    public static string Reason(string wanted, Exception cause) =>
        $"the record could not be made into {wanted}: {MessageText.OneLine(cause.Message, LongestCause)}";

    /// <summary>Why a text cannot be a key, or null.</summary>
    public static string? KeyRefusal(string? key) =>
        key is { Length: > 0 and <= ObservationRules.MaxKeyLength }
            ? null
            : Invariant(
                $"key has {key?.Length ?? 0} characters, but must have from 1 to {ObservationRules.MaxKeyLength}. "
                    + $"Give a name."
            );
}
