namespace QcdMdp.Hosting.State;

/// <summary>Durable state as an operator's tools see it, from outside the worker and while that runs.</summary>
/// <remarks>
/// A member that finds the state missing, damaged or of a newer format throws
/// <see cref="Streaming.StateException"/>, and has changed nothing.
/// </remarks>
public interface IStateArchive
{
    /// <summary>Where the state is, with no secret in it.</summary>
    string Place { get; }

    /// <summary>Reads the state into memory. Each partition is as one commit left it.</summary>
    /// <param name="onlyKey">Given, the other keys are left out.</param>
    /// <param name="cancellationToken">Gives up.</param>
    Task<StateCopy> ReadAsync(string? onlyKey, CancellationToken cancellationToken);

    /// <summary>Makes this the state of a place that has none. It never overwrites any.</summary>
    Task WriteAsync(StateCopy state, CancellationToken cancellationToken);

    /// <summary>Asks the worker to return a key to its start, now or when it next runs.</summary>
    Task RequestResetAsync(string key, CancellationToken cancellationToken);

    /// <summary>True until a worker has carried the request out.</summary>
    Task<bool> IsResetWaitingAsync(string key, CancellationToken cancellationToken);

    /// <summary>Asks the worker for something, now or when it next runs. By default that can only be a reset.</summary>
    Task RequestAsync(StateRequest request, CancellationToken cancellationToken) =>
        request is { Kind: StateRequestKind.Reset, Name: { } key }
            ? RequestResetAsync(key, cancellationToken)
            : throw new NotSupportedException($"{Place} takes no request but a reset.");

    /// <inheritdoc cref="IsResetWaitingAsync"/>
    Task<bool> IsWaitingAsync(StateRequest request, CancellationToken cancellationToken) =>
        IsResetWaitingAsync(request.ToText(), cancellationToken);
}
