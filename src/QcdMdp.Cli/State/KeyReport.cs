using System.Text.Json.Serialization;
using QcdMdp.Control;
using QcdMdp.Hosting.State;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.State;

/// <summary>One key, as JSON and in words. What needs the plan is null without it.</summary>
internal sealed record KeyReport(string Key, long Step, int State, Mode Mode)
{
    public string? Regime { get; private init; }

    /// <summary>
    /// What it advises in its last state, which is its last advice unless the costs have changed since.
    /// </summary>
    public int? Action { get; private init; }

    public double? Statistic { get; private init; }

    public double? Posterior { get; private init; }

    public double? Forecast { get; private init; }

    public int? UpTo { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Outside { get; private init; }

    /// <summary>Only where a single key is asked for.</summary>
    public IReadOnlyList<string>? Explanation { get; private init; }

    public static KeyReport Of(StoredKey stored, Plan? plan, bool explains)
    {
        var report = new KeyReport(stored.Key, stored.Step, stored.State, stored.Mode);
        var controller = plan?.RestoreController(stored.Key, stored.Saved.Span);

        // A request is no evidence, and this controller is only a copy.
        var request = Observation.Request(stored.Key, stored.Step, stored.State);
        if (controller is not null && controller.TryReceive(request, notices: null, out var decision))
        {
            report = report with
            {
                Regime = decision.Regime,
                Action = decision.Action,
                Statistic = decision.Statistic,
                Posterior = decision.Posterior,
                Forecast = decision.Forecast,
                UpTo = decision.UpTo,
                Outside = decision.Outside ? true : null,
            };
        }

        return explains
            ? report with
            {
                Explanation = [.. report.Sentences(report.Action is null ? null : plan!.For(stored.Key))],
            }
            : report;
    }

    private static string Named(IReadOnlyList<string>? names, int place) =>
        names?.ElementAtOrDefault(place) is { } name ? MessageText.Quote(name) : Invariant($"{place}");

    private IEnumerable<string> Sentences(Plan? plan)
    {
        var scenario = plan?.Scenario;
        var mdp = scenario?.Regimes is [var first, ..] ? first.Mdp : null;
        var place = scenario?.Inventory is null
            ? $"in state {Named(mdp?.States, State)}"
            : Invariant($"with {State} in stock");
        yield return Invariant($"{MessageText.Quote(Key)} is at step {Step}, {place}.");
        if (plan is null)
        {
            yield return $"Its mode is {MessageText.KebabCase(Mode)}.";
            yield break;
        }

        yield return Belief(plan);
        yield return Suspicion(plan);
        var advice = mdp is null ? Invariant($"to order {Action}") : $"the action {Named(mdp.Actions, Action!.Value)}";
        yield return $"Its advice is {advice}, {Reason(plan)}.";
        if (mdp is not null)
        {
            yield return "That is without any allowed or fallback, which hold only for the message that has them.";
        }
    }

    private string Belief(Plan plan)
    {
        if (Forecast is { } forecast)
        {
            return $"It expects a demand of {Figure(forecast)} in the next period.";
        }

        var regime = MessageText.Quote(Regime!);
        var hasSwitchedForGood =
            Mode == Mode.Switched
            && plan.Scenario
                is { Controller: { Repeat: false, Type: not ControllerType.Adaptive }, RegimeTransitions: null };
        return hasSwitchedForGood
            ? $"It has declared a change to the regime {regime}, and watches for no other."
            : $"It takes the regime to be {regime}.";
    }

    private string Suspicion(Plan plan)
    {
        var probing =
            plan.ProbeThreshold is { } probe && probe < plan.AlarmThreshold
                ? $"probes above {Figure(probe)}, and "
                : "";
        var chance = Posterior is { } posterior
            ? Invariant($" That is a chance of {100 * posterior:0.#}% that there has been one.")
            : "";
        return $"The evidence for a change is {Figure(Statistic)}. It {probing}raises an alarm above "
            + $"{Figure(plan.AlarmThreshold)}.{chance}";
    }

    private string Reason(Plan plan)
    {
        if (Outside == true)
        {
            return "which is only a guess, since the fitted log has too little evidence here";
        }

        if (Mode == Mode.Probe)
        {
            return "which is chosen to find out whether things have changed, and not only for its cost";
        }

        if (UpTo is not { } upTo)
        {
            return "which is the cheapest in the long run for what it believes";
        }

        var waitsForReview = Action == 0 && plan.Scenario.Inventory is { ReviewPeriod: > 1 };
        return Invariant($"since it aims for {upTo} in stock and on order")
            + (waitsForReview ? ", and orders only at a review" : "");
    }
}
