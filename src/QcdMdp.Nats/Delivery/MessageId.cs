using System.Globalization;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// An outcome's id: the input stream's epoch, a dash, and the position of the message that it answers.
/// </summary>
internal static class MessageId
{
    private const char StandInMark = '~';

    public static string Of(string epoch, long position) =>
        string.Create(CultureInfo.InvariantCulture, $"{epoch}-{position}");

    /// <summary>
    /// The outcomes of events are numbered apart from the messages, so they have an epoch of their own.
    /// </summary>
    public static string OfEventOutcome(string epoch, long number) => Of(epoch + "e", number);

    /// <summary>Another id for the same outcome, which the broker has never seen.</summary>
    public static string StandInFor(string id) => Invariant($"{id}{StandInMark}{Random.Shared.NextInt64():x}");

    /// <summary>The outcome's own id, whether this is that or a stand-in.</summary>
    public static string OriginalOf(string id) => id.IndexOf(StandInMark) is var mark and >= 0 ? id[..mark] : id;

    public static string EpochOf(string id) => id[..id.LastIndexOf('-')];

    /// <summary>Null for an id of another epoch, or one that the worker did not make.</summary>
    public static long? PositionIn(string epoch, string? id)
    {
        if (id is null || !id.StartsWith(epoch + "-", StringComparison.Ordinal))
        {
            return null;
        }

        return long.TryParse(
            OriginalOf(id).AsSpan(epoch.Length + 1),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var position
        )
            ? position
            : null;
    }
}
