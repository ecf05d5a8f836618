namespace QcdMdp.Shared;

/// <summary>The headers of a dead letter, on every broker.</summary>
internal static class DeadLetterHeaders
{
    public const string Reason = "Qcdmdp-Reason";

    /// <summary>The subject or routing key that the message came with.</summary>
    public const string Subject = "Qcdmdp-Subject";

    /// <summary>Its position in the input.</summary>
    public const string Sequence = "Qcdmdp-Sequence";

    /// <summary>The length of a body that has been cut.</summary>
    public const string TruncatedFrom = "Qcdmdp-Truncated-From";
}
