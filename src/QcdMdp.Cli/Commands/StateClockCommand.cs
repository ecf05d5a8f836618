using System.CommandLine;
using System.Globalization;
using QcdMdp.Cli.State;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Commands;

/// <summary>Shows the time of a worker that reads events, drops its held events, or puts its clock back.</summary>
internal sealed class StateClockCommand : StateTool
{
    private const string NowWord = "now";

    private readonly Option<string?> _putBack;
    private readonly Option<string?> _drop;
    private readonly Option<bool> _dropAll;
    private readonly Option<bool> _json;

    public StateClockCommand()
        : base(
            "clock",
            "Shows the events' time against the real time, with held events and wrong clocks, and mends them.",
            "--put-back now --state state"
        )
    {
        _putBack = Flag<string?>(
            "--put-back",
            "Put the clock back to now, or to a time such as 2026-03-10T08:00Z",
            "TIME"
        );
        _drop = Flag<string?>("--drop", "Drop the held events of this key or source", "NAME");
        _dropAll = Flag<bool>("--drop-all", "Drop every held event");
        _json = Flag<bool>("--json", "Print JSON");
    }

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var report = await ReadAsync(places.TheOne, cancellationToken);
        StateRequest[] requests = [.. RequestsIn(parsed, report)];
        foreach (var request in requests)
        {
            if (!await AskWorkerAsync(places, request, cancellationToken))
            {
                Console.Error.WriteLine("No worker is at work. It will be done as soon as one is.");
            }
        }

        report = requests.Length == 0 ? report : await ReadAsync(places.TheOne, cancellationToken);
        if (parsed.GetValue(_json))
        {
            Json.Print(report);
        }
        else
        {
            report.Print();
        }
    }

    private static async Task<ClockReport> ReadAsync(IStateArchive archive, CancellationToken cancellationToken)
    {
        // No key is empty, so none is read.
        var state = await archive.ReadAsync(onlyKey: "", cancellationToken);
        return ClockReport.Of(state, DateTimeOffset.UtcNow)
            ?? throw new StateException(
                $"{archive.Place} has taken no events, so it has no clock. Give the state of a worker that "
                    + $"has --period."
            );
    }

    private static DateTimeOffset TimeToPutBackTo(string text, ClockReport report)
    {
        var time = report.RealTime;
        var isTime =
            text.Equals(NowWord, StringComparison.OrdinalIgnoreCase)
            || (
                text is [_, _, _, _, '-', ..]
                && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out time)
                && time >= DateTimeOffset.UnixEpoch
            );
        if (!isTime)
        {
            throw new UsageException(
                $"--put-back is {MessageText.Quote(text)}, but must be now, or a time from 1970 such as "
                    + $"2026-03-10T08:00Z."
            );
        }

        return time < report.EventTime
            ? time
            : throw new UsageException(
                Invariant($"--put-back is {time:u}, and the events' clock has not passed that. Give an earlier time.")
            );
    }

    private IEnumerable<StateRequest> RequestsIn(ParseResult parsed, ClockReport report)
    {
        var name = parsed.GetValue(_drop);
        if (name is not null && !report.Held.Any(held => held.Key == name || held.Source == name))
        {
            throw new UsageException(
                $"--drop is {MessageText.Quote(name)}, but no held event has that key or source. Leave it out "
                    + $"to list them."
            );
        }

        if (name is not null || parsed.GetValue(_dropAll))
        {
            yield return new(StateRequestKind.DropHeld, parsed.GetValue(_dropAll) ? null : name, Time: null);
        }

        if (parsed.GetValue(_putBack) is { } text)
        {
            yield return new(StateRequestKind.PutBack, Name: null, TimeToPutBackTo(text, report));
        }
    }
}
