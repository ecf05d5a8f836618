using System.Globalization;

namespace QcdMdp.Nats.Input;

/// <summary>What the broker says about a delivery, in the subject to which it would be acknowledged.</summary>
/// <remarks>
/// The client can read this too, but it makes a string of every token, which costs a tenth of the worker's own time.
/// </remarks>
/// <param name="TimesDelivered">1, unless the message is being delivered again.</param>
/// <param name="Position">Its sequence number in the stream.</param>
/// <param name="Number">How many deliveries the consumer has made, with this one.</param>
/// <param name="Stored">When the broker took it, to the millisecond.</param>
/// <param name="Pending">How many messages wait behind it.</param>
internal readonly record struct DeliveryFacts(
    long TimesDelivered,
    long Position,
    long Number,
    DateTimeOffset Stored,
    long Pending
)
{
    /// <summary>The five facts are tokens in a row, in the order of the parameters.</summary>
    private const int FactCount = 5;

    /// <summary>The older form starts with <c>$JS.ACK.stream.consumer</c>, and ends with the facts.</summary>
    private const int TokensBeforeInOlderForm = 4;

    /// <summary>The newer form also names a domain and an account, and may have more tokens after the facts.</summary>
    private const int TokensBeforeInNewerForm = 6;

    private const long NanosecondsPerMillisecond = 1_000_000;

    /// <returns>Null if the subject has neither form.</returns>
    public static DeliveryFacts? Read(ReadOnlySpan<char> replyTo)
    {
        var tokenCount = replyTo.Count('.') + 1;
        var isOlderForm = tokenCount == TokensBeforeInOlderForm + FactCount;
        var tokensBefore = isOlderForm ? TokensBeforeInOlderForm : TokensBeforeInNewerForm;
        if (tokenCount < tokensBefore + FactCount)
        {
            return null;
        }

        var tokens = replyTo.Split('.');
        for (var skipped = 0; skipped < tokensBefore; skipped++)
        {
            tokens.MoveNext();
        }

        Span<long> facts = stackalloc long[FactCount];
        foreach (ref var fact in facts)
        {
            tokens.MoveNext();
            if (!long.TryParse(replyTo[tokens.Current], NumberStyles.None, CultureInfo.InvariantCulture, out fact))
            {
                return null;
            }
        }

        var nanoseconds = facts[3];
        var stored = DateTimeOffset.FromUnixTimeMilliseconds(nanoseconds / NanosecondsPerMillisecond);
        return new DeliveryFacts(facts[0], Position: facts[1], Number: facts[2], stored, Pending: facts[4]);
    }
}
