using System.Runtime.CompilerServices;
using QcdMdp.Detection;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Control;

/// <summary>
/// The paper's algorithm, for every controller that is told its regimes. They differ only in their
/// <see cref="PolicyTable"/>.
/// </summary>
/// <remarks>
/// A <em>table state</em> is what a policy is looked up by: the plant's state, but with the season's phase where there
/// is one, and with outstanding orders counted as stock under a lead time.
/// </remarks>
internal sealed class SwitchingController<TDetector> : Controller
    where TDetector : struct, ITableDetector
{
    private readonly OutstandingOrders? _orders;

    // That of the regime taken to be in force.
    private PolicyTable _table;
#pragma warning disable IDE0044 // The struct is updated in place.
    private TDetector _detector;
#pragma warning restore IDE0044

    public SwitchingController(PolicyTable table, TDetector detector)
    {
        _table = table;
        _detector = detector;
        _orders = OutstandingOrders.For(table.LeadTime);
    }

    public override double Statistic => _detector.Statistic;

    internal override StateIdentity Identity => _table.Identity;

    public override int Step(int state, int action, int nextState)
    {
        var symbol = PlainSymbol(state, action, nextState);
        if (symbol < 0)
        {
            return StepByLookUp(state, action, nextState);
        }

        MarkPlainSteps(count: 1, nextState);
        return LearnAndAdvise(symbol, nextState);
    }

    internal override Decision TryQuickly(in Observation observation)
    {
        var nextState = observation.NextState.GetValueOrDefault();
        var symbol = PlainSymbol(observation.State, observation.Action.GetValueOrDefault(), nextState);
        if (
            symbol < 0
            || !observation.IsBareTransition
            || observation.Step > ObservationRules.MaxStep
            || !_table.Possible[symbol]
        )
        {
            return default;
        }

        LastStep = observation.Step;
        LastState = nextState;
        return Describe(in observation, nextState, LearnAndAdvise(symbol, nextState));
    }

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var model = _table.Model;
        var state = observation.NextState ?? observation.State;
        var phase = model.Phases == 1 ? 0 : Seasonality.Phase(model.Phases, observation.Step, observation.Time);
        var tableState = MoveTo(in observation, state, phase);

        var impossibility = Impossibility.None;
        int action;
        if (observation.Action.HasValue)
        {
            var symbol = observation.Closed ? model.NoEvidence : model.Symbol(in observation, phase);
            if (symbol < 0 || !_table.Possible[symbol])
            {
                impossibility = model.WhyImpossible(in observation);
                symbol = model.NoEvidence;
            }

            action = LearnAndAdvise(symbol, tableState);
        }
        else
        {
            action = Advise(tableState);
        }

        _orders?.Place(action);
        decision = Describe(in observation, state, action);
        return impossibility;
    }

    // Without a prior, a statistic is no probability, and all the belief is on the regime taken to be in force.
    internal override void WriteBelief(Span<double> chances)
    {
        chances.Clear();
        var isWatching = Mode != Mode.Switched && _table.Prior > 0 && chances.Length > 1;
        var changed = isWatching ? BeliefCells.Posterior(Statistic, _table.Prior) : 0;
        chances[_table.Index] = 1 - changed;
        if (changed > 0)
        {
            chances[_table.Evidence.Regimes[_detector.Estimate().Alternative]] = changed;
        }
    }

    internal override int ActionWithoutProbing(int state) => _table.Nominal(state);

    internal override void Restart()
    {
        _table = _table.All[0];
        _detector.Reset();
        _orders?.Clear();
        Mode = Mode.Nominal;
        Alarm = false;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_table.Index);
        _detector.Save(writer);
        OutstandingOrders.Save(_orders, writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        _table = _table.All[reader.Read7BitEncodedInt()];
        _detector.Load(reader);
        _detector.Resume(_table.Evidence);
        OutstandingOrders.Load(_orders, reader);
    }

    // The detector and the step are locals here, so they stay in registers from one transition to the next.
    private protected override int StepWhileUsual(ReadOnlySpan<(int, int, int)> transitions, Span<int> actions)
    {
        var table = _table;
        var capacity = table.PlainCapacity;

        // A user's detector may throw, which would lose the count of steps.
        if (capacity < 0 || Mode == Mode.Switched || typeof(TDetector) == typeof(CustomDetector))
        {
            return 0;
        }

        var detector = _detector;
        var evidence = table.Evidence;
        var firstStep = LastStep + 1;
        var nominal = table.NominalActions;
        var nominalUpTo = table.NominalUpTo;
        var done = 0;
        actions = actions[..transitions.Length];
        for (; done < transitions.Length; done++)
        {
            var (state, action, nextState) = transitions[done];
            if (!InventoryModel.AddsUp(state, action, nextState, capacity))
            {
                break;
            }

            var symbol = InventoryModel.UncheckedSymbol(state, action, nextState);
            detector.Update(new Evidence(evidence, symbol, firstStep + done));
            if (detector.Statistic <= nominalUpTo)
            {
                actions[done] = nominal[nextState];
                continue;
            }

            actions[done] = table.Action(nextState, detector.Statistic, out _);
            if (detector.Statistic > table.Alarm)
            {
                done++;
                break;
            }
        }

        if (done > 0)
        {
            _detector = detector;
            MarkPlainSteps(done, transitions[done - 1].Item3);
            actions[done - 1] = Statistic > table.Alarm ? Switch(LastState) : Advise(LastState);
        }

        return done;
    }

    private protected override string? ModelRefusal(in Observation observation) => _table.Model.Refusal(in observation);

    // Moves on to the observation's step, and returns the table state for the period after it.
    private int MoveTo(in Observation observation, int state, int phase)
    {
        var stepsOn = observation.Step - LastStep;
        LastStep = observation.Step;
        var model = _table.Model;
        if (_orders is not null)
        {
            var position = state + _orders.Advance(stepsOn, observation.OnOrder);
            return (int)Math.Min(position, model.PlantStates - 1);
        }

        return model.StateAfter(phase, state);
    }

    // −1 for any model but plain inventory, whose capacity is then −1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlainSymbol(int state, int action, int nextState) =>
        InventoryModel.PlainSymbol(state, action, nextState, _table.PlainCapacity);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int StepByLookUp(int state, int action, int nextState)
    {
        var symbol = _table.Model.PlainSymbol(state, action, nextState);
        if (symbol < 0 || !_table.Possible[symbol] || Safeguards is { ChecksEveryStep: true })
        {
            return base.Step(state, action, nextState);
        }

        MarkPlainSteps(count: 1, nextState);
        return LearnAndAdvise(symbol, nextState);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Decision Describe(in Observation observation, int state, int action) =>
        new(
            observation.Key,
            observation.Id,
            _table.Name,
            _table.Prior > 0 ? BeliefCells.Posterior(Statistic, _table.Prior) : null
        )
        {
            Step = LastStep,
            State = state,
            Action = action,
            Mode = Mode,
            Statistic = Statistic,
            Alarm = Alarm,
            ChangedAt = Alarm ? _detector.Estimate().Step : null,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LearnAndAdvise(int symbol, int tableState)
    {
        var table = _table;
        if (Mode == Mode.Switched)
        {
            // The detector keeps the value that crossed: for good, or until this transition starts a new watch.
            Alarm = false;
            if (!table.Repeat)
            {
                return table.Nominal(tableState);
            }

            _detector.Reset();
        }

        _detector.Update(new Evidence(table.Evidence, symbol, LastStep));
        var statistic = _detector.Statistic;
        if (statistic > table.Alarm)
        {
            return Switch(tableState);
        }

        var action = table.Action(tableState, statistic, out var mode);
        Mode = mode;
        return action;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Switch(int tableState)
    {
        var likeliestRegime = _table.Evidence.Regimes[_detector.Estimate().Alternative];
        _table = _table.All[likeliestRegime];
        Mode = Mode.Switched;
        Alarm = true;
        return _table.Nominal(tableState);
    }

    private int Advise(int tableState)
    {
        Alarm = false;
        if (Mode == Mode.Switched)
        {
            return _table.Nominal(tableState);
        }

        var action = _table.Action(tableState, _detector.Statistic, out var mode);
        Mode = mode;
        return action;
    }
}
