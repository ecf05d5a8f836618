using System.Runtime.CompilerServices;
using QcdMdp.Detection;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Control;

/// <summary>The paper's algorithm, for every controller that is told its regimes. They differ only in their <see cref="PolicyTable"/>.</summary>
internal sealed class SwitchingController<TDetector> : Controller
    where TDetector : struct, ITableDetector
{
    private readonly OutstandingOrders? _orders;
    private PolicyTable _table;
#pragma warning disable IDE0044 // The struct is updated in place.
    private TDetector _detector;
#pragma warning restore IDE0044

    public SwitchingController(PolicyTable table, TDetector detector)
    {
        _table = table;
        _detector = detector;
        _orders = table.LeadTime is > 0 and var leadTime ? new OutstandingOrders(leadTime) : null;
    }

    public override double Statistic => _detector.Statistic;

    public override int Step(int state, int action, int nextState) =>
        PlainSymbol(state, action, nextState) is >= 0 and var symbol
            ? Advance(symbol, ++LastStep, nextState)
            : base.Step(state, action, nextState);

    internal override Decision TryQuickly(in Observation observation)
    {
        var next = observation.NextState.GetValueOrDefault();
        var symbol = PlainSymbol(observation.State, observation.Action.GetValueOrDefault(), next);
        return
            symbol < 0
            || !observation.IsBareTransition
            || observation.Step > ObservationRules.MaxStep
            || !_table.Possible[symbol]
            ? default
            : Describe(observation.Key, next, Advance(symbol, LastStep = observation.Step, next));
    }

    internal override bool Accept(in Observation observation, out Decision decision)
    {
        if (observation.Reset)
        {
            Restart();
        }
        var model = _table.Model;
        var step = observation.Step;
        var state = observation.NextState ?? observation.State;
        var phase = model.Phases == 1 ? 0 : Seasonality.Phase(model.Phases, step, observation.Time);
        var place = model.Phases == 1 ? state : ((phase + 1) % model.Phases * model.PlantStates) + state;
        if (_orders is not null)
        {
            place = (int)Math.Min(state + _orders.Advance(step - LastStep, observation.OnOrder), model.PlantStates - 1);
        }
        LastStep = step;

        var possible = true;
        int action;
        if (observation.Action.HasValue)
        {
            var symbol = model.Symbol(in observation, phase);
            possible = symbol >= 0 && _table.Possible[symbol];
            action = Advance(possible ? symbol : model.NoEvidence, step, place);
        }
        else
        {
            action = Advise(place);
        }

        _orders?.Place(action);
        decision = Describe(observation.Key, state, action);
        return possible;
    }

    private protected override string? ModelRefusal(in Observation observation) => _table.Model.Refusal(in observation);

    private protected override void SaveBelief(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_table.Index);
        _detector.Save(writer);
        OutstandingOrders.Save(_orders, writer);
    }

    private protected override void LoadBelief(BinaryReader reader)
    {
        _table = _table.All[reader.Read7BitEncodedInt()];
        _detector.Load(reader);
        _detector.Resume(_table.Evidence);
        OutstandingOrders.Load(_orders, reader);
    }

    // For plain inventory a transition's symbol is arithmetic. −1 for any other model, and for figures that do not add up.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlainSymbol(int state, int action, int nextState)
    {
        var shelf = state + action;
        var sold = shelf - nextState;
        return (state | action | nextState | shelf | sold | (_table.PlainCapacity - shelf)) < 0
            ? -1
            : InventoryModel.SymbolOf(sold, nextState == 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Decision Describe(string key, int state, int action) =>
        new()
        {
            Key = key,
            Step = LastStep,
            State = state,
            Action = action,
            Mode = Mode,
            Regime = _table.Name,
            Statistic = Statistic,
            Posterior = _table.Prior is > 0 and var prior ? BeliefCells.Posterior(Statistic, prior) : null,
            Alarm = Alarm,
            ChangedAt = Alarm ? _detector.Estimate().Step : null,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Advance(int symbol, long step, int place)
    {
        var table = _table;
        if (Mode == Mode.Switched)
        {
            // The detector keeps the value that crossed: for good, or until the next transition starts a new watch.
            Alarm = false;
            if (!table.Repeat)
            {
                return table.Nominal(place);
            }
            _detector.Reset();
        }

        _detector.Update(new Evidence(table.Evidence, symbol, step));
        var statistic = _detector.Statistic;
        if (statistic > table.Alarm)
        {
            return Switch(place);
        }
        var action = table.Action(place, statistic, out var mode);
        Mode = mode;
        return action;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Switch(int place)
    {
        _table = _table.All[_table.Evidence.Regimes[_detector.Estimate().Alternative]];
        Mode = Mode.Switched;
        Alarm = true;
        return _table.Nominal(place);
    }

    private int Advise(int place)
    {
        Alarm = false;
        if (Mode == Mode.Switched)
        {
            return _table.Nominal(place);
        }
        var action = _table.Action(place, _detector.Statistic, out var mode);
        Mode = mode;
        return action;
    }

    private void Restart()
    {
        _table = _table.All[0];
        _detector.Reset();
        _orders?.Clear();
        Mode = Mode.Nominal;
    }
}
