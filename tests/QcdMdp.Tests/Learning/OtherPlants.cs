namespace QcdMdp.Tests.Learning;

/// <summary>
/// Plants with two regimes. The first five had a part in choosing the controller's constants, and the rest had none.
/// </summary>
internal static class OtherPlants
{
    public static readonly Dictionary<string, Plant> ByName = new()
    {
        // Run, service or replace. Wear speeds up, and comes to skip a grade.
        ["machine"] = Plant.Of(
            regimes: 2,
            states: 8,
            actions: 3,
            (regime, wear, action) =>
                action switch
                {
                    0 => regime == 0 ? [(wear, 0.9), (wear + 1, 0.1)] : [(wear, 0.4), (wear + 1, 0.4), (wear + 2, 0.2)],
                    1 => regime == 0
                        ? [(wear - 1, 0.9), (wear, 0.1)]
                        : [(wear - 1, 0.15), (wear, 0.55), (wear + 1, 0.3)],
                    _ => [(0, 1)],
                },
            (wear, action) => (0.8 * wear) + new[] { 0, 1.5, 9 }[action]
        ),

        // Three routes drain a backlog. The one that was best clogs.
        ["routes"] = Plant.Of(
            regimes: 2,
            states: 12,
            actions: 3,
            (regime, backlog, route) =>
            {
                var served = (regime == 0 ? new[] { 0.7, 0.6, 0.75 } : [0.25, 0.6, 0.75])[route];
                return
                [
                    (backlog + 1, 0.4 * (1 - served)),
                    (backlog - 1, 0.6 * served),
                    (backlog, 0.6 - (0.2 * served)),
                ];
            },
            (backlog, route) => (0.5 * backlog) + new[] { 0.2, 1.0, 2.5 }[route] + (route == 2 ? 0 : backlog * 0.05)
        ),

        // Release 0, 1, 2 or 3 units from a reservoir that should stay half full. The rains come.
        ["reservoir"] = Plant.Of(
            regimes: 2,
            states: 11,
            actions: 4,
            (regime, level, released) =>
                (regime == 0 ? new[] { 0.55, 0.35, 0.1, 0 } : [0.05, 0.2, 0.4, 0.35]).Select(
                    (chance, rain) => (level + rain - released, chance)
                ),
            (level, released) => (0.3 * (level - 5) * (level - 5)) + (0.4 * released)
        ),

        // Every row is drawn afresh.
        ["shuffled"] = Plant.Of(
            regimes: 2,
            states: 7,
            actions: 3,
            (regime, state, action) => RandomRow(seed: (100 * regime) + (3 * state) + action, states: 7),
            (state, action) => state + (0.3 * ((state + action) % 3))
        ),

        // Only the rows of every other state are.
        ["half shuffled"] = Plant.Of(
            regimes: 2,
            states: 8,
            actions: 2,
            (regime, state, action) =>
                RandomRow(seed: 500 + (100 * regime * (state % 2)) + (2 * state) + action, states: 8),
            (state, action) => state + (0.2 * action)
        ),

        // A shelf of up to 9 with an order of 0, 2 or 4. Demand trebles.
        ["shelf"] = Plant.Of(
            regimes: 2,
            states: 10,
            actions: 3,
            (regime, stock, order) =>
                (regime == 0 ? new[] { 0.4, 0.35, 0.2, 0.04, 0.01 } : [0.05, 0.1, 0.25, 0.3, 0.3]).Select(
                    (chance, demand) => (stock + (2 * order) - demand, chance)
                ),
            (stock, order) => (stock == 0 ? 12 : 0.4 * stock) + (0.5 * order)
        ),

        // A room at 0 to 14 should stay at 7. Cool, idle or heat. Winter comes, and the draught pulls it down.
        ["room"] = Plant.Of(
            regimes: 2,
            states: 15,
            actions: 3,
            (regime, warmth, setting) =>
                (regime == 0 ? new[] { 0.15, 0.4, 0.45 } : [0.7, 0.25, 0.05]).Select(
                    (chance, weather) => (warmth + setting + weather - 2, chance)
                ),
            (warmth, setting) => Math.Abs(warmth - 7) + (setting == 1 ? 0 : 0.6)
        ),

        // Two of four treatments swap their effects.
        ["swapped"] = Plant.Of(
            regimes: 2,
            states: 5,
            actions: 4,
            (regime, state, action) =>
                RandomRow(seed: 900 + (4 * state) + (regime == 1 && action < 2 ? 1 - action : action), states: 5),
            (state, _) => state * state / 2.0
        ),

        // Every row of a larger plant is drawn afresh.
        ["wide"] = Plant.Of(
            regimes: 2,
            states: 12,
            actions: 2,
            (regime, state, action) => RandomRow(seed: 1300 + (100 * regime) + (2 * state) + action, states: 12),
            (state, action) => (state % 5) + (0.1 * action)
        ),
    };

    private static (int, double)[] RandomRow(int seed, int states)
    {
        // Neighbouring seeds start alike, so they are spread out.
        var random = new Random(unchecked(seed * seed * 7919) ^ seed);
        return Plant.Table(states, next => (next, Math.Pow(random.NextDouble(), 4)));
    }
}
