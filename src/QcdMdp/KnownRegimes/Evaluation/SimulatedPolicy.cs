using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>The action of a policy that is no controller: it may see the true regime, and act at random.</summary>
/// <param name="plant">The plant, before its step.</param>
/// <param name="regime">The regime that the step will follow.</param>
/// <param name="uniform">A random number between 0 and 1.</param>
internal delegate int ReferenceRule(SimulatedPlant plant, int regime, double uniform);

/// <summary>What chooses the actions of a simulated run: either a real controller or a reference rule.</summary>
internal sealed class SimulatedPolicy
{
    private SimulatedPolicy() { }

    public Func<Controller>? CreateController { get; private init; }

    public ReferenceRule? Rule { get; private init; }

    /// <summary>True if a run ends at its first alarm, which saves time where its cost is not wanted.</summary>
    public bool StopsAtAlarm { get; private init; }

    public static SimulatedPolicy Of(Func<Controller> createController) =>
        new() { CreateController = createController };

    public static SimulatedPolicy Of(ReferenceRule rule) => new() { Rule = rule };

    public static SimulatedPolicy UntilAlarm(Func<Controller> createController) =>
        new() { CreateController = createController, StopsAtAlarm = true };
}
