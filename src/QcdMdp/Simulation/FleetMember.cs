using QcdMdp.Inventory;

namespace QcdMdp.Simulation;

/// <summary>One plant of a <see cref="PlantFleet"/>: it reports, waits for its decision, and moves.</summary>
internal abstract class FleetMember
{
    /// <summary>The action that it was last advised.</summary>
    public int Action { get; set; }

    /// <summary>The report that has had no decision yet.</summary>
    public Observation? Unanswered { get; set; }

    /// <summary>What its last step cost.</summary>
    public abstract double Cost { get; }

    public abstract Observation Request();

    /// <summary>Applies <see cref="Action"/>. Null if that would take it past the last step.</summary>
    public abstract Observation? Move(long lastStep);

    public abstract void Resume(long step, int state);

    /// <summary>The regime that a step follows, by its place in the scenario. Null where there is none.</summary>
    public abstract int? RegimeAt(long step);

    /// <summary>A plant whose outcomes are drawn from the scenario's regimes.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="changes">The first step of each new regime, in order of time.</param>
    internal sealed class Drawn(SimulatedPlant plant, (long Step, int Regime)[] changes) : FleetMember
    {
        public SimulatedPlant Plant => plant;

        public int NextRegime => RegimeAt(plant.Step + 1).GetValueOrDefault();

        public override double Cost => plant.Cost;

        public override Observation Request() => plant.Request();

        public override Observation? Move(long lastStep) =>
            plant.Step < lastStep ? plant.Apply(Action, NextRegime) : null;

        public override void Resume(long step, int state) => plant.Resume(step, state);

        public override int? RegimeAt(long step)
        {
            var regime = 0;
            foreach (var change in changes)
            {
                if (step >= change.Step)
                {
                    regime = change.Regime;
                }
            }

            return regime;
        }
    }

    /// <summary>A shelf that serves recorded demand.</summary>
    internal sealed class Recorded(RecordedShelf shelf) : FleetMember
    {
        public override double Cost => shelf.Cost;

        public override Observation Request() => shelf.Request();

        public override Observation? Move(long lastStep) =>
            shelf.Trade(Action) is { } period && period.Step <= lastStep ? period : null;

        public override void Resume(long step, int state) => shelf.Resume(step, state);

        public override int? RegimeAt(long step) => null;
    }
}
