namespace QcdMdp.Hosting.Transport;

/// <summary>
/// The messages that got no decision, as a broker keeps them. Register it under the source's name, for <c>redrive</c>.
/// </summary>
public interface IDeadLetters
{
    /// <summary>Goes through those that are there now, from the oldest.</summary>
    /// <param name="sendAgain">
    /// True sends a letter's body to the input again and then removes the letter. False leaves it.
    /// </param>
    /// <param name="cancellationToken">Gives up.</param>
    /// <exception cref="IOException">The broker cannot be used.</exception>
    Task VisitAsync(Func<DeadLetter, bool> sendAgain, CancellationToken cancellationToken);
}
