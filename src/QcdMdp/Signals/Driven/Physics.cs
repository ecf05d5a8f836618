using System.Globalization;

namespace QcdMdp.Driven;

/// <summary>The user's two functions, behind checks that name the state, the action and the signal at fault.</summary>
/// <remarks>It remembers the call in progress, so an instance belongs to one controller.</remarks>
internal sealed class Physics<TState, TAction>(
    Func<TState, IEnumerable<TAction>> actions,
    Func<TState, TAction, double, (TState Next, double Cost)> step
)
{
    /// <summary>A longer list, which may be endless, is refused.</summary>
    public const int MostActions = 10_000;

    private readonly List<TAction> _listed = [];

    /// <summary>The calls of the step function so far.</summary>
    public long Calls { get; private set; }

    /// <summary>The count of <see cref="Calls"/> that the present decision must not pass.</summary>
    public long LastCall { get; set; } = long.MaxValue;

    /// <summary>Valid until the next call.</summary>
    /// <exception cref="PlantFault">The function fails.</exception>
    public IList<TAction> ActionsIn(TState state)
    {
        IList<TAction> list;
        try
        {
            var given = actions(state);
            list = given as IList<TAction> ?? Listed(given);
        }
        catch (Exception e)
        {
            throw new PlantFault(
                $"actions threw {Described(e)} in state {Described(state)}. Give a list for every state.",
                e
            );
        }

        return list.Count <= MostActions
            ? list
            : throw new PlantFault(
                Invariant($"actions gives more than {MostActions} in state {Described(state)}. Give coarser ones.")
            );
    }

    /// <exception cref="PlantFault">The function fails.</exception>
    public (TState Next, double Cost) Step(TState state, TAction action, double signal)
    {
        Calls++;
        (TState Next, double Cost) outcome;
        try
        {
            outcome = step(state, action, signal);
        }
        catch (Exception e)
        {
            throw Fault($"threw {Described(e)}", state, action, signal, e);
        }

        return outcome.Cost > double.NegativeInfinity
            ? (outcome.Next, double.MinNative(outcome.Cost, LookAheadTuning.Ruin))
            : throw BadCost(outcome.Cost, state, action, signal);
    }

    public static string Described(object? value) =>
        MessageText.Quote(
            value is Exception e
                ? $"{e.GetType().Name}: {e.Message}"
                : Convert.ToString(value, CultureInfo.InvariantCulture)
        );

    private static PlantFault BadCost(double cost, TState state, TAction action, double signal) =>
        Fault(Invariant($"gave a cost of {cost}"), state, action, signal, cause: null);

    private static PlantFault Fault(string what, TState state, TAction action, double signal, Exception? cause) =>
        new(
            Invariant(
                $"step {what} for state {Described(state)}, action {Described(action)} and signal {signal:G6}. "
                    + $"Give a cost for every such case, which is infinity for one that must not happen."
            ),
            cause
        );

    private List<TAction> Listed(IEnumerable<TAction> given)
    {
        _listed.Clear();
        foreach (var action in given)
        {
            _listed.Add(action);
            if (_listed.Count > MostActions)
            {
                break;
            }
        }

        return _listed;
    }
}
