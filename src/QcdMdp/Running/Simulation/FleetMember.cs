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

    /// <summary>
    /// The regime that its last step followed, by its place in the scenario. Null where there is none.
    /// </summary>
    public int? LastRegime { get; private set; }

    /// <summary>A plant whose outcomes are drawn from the scenario's regimes.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="regimes">The regimes that it passes through.</param>
    internal sealed class Drawn(SimulatedPlant plant, RegimePath regimes) : FleetMember
    {
        public SimulatedPlant Plant => plant;

        public int NextRegime => regimes.At(plant.Step + 1);

        public override double Cost => plant.Cost;

        public override Observation Request() => plant.Request();

        public override Observation? Move(long lastStep)
        {
            if (plant.Step >= lastStep)
            {
                return null;
            }

            LastRegime = NextRegime;
            return plant.Apply(Action, NextRegime);
        }

        public override void Resume(long step, int state) => plant.Resume(step, state);
    }

    /// <summary>A shelf that serves recorded demand.</summary>
    internal sealed class Recorded(RecordedShelf shelf) : FleetMember
    {
        public override double Cost => shelf.Cost;

        public override Observation Request() => shelf.Request();

        public override Observation? Move(long lastStep) =>
            shelf.Trade(Action) is { } period && period.Step <= lastStep ? period : null;

        public override void Resume(long step, int state) => shelf.Resume(step, state);
    }
}
