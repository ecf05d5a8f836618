using QcdMdp.Driven;
using QcdMdp.Streaming;
using QcdMdp.Tracking;

namespace QcdMdp;

/// <summary>
/// Controls one <see cref="DrivenPlant{TState, TAction}"/>, and holds what it has learned of the signal.
/// </summary>
/// <remarks>It has no clock, and the same steps always give the same actions. An instance is not thread-safe.</remarks>
/// <typeparam name="TState">Where the plant is.</typeparam>
/// <typeparam name="TAction">What can be done.</typeparam>
public sealed class DrivenController<TState, TAction>
{
    /// <summary>The layout of its fields in saved state.</summary>
    private const int Version = 1;

    /// <summary>Its square, summed over any number of steps, is still finite.</summary>
    private const double LargestSignal = 1e100;

    private static readonly StoredState Stored = new("The saved state of a driven plant", "start the key afresh");

    private readonly string _identity;
    private readonly Physics<TState, TAction> _physics;
    private readonly Imagination<TState, TAction> _imagination;
    private readonly int _maxCalls;
    private readonly SignalForecaster _forecaster;
    private readonly LookAhead<TState, TAction> _lookAhead;
    private IActionPrices? _lastPrices;

    internal DrivenController(DrivenPlant<TState, TAction> plant, string key)
    {
        Key = key;
        _identity = plant.StateIdentity;
        _physics = plant.CreatePhysics();
        _forecaster = new SignalForecaster(plant.Cycles, plant.Horizon, plant.AlarmThreshold);
        (_imagination, _maxCalls) = (new(_physics), plant.MaxCalls);
        _lookAhead = new(_imagination, plant.Horizon, plant.MaxCalls);
    }

    /// <summary>The key that it was created or restored for. Empty if it was given none.</summary>
    public string Key { get; }

    /// <summary>Learns from the last step, and chooses the next action.</summary>
    /// <remarks>
    /// If one of the plant's functions fails, the signal is still learned, and only this action is lost.
    /// </remarks>
    /// <param name="state">Where the plant is now.</param>
    /// <param name="signal">
    /// What the last step brought. NaN if that is not known. Until one is, it is taken as 0.
    /// </param>
    public DrivenDecision<TAction> Next(TState state, double signal)
    {
        var isWild = Math.Abs(signal) > LargestSignal;
        var findings = _forecaster.Learn(isWild ? double.NaN : signal);
        var decision = new DrivenDecision<TAction>
        {
            Key = Key,
            Step = _forecaster.Step,
            Forecast = _forecaster.Forecast,
            Statistic = _forecaster.Statistic,
            Change = findings.Change,
            Verdict = findings.Verdict,
            Notice = isWild ? WildSignal(signal) : null,
        };
        try
        {
            var action = Choose(state);
            return decision with
            {
                Action = action,
                Notice = _imagination.Fault is { } imagined
                    ? Failure($"{imagined.Message} This was only imagined, and the action avoids it.")
                    : decision.Notice,
            };
        }
        catch (PlantFault fault)
        {
            return decision with { Notice = Failure(fault.Message) };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var cause = Physics<TState, TAction>.Described(e);
            return decision with
            {
                Notice = Failure($"comparing states or reading a list of actions threw {cause}. Check those types."),
            };
        }
    }

    /// <summary>
    /// Why the last action was chosen: the expected cost of each action, with that of the steps after it. Later steps
    /// count for less and less, so only differences mean much. It changes no later decision.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The last step had no action, or there has been none since a restore.
    /// </exception>
    public IReadOnlyList<(TAction Action, double ExpectedCost)> Explain()
    {
        var prices = _lastPrices
            ?? throw new InvalidOperationException("There is no action to explain. Call Next first.");

        var actions = _imagination.FirstActions;
        return _imagination.Aside(() => actions.Select((action, place) => (action, prices.CostOf(place))).ToList());
    }

    /// <summary>Everything that it has learned, with a version and a checksum. Every later release reads it.</summary>
    public byte[] Save()
    {
        using var fields = new MemoryStream();
        using var writer = new BinaryWriter(fields);
        writer.Write7BitEncodedInt(Version);
        _forecaster.Save(writer);
        _lookAhead.Save(writer);
        return SavedKey.Frame(SavedKey.CurrentVersion, _identity, Key, fields.ToArray());
    }

    internal void Load(ReadOnlySpan<byte> saved)
    {
        using var reader = new BinaryReader(
            new MemoryStream(SavedKey.Open(_identity, Key, saved, StoredState.OfDrivenPlant).Fields)
        );
        try
        {
            Stored.EnsureReadable(reader.Read7BitEncodedInt(), Version);
            _forecaster.Load(reader);
            _lookAhead.Load(reader);
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException)
        {
            throw SavedKey.Damaged(Key, e);
        }
    }

    private TAction Choose(TState state)
    {
        _lastPrices = null;
        if (Physics<TState, TAction>.IsNaN(state))
        {
            throw new PlantFault("the state is NaN. Check the sender.");
        }

        var actions = _physics.ActionsIn(state);
        if (actions.Count == 0)
        {
            throw new PlantFault(
                $"actions is empty in state {Physics<TState, TAction>.Described(state)}. Give at least one."
            );
        }

        // One call is kept for checking the choice.
        _imagination.Begin(state, actions, _forecaster.Typical, _maxCalls - 1);
        var prices = _lookAhead.Solve(state, _forecaster);
        var best = _imagination.FirstActions[prices.Best];
        if (_imagination.Fault is not null)
        {
            // If even the best action fails on the usual signal, the failure is not only imagined.
            _physics.Step(state, best, _forecaster.Typical);
        }

        _lastPrices = prices;
        return best;
    }

    private Notice Failure(string reason) => new(NoticeKind.PlantFault, Key, _forecaster.Step, reason);

    private Notice WildSignal(double signal) =>
        new(
            NoticeKind.Impossible,
            Key,
            _forecaster.Step,
            Invariant(
                $"the signal is {signal}, and the limit is ±{LargestSignal}. It counts as missing. Check the sender."
            )
        );
}
