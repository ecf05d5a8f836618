using QcdMdp.Tracking;
using static QcdMdp.Driven.LookAheadTuning;

namespace QcdMdp.Driven;

/// <summary>
/// Prices a plant's actions over the forecast. A plant of few states is solved as a table. Any other is searched: only
/// a few steps ahead, for as long as a far search, made now and then, finds that this loses little.
/// </summary>
internal sealed class LookAhead<TState, TAction>
{
    private readonly Imagination<TState, TAction> _plant;
    private readonly double[][] _paths;
    private readonly int _mostCalls;
    private readonly StateTable<TState, TAction> _table;
    private readonly PathSearch<TState, TAction> _near;
    private readonly PathSearch<TState, TAction> _far;
    private bool _hasTooManyStates;

    // The checks of the near search, and the means of what its choice lost and of a step's cost.
    private int _checks;
    private double _nearLoss;
    private double _costOfStep;

    // After the near search has failed its checks: the step from which it may be trusted again, and that wait.
    private long _farUntil;
    private int _lastWait;

    public LookAhead(Imagination<TState, TAction> plant, int horizon, int mostCalls)
    {
        _plant = plant;
        _paths = [.. Enumerable.Range(0, Paths).Select(_ => new double[horizon])];
        _mostCalls = mostCalls;
        _table = new(plant, horizon);

        // A schedule knows its path in advance, which flatters it the more, the further it looks. So it looks half as
        // far.
        var farHorizon = (horizon + 1) / 2;
        _far = new(plant, _paths, farHorizon, patience: Searches.PatiencePerStep * farHorizon);
        _near = new(plant, _paths, Math.Min(farHorizon, Searches.NearHorizon), patience: 0);
    }

    private bool IsNearEnough =>
        _checks == Searches.ChecksRemembered && _nearLoss <= Searches.MostNearLoss * _costOfStep;

    public IActionPrices Solve(TState state, SignalForecaster forecaster)
    {
        var step = forecaster.Step;
        var triesTable = !_hasTooManyStates || step % Tables.StepsBetweenTries == 0;
        var trustsNear = IsNearEnough && step >= _farUntil;
        var looksFar = !trustsNear || step % Searches.StepsBetweenChecks == 0;
        forecaster.WritePaths(_paths, steps: triesTable ? _paths[0].Length : (looksFar ? _far : _near).Horizon);
        _hasTooManyStates = !triesTable || !_table.TrySolve(state, _paths, (int)(Tables.ShareOfCalls * _mostCalls));
        if (!_hasTooManyStates)
        {
            return _table;
        }

        // The far search needs its first calls whatever the near one does.
        var reserve = Paths * _far.Horizon;
        _plant.LastCall -= reserve;
        _near.Solve(state, step);
        _plant.LastCall += reserve;
        if (!looksFar)
        {
            return _near;
        }

        _far.Solve(state, step);
        CheckNear();

        // A near search may put a thing off for ever, which shows only in the states that it leads to itself.
        if (trustsNear && !IsNearEnough)
        {
            _lastWait = Math.Clamp(Searches.WaitGrowth * _lastWait, Searches.StepsBetweenChecks, Searches.LongestWait);
            _farUntil = step + _lastWait;
        }

        return _far;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_hasTooManyStates);
        writer.Write(_farUntil);
        writer.Write(_lastWait);
        writer.Write7BitEncodedInt(_checks);
        writer.WriteEach([_nearLoss, _costOfStep]);
        _plant.Save(writer);
        _near.Save(writer);
        _far.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _hasTooManyStates = reader.ReadBoolean();
        (_farUntil, _lastWait) = (reader.ReadInt64(), reader.ReadInt32());
        _checks = reader.ReadBelow(Searches.ChecksRemembered + 1);
        _nearLoss = reader.ReadDouble();
        _costOfStep = reader.ReadDouble();
        _plant.Load(reader);
        _near.Load(reader);
        _far.Load(reader);
    }

    private void CheckNear()
    {
        var loss = _near.Best == _far.Best ? 0 : _far.CostOf(_near.Best) - _far.CostOf(_far.Best);
        var cost = _far.CostOfStep;

        // Where the calls have run out, or ruin is near, the figures say nothing about the usual step.
        if (Math.Abs(loss) + cost < _plant.Ruin / Math.Sqrt(RuinInLargestCosts))
        {
            _checks = Math.Min(_checks + 1, Searches.ChecksRemembered);
            _nearLoss += (loss - _nearLoss) / _checks;
            _costOfStep += (cost - _costOfStep) / _checks;
        }
    }
}
