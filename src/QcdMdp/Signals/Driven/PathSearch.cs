using static QcdMdp.Driven.ScheduleMove;

namespace QcdMdp.Driven;

/// <summary>
/// The look ahead for a plant of any number of states. Each path of the signal gets a schedule of its own, by local
/// search from the last step's. The first action is then the one that all paths together regret least.
/// </summary>
/// <remarks>This is Bent and Van Hentenryck's regret algorithm.</remarks>
internal sealed class PathSearch<TState, TAction> : IActionPrices
{
    /// <summary>A random move is a step ahead, a kind, a size and a direction.</summary>
    private const int DrawsPerMove = 4;

    private static readonly ScheduleMove[] AllMoves = Enum.GetValues<ScheduleMove>();
    private static readonly ScheduleMove[] NearMoves = [Step, Run, Borrow];

    private readonly Imagination<TState, TAction> _plant;
    private readonly PathSchedule<TState, TAction>[] _schedules;
    private readonly ScheduleMove[] _mends;
    private readonly int _patience;

    /// <param name="plant">The plant.</param>
    /// <param name="paths">Where the courses of the signal are written before each search.</param>
    /// <param name="horizon">The steps to look ahead.</param>
    /// <param name="patience">
    /// The calls with no gain after which random moves on a path end. With 0 there are none.
    /// </param>
    public PathSearch(Imagination<TState, TAction> plant, double[][] paths, int horizon, int patience)
    {
        var weights = IActionPrices.Weights(horizon);
        _plant = plant;
        _schedules = [.. paths.Select(path => new PathSchedule<TState, TAction>(plant, path, weights))];
        _mends = patience > 0 ? AllMoves : NearMoves;
        _patience = patience;
        Horizon = horizon;
    }

    public int Horizon { get; }

    public int Best { get; private set; }

    /// <summary>The size of a step's cost, as a mean over the paths and the horizon.</summary>
    public double CostOfStep => 2 * Math.Abs(CostOf(Best)) / (Horizon + 1);

    public double CostOf(int place)
    {
        var cost = RegretOf(place);
        foreach (var schedule in _schedules)
        {
            cost += schedule.Cost;
        }

        return cost / _schedules.Length;
    }

    /// <param name="state">Where the plant is.</param>
    /// <param name="step">The step, which seeds the random moves.</param>
    public void Solve(TState state, long step)
    {
        foreach (var schedule in _schedules)
        {
            schedule.Begin(state);
        }

        // Half of the calls are kept for the choice between the paths' first actions.
        var callsPerPath = (_plant.LastCall - _plant.Calls) / (2 * _schedules.Length);
        Span<int> firstPlaces = stackalloc int[_schedules.Length];
        for (var path = 0; path < _schedules.Length; path++)
        {
            var schedule = _schedules[path];
            var lastCall = _plant.Calls + callsPerPath;
            Climb(schedule, ahead: Horizon - 1);
            Climb(schedule, ahead: 0);
            Wander(schedule, SeededRandom.Stream((ulong)path + 1, step), lastCall);
            firstPlaces[path] = schedule.Places[0];
        }

        firstPlaces.Sort();
        Best = LeastRegretted(firstPlaces);
    }

    public void Save(BinaryWriter writer)
    {
        foreach (var place in _schedules.SelectMany(schedule => schedule.Places))
        {
            writer.Write7BitEncodedInt(place);
        }
    }

    public void Load(BinaryReader reader)
    {
        foreach (var schedule in _schedules)
        {
            foreach (ref var place in schedule.Places.AsSpan())
            {
                place = reader.Read7BitEncodedInt();
            }
        }
    }

    // In strides that double while they gain, so that a long list of actions is crossed in few.
    private static void Climb(PathSchedule<TState, TAction> schedule, int ahead)
    {
        var placeBefore = schedule.Places[ahead];
        for (var direction = 1; direction >= -1 && schedule.Places[ahead] == placeBefore; direction -= 2)
        {
            for (var stride = 1; stride > 0; )
            {
                stride = schedule.TryImprove(ahead, Step, direction * stride) ? 2 * stride : stride / 2;
            }
        }
    }

    // Near steps and small moves are drawn most often, and a gain near the start earns the most patience.
    private void Wander(PathSchedule<TState, TAction> schedule, ulong stream, long lastCall)
    {
        var patientUntil = _plant.Calls + _patience;
        var lastDraw = DrawsPerMove * (lastCall - _plant.Calls);
        for (var draw = 0L; _plant.Calls < Math.Min(patientUntil, lastCall) && draw < lastDraw; draw += DrawsPerMove)
        {
            var ahead = (int)Math.Pow(Horizon + 1, SeededRandom.Uniform(stream, draw)) - 1;
            var move = AllMoves[(int)(SeededRandom.Uniform(stream, draw + 1) * AllMoves.Length)];
            var size = (int)Math.Pow(schedule.ChoicesAt(ahead), SeededRandom.Uniform(stream, draw + 2));
            if (schedule.TryImprove(ahead, move, SeededRandom.Uniform(stream, draw + 3) < 0.5 ? size : -size))
            {
                patientUntil = Math.Max(patientUntil, _plant.Calls + (_patience / (1 + ahead)));
            }
        }
    }

    // From the paths' middle choice, downhill. Their quartiles are tried too, in case a fixed cost parts them.
    private int LeastRegretted(ReadOnlySpan<int> firstPlaces)
    {
        var middle = firstPlaces[firstPlaces.Length / 2];
        var least = (Regret: RegretOf(middle), Place: middle);
        foreach (
            var quartile in (ReadOnlySpan<int>)
                [firstPlaces[firstPlaces.Length / 4], firstPlaces[^(firstPlaces.Length / 4)]]
        )
        {
            if (Math.Abs(quartile - middle) > 1)
            {
                TryPlace(quartile, ref least);
            }
        }

        var start = least.Place;
        for (var direction = 1; direction >= -1 && least.Place == start; direction -= 2)
        {
            for (var stride = 1; stride > 0; )
            {
                var isFirstGain = least.Place == start;
                stride = TryPlace(least.Place + (direction * stride), ref least)
                    ? stride * (isFirstGain ? 1 : 2)
                    : stride / 2;
            }
        }

        return least.Place;
    }

    private bool TryPlace(int place, ref (double Regret, int Place) least)
    {
        var regret =
            place >= 0 && place < _schedules[0].ChoicesAt(ahead: 0) ? RegretOf(place) : double.PositiveInfinity;
        var isLess = regret < least.Regret;
        least = isLess ? (regret, place) : least;
        return isLess;
    }

    private double RegretOf(int place)
    {
        var regret = 0.0;
        foreach (var schedule in _schedules)
        {
            regret += schedule.RegretOf(place, _mends);
        }

        return regret;
    }
}
