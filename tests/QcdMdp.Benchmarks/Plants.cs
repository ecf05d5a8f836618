using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp.Benchmarks;

/// <summary>General MDPs of any size.</summary>
internal static class Plants
{
    /// <summary>A queue with three speeds of service, whose arrivals the adaptive controller must learn.</summary>
    public static Scenario LearnedQueue(int lengths) =>
        new()
        {
            Regimes = [Queue("calm", lengths, 0.2), Queue("rush", lengths, 0.75), Queue("busy", lengths, 0.45)],
            Controller = new() { Type = ControllerType.Adaptive },
        };

    /// <summary>
    /// A robot that crosses a square floor, which may turn slippery. At the far corner it starts again.
    /// </summary>
    public static Scenario Grid(int side) =>
        new() { ChangeProbability = 0.01, Regimes = [Floor("dry", side, slip: 0.05), Floor("wet", side, slip: 0.4)] };

    private static Regime Queue(string name, int lengths, double arrival)
    {
        IEnumerable<(int, double)> Outcomes(int length, int speed)
        {
            var service = 0.3 * (1 + speed);
            var (up, down) = (arrival * (1 - service), service * (1 - arrival));
            return [(Math.Min(length + 1, lengths - 1), up), (Math.Max(length - 1, 0), down), (length, 1 - up - down)];
        }

        return new(
            name,
            new FiniteMdp(Names(lengths), Names(3), Outcomes, (length, speed) => length + (3.0 * speed * speed))
        );
    }

    private static Regime Floor(string name, int side, double slip)
    {
        (int X, int Y)[] moves = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        var goal = (side * side) - 1;
        int Moved(int cell, (int X, int Y) move) =>
            (Math.Clamp((cell / side) + move.Y, 0, side - 1) * side) + Math.Clamp((cell % side) + move.X, 0, side - 1);
        IEnumerable<(int, double)> Outcomes(int cell, int action) =>
            cell == goal
                ? [(0, 1.0)]
                :
                [
                    (Moved(cell, moves[action]), 1 - slip),
                    .. moves.Select(move => (Moved(cell, move), slip / moves.Length)),
                ];
        return new(
            name,
            new FiniteMdp(Names(side * side), Names(moves.Length), Outcomes, (cell, _) => cell == goal ? 0 : 1)
        );
    }

    private static string[] Names(int count) => [.. Enumerable.Range(0, count).Select(number => $"{number}")];
}
