using System.Globalization;
using System.Net;
using Microsoft.Extensions.Configuration;
using QcdMdp.Simulation;

namespace QcdMdp.Hosting.Settings;

/// <summary>The <c>QcdMdp</c> section. Where a value is wrong the default stands in, and the reader holds the problem.</summary>
internal sealed class WorkerSettings
{
    public const string Simulated = "simulated";

    private const long DefaultSteps = 200;

    public WorkerSettings(IConfiguration configuration)
    {
        var read = Reader = new SettingsReader(configuration);
        read.Allow("Nats", "Cluster");
        Scenario = read.Path(nameof(Scenario));
        Source = read.Text(nameof(Source))?.ToLowerInvariant() ?? Simulated;
        Items = (int?)read.Whole(nameof(Items), 1, PlantFleet.MaxItems);
        Demand = read.Path(nameof(Demand), mustExist: true);
        Steps = (read.Whole(nameof(Steps), 0, ObservationRules.MaxStep) ?? (Demand is null ? DefaultSteps : 0))
            is > 0
                and var steps
            ? steps
            : null;
        Interval = read.Whole(nameof(Interval), 0, 86_400_000) is { } milliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : null;
        Seed = (int)(read.Whole(nameof(Seed), int.MinValue, int.MaxValue) ?? 1);
        ChangeAt = ReadChanges(read);
        State = read.Path(nameof(State));
        IdleAfter = TimeSpan.FromSeconds(read.Whole("IdleSeconds", 1, 2_000_000) ?? 600);
        MaxKeysInMemory = (int)(read.Whole(nameof(MaxKeysInMemory), 1, 1_000_000_000) ?? 1_000_000);
        SilentAfter = read.Whole("SilentSeconds", 1, 10_000_000) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        Http = ReadEndpoint(read);
    }

    public SettingsReader Reader { get; }

    public string? Scenario { get; }

    public string Source { get; }

    public int? Items { get; }

    /// <summary>Null for no end but that of the recorded demand.</summary>
    public long? Steps { get; }

    public TimeSpan? Interval { get; }

    public int Seed { get; }

    /// <summary>Each change's step, and its regime where one is named.</summary>
    public IReadOnlyList<(long Step, string? Regime)>? ChangeAt { get; }

    public string? Demand { get; }

    public string? State { get; }

    public TimeSpan IdleAfter { get; }

    public int MaxKeysInMemory { get; }

    public TimeSpan? SilentAfter { get; }

    public IPEndPoint? Http { get; }

    private static List<(long, string?)>? ReadChanges(SettingsReader read)
    {
        if (read.Text(nameof(ChangeAt)) is not { } text)
        {
            return null;
        }
        var changes = new List<(long, string?)>();
        foreach (
            var parts in text == "never"
                ? []
                : text.Split(',').Select(change => change.Split(':', 2, StringSplitOptions.TrimEntries))
        )
        {
            if (!long.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out var step) || step < 1)
            {
                read.Refuse(
                    nameof(ChangeAt),
                    $"is {MessageText.Quote(text)}, but must be never, or steps from 1 such as 60 or 60:surge,120:normal."
                );
                return null;
            }

            changes.Add((step, parts.ElementAtOrDefault(1)));
        }

        return changes;
    }

    private static IPEndPoint? ReadEndpoint(SettingsReader read)
    {
        if (read.Text(nameof(Http)) is not { } text)
        {
            return null;
        }
        if (ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            return new IPEndPoint(IPAddress.Loopback, port);
        }
        var address = text.Replace("http://", "", StringComparison.Ordinal)
            .Replace("localhost", "127.0.0.1", StringComparison.Ordinal)
            .TrimEnd('/');
        if (address.Contains(':') && IPEndPoint.TryParse(address, out var endpoint))
        {
            return endpoint;
        }
        read.Refuse(
            nameof(Http),
            $"is {MessageText.Quote(text)}, but must be a port such as 9464, which is served on loopback, or an address and port such as 0.0.0.0:9464."
        );
        return null;
    }
}
