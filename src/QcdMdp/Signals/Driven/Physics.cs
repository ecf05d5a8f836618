using System.Globalization;

namespace QcdMdp.Driven;

/// <summary>The user's two functions, behind checks that name the state, the action and the signal at fault.</summary>
/// <remarks>It has a buffer, so an instance belongs to one controller.</remarks>
internal sealed class Physics<TState, TAction>(
    Func<TState, IEnumerable<TAction>> actions,
    Func<TState, TAction, double, (TState Next, double Cost)> step
)
{
    /// <summary>A longer list, which may be endless, is refused.</summary>
    public const int MostActions = 10_000;

    private readonly List<TAction> _listed = [];

    /// <summary>Valid until the next call.</summary>
    /// <exception cref="PlantFault">The function fails.</exception>
    public IList<TAction> ActionsIn(TState state)
    {
        IList<TAction> list;
        int count;
        try
        {
            var given = actions(state);
            list = given as IList<TAction> ?? Listed(given);
            count = list.Count;
        }
        catch (Exception e)
        {
            throw new PlantFault(
                $"actions threw {Described(e)} in state {Described(state)}. Give a list for every state.",
                e
            );
        }

        return count <= MostActions
            ? list
            : throw new PlantFault(
                Invariant($"actions gives more than {MostActions} in state {Described(state)}. Give coarser ones.")
            );
    }

    /// <exception cref="PlantFault">The function fails.</exception>
    public (TState Next, double Cost) Step(TState state, TAction action, double signal) =>
        TryStep(state, action, signal, out var outcome, out var cause)
            ? outcome
            : throw FaultOf(state, action, signal, outcome, cause);

    /// <returns>False if the function throws, or gives NaN for the cost or the next state.</returns>
    public bool TryStep(
        TState state,
        TAction action,
        double signal,
        out (TState Next, double Cost) outcome,
        out Exception? cause
    )
    {
        try
        {
            (outcome, cause) = (step(state, action, signal), null);
        }
        catch (Exception e)
        {
            (outcome, cause) = (default, e);
            return false;
        }

        return outcome.Cost > double.NegativeInfinity && !IsNaN(outcome.Next);
    }

    public static PlantFault FaultOf(
        TState state,
        TAction action,
        double signal,
        (TState Next, double Cost) outcome,
        Exception? cause
    )
    {
        var what =
            cause is not null ? $"threw {Described(cause)}"
            : IsNaN(outcome.Next) ? "gave a next state of NaN"
            : Invariant($"gave a cost of {outcome.Cost}");
        return new(
            Invariant(
                $"step {what} for state {Described(state)}, action {Described(action)} and signal {signal:G6}. "
                    + $"Give a cost for every such case, which is infinity for one that must not happen."
            ),
            cause
        );
    }

    public static bool IsNaN(TState state) => state is double.NaN or float.NaN;

    public static string Described(object? value)
    {
        try
        {
            return MessageText.Quote(
                value is Exception e
                    ? $"{e.GetType().Name}: {e.Message}"
                    : Convert.ToString(value, CultureInfo.InvariantCulture)
            );
        }
        catch (Exception)
        {
            // A record prints its properties, and one of those may be what has just failed.
            return $"of type {value!.GetType().Name}";
        }
    }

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
