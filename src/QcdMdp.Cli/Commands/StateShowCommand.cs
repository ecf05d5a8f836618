using System.CommandLine;
using QcdMdp.Cli.State;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Commands;

/// <summary>Lists the keys, or explains one.</summary>
internal sealed class StateShowCommand : StateTool
{
    /// <summary>A longer list is cut short on a terminal only.</summary>
    private const int MostKeysOnTerminal = 100;

    private readonly Argument<string?> _key = new("KEY")
    {
        Description = "The key to explain",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _scenario;
    private readonly Option<bool> _json;

    public StateShowCommand()
        : base(
            "show",
            "Lists the keys, or says what one believes and why it gave its last advice.",
            "sku-1 --state state"
        )
    {
        Arguments.Add(_key);
        _scenario = Flag<string?>(
            "--scenario",
            "The scenario (default: the one that the worker last ran with)",
            "FILE"
        );
        _json = Flag<bool>("--json", "Print JSON");
    }

    public static StateException NoSuchKey(IStateArchive archive, string key) =>
        new($"{archive.Place} has no key {MessageText.Quote(key)}. List the keys with qcdmdp state show.");

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var key = parsed.GetValue(_key);
        var state = await places.TheOne.ReadAsync(key, cancellationToken);
        var stored = state.Keys();
        if (key is not null && stored.Count == 0)
        {
            throw NoSuchKey(places.TheOne, key);
        }

        var plan = parsed.GetValue(_scenario) is { } path
            ? Scenario.Load(path).Plan(cancellationToken: cancellationToken)
            : FindPlan(state, places);
        var reports = stored.Select(one => KeyReport.Of(one, plan, explains: key is not null)).ToList();
        if (parsed.GetValue(_json))
        {
            Json.Print(reports);
        }
        else if (key is null)
        {
            List(reports);
        }
        else
        {
            Console.Out.WriteLine(string.Join('\n', reports.SelectMany(report => report.Explanation!)));
        }
    }

    private static Plan? FindPlan(StateCopy state, Places places)
    {
        foreach (
            var path in new[] { state.ScenarioPath, places.ScenarioPath }
                .OfType<string>()
                .Distinct()
                .Where(path => new FileInfo(path) is { Exists: true, Length: > 0 })
        )
        {
            try
            {
                if (Scenario.Load(path).Plan() is var plan && plan.StateIdentity == state.StateIdentity)
                {
                    return plan;
                }
            }
            catch (ScenarioException)
            {
                // The file has been changed since the worker read it. What needs no plan can still be shown.
            }
        }

        Console.Error.WriteLine(
            "The state's scenario was not found, so beliefs and advice are left out. Give --scenario."
        );
        return null;
    }

    private static void List(List<KeyReport> reports)
    {
        var shown = Console.IsOutputRedirected ? reports.Count : MostKeysOnTerminal;
        var rows = reports
            .Take(shown)
            .Select(report =>
                new[]
                {
                    report.Key,
                    Invariant($"{report.Step}"),
                    Invariant($"{report.State}"),
                    MessageText.KebabCase(report.Mode),
                    report.Forecast is { } forecast
                        ? $"demand {Screen.Figure(forecast)}"
                        : report.Regime ?? Screen.NoValue,
                    Screen.Figure(report.Action),
                }
            );
        Screen.Out.Table(["Key", "Step", "State", "Mode", "Believes", "Advice"], rows);
        var cut = reports.Count > shown ? " For all of them, redirect the output or give --json." : "";
        Console.Out.WriteLine($"{Screen.Counted(reports.Count, "key")}.{cut}");
    }
}
