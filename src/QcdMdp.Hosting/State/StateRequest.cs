using System.Globalization;

namespace QcdMdp.Hosting.State;

/// <summary>Something that an operator asks of a worker. It waits in the store as text.</summary>
/// <param name="Kind">What is asked.</param>
/// <param name="Name">The key, or for held events the key or source.</param>
/// <param name="Time">Where the clock is to be put.</param>
public sealed record StateRequest(StateRequestKind Kind, string? Name, DateTimeOffset? Time)
{
    /// <summary>Ends with the version of what follows: the kind, the time's UTC ticks and the name.</summary>
    private const string Prefix = "$qcdmdp/request/1/";

    /// <summary>As <see cref="IResetRequests"/> keeps it. A reset is just its key.</summary>
    public string ToText() =>
        Kind == StateRequestKind.Reset && Name?.StartsWith(Prefix, StringComparison.Ordinal) == false
            ? Name
            : Invariant($"{Prefix}{Kind}/{Time?.UtcTicks}/{Name}");

    internal static StateRequest FromText(string text)
    {
        var fields = text.StartsWith(Prefix, StringComparison.Ordinal) ? text[Prefix.Length..].Split('/', 3) : [];
        if (
            fields is not [var kindText, var ticksText, var name]
            || !Enum.TryParse(kindText, out StateRequestKind kind)
        )
        {
            return new(StateRequestKind.Reset, text, Time: null);
        }

        var hasTime =
            long.TryParse(ticksText, CultureInfo.InvariantCulture, out var ticks)
            && ticks >= DateTime.UnixEpoch.Ticks
            && ticks <= DateTime.MaxValue.Ticks;
        return new(kind, name.Length > 0 ? name : null, hasTime ? new DateTimeOffset(ticks, TimeSpan.Zero) : null);
    }
}
