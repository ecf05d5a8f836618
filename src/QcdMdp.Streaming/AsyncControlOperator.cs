using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>The <see cref="ControlOperator"/> for streams that are pulled.</summary>
/// <remarks>
/// The next observation is read only when the next result is asked for, so a slow consumer slows the source. Cancel
/// with <c>WithCancellation</c>, and the token reaches the source too.
/// </remarks>
/// <example><code>
/// await foreach (var decision in channel.Reader.ReadAllAsync().Control(plan).WithCancellation(stop))
/// {
///     await PlaceOrderAsync(decision);
/// }
/// </code></example>
#pragma warning disable RS0026 // These overloads differ in their required parameters, so no call is ambiguous.
public static class AsyncControlOperator
{
    /// <summary>
    /// Answers each observation with a decision. Each enumeration has its own controller for each key.
    /// </summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IAsyncEnumerable<Decision> Control(
        this IAsyncEnumerable<Observation> observations,
        Plan plan,
        ControlOptions? options = null
    ) => Decisions(observations, ControlRun.Starter(observations, plan, options));

    /// <summary>The same on controllers that you hold. One source can be enumerated through them only once.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IAsyncEnumerable<Decision> Control(
        this IAsyncEnumerable<Observation> observations,
        ControllerSet controllers,
        ControlOptions? options = null
    ) => Decisions(observations, ControlRun.Starter(observations, controllers, options));

    /// <summary>
    /// Carries records of your own through: each comes back with its decision, or the reason for none.
    /// </summary>
    /// <param name="records">Anything from which an observation can be made.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="toObservation">Makes a record's observation. If it throws, that record is rejected.</param>
    /// <param name="options">Where notices also go, and when a key counts as silent.</param>
    public static IAsyncEnumerable<ControlResult<T>> Control<T>(
        this IAsyncEnumerable<T> records,
        Plan plan,
        Func<T, Observation> toObservation,
        ControlOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(toObservation);
        return Results(records, toObservation, ControlRun.Starter(records, plan, options));
    }

    /// <summary>The same on controllers that you hold. One source can be enumerated through them only once.</summary>
    /// <param name="records">Anything from which an observation can be made.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="toObservation">Makes a record's observation. If it throws, that record is rejected.</param>
    /// <param name="options">Where notices also go, and when a key counts as silent.</param>
    public static IAsyncEnumerable<ControlResult<T>> Control<T>(
        this IAsyncEnumerable<T> records,
        ControllerSet controllers,
        Func<T, Observation> toObservation,
        ControlOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(toObservation);
        return Results(records, toObservation, ControlRun.Starter(records, controllers, options));
    }

    private static IAsyncEnumerable<Decision> Decisions(
        IAsyncEnumerable<Observation> observations,
        Func<ControlRun> start
    ) =>
        Results(observations, observation => observation, start)
            .Where(result => result.Decision.HasValue)
            .Select(result => result.Decision.GetValueOrDefault());

    private static async IAsyncEnumerable<ControlResult<T>> Results<T>(
        IAsyncEnumerable<T> records,
        Func<T, Observation> toObservation,
        Func<ControlRun> start,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var run = start();
        try
        {
            await foreach (var record in records.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                yield return run.Receive(record, toObservation);

                // After the result, not before it: a record that has been taken from the source is never dropped.
                cancellationToken.ThrowIfCancellationRequested();
            }

            if (run.FaultAtEnd() is { } fault)
            {
                throw fault;
            }
        }
        finally
        {
            run.End();
        }
    }
}
#pragma warning restore RS0026
