using QcdMdp.Inventory;
using QcdMdp.Keys;

namespace QcdMdp.Simulation;

/// <summary>Runs every path of a plan's step: quiet stretches, alarms, and what follows them.</summary>
internal static class Rehearsal
{
    /// <summary>Long enough for an alarm and its verdict.</summary>
    private const int StepsPerStretch = 100;

    /// <summary>The stretches of one life, in which a learner fills its memory and meets a regime again.</summary>
    private const int Stretches = 8;

    /// <summary>One life for each way to step.</summary>
    private const int Ways = 4;

    /// <summary>Where a scenario names no change: the mean demand of the stretches, in turn.</summary>
    private static readonly double[] MadeUpDemand = [3, 30, 0];

    public static void Run(Plan plan)
    {
        var regimes = plan.Scenario.AllRegimes();
        var controller = plan.CreateController();
        for (var way = 0; way < Ways; way++)
        {
            var (state, action) = (0, controller.Observe(new Observation { Key = "" }).Action);
            for (var stretch = 0; stretch < Stretches; stretch++)
            {
                // The last regime is the furthest from the first, in a family.
                var regime = regimes.Count > 1 ? regimes[stretch % 2 == 0 ? 0 : ^1] : null;
                var move = plan.Scenario.Inventory is null
                    ? MoveOfPlant(
                        regime ?? regimes[0],
                        goesAstray: regime is null || plan.Scenario.LearnsTables,
                        stretch
                    )
                    : MoveOfShelf(regime?.Demand ?? Demand.Poisson(MadeUpDemand[stretch % MadeUpDemand.Length]));
                for (var step = 0; step < StepsPerStretch; step++)
                {
                    action = Math.Min(action, plan.Scenario.Inventory?.Limit - state ?? action);
                    var next = move(state, action, SeededRandom.Uniform(0, controller.LastStep));
                    (state, action) = (next, Step(controller, way, state, action, next));
                }
            }

            // A set copies a key by these two when it is being saved, or has a new plan.
            if (plan.Scenario.Controller.CustomDetector is null)
            {
                controller = plan.RestoreController("", controller.Save());
            }

            ControllerCodec.Clear(controller);
        }
    }

    private static Func<int, int, double, int> MoveOfShelf(Demand demand)
    {
        var sampler = new DemandSampler(demand);
        return (stock, received, uniform) => Math.Max(0, stock + received - sampler.Draw(uniform));
    }

    // A plant that goes astray leads to one state from everywhere, in every other stretch.
    private static Func<int, int, double, int> MoveOfPlant(Models.Regime regime, bool goesAstray, int stretch)
    {
        var mdp = regime.Mdp!;
        if (goesAstray && stretch % 2 == 1)
        {
            return (_, _, _) => stretch / 2 % mdp.States.Count;
        }

        return (state, action, uniform) =>
        {
            var outcomes = mdp.Transitions.NextStates((state * mdp.Actions.Count) + action);
            return outcomes[(int)(uniform * outcomes.Length)];
        };
    }

    private static int Step(Controller controller, int way, int state, int action, int next)
    {
        var observation = new Observation("", controller.LastStep + 1, state, action, next);
        switch (way)
        {
            case 0:
                return controller.Step(state, action, next);
            case 1:
                Span<int> actions = [0];
                controller.StepAll([(state, action, next)], actions);
                return actions[0];
            case 2:
                controller.TryReceive(in observation, notices: null, out var decision);
                return decision.Action;
            default:
                return controller.Observe(observation with { Reward = -next }).Action;
        }
    }
}
