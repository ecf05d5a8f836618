namespace QcdMdp.Logs;

/// <summary>
/// Reads a file under each answer to a question, so that only what works is offered. An answer that leads to another
/// question is followed, and so each reading that is offered is whole.
/// </summary>
/// <param name="read">Gives the reading under an answer, and a hash of its figures, or throws.</param>
internal sealed class Trials(Func<Answer, (PossibleReading Reading, int Figures)> read)
{
    /// <summary>The items shown of each reading.</summary>
    public const int LargestShown = 3;

    /// <summary>More could not be compared at a glance.</summary>
    private const int MaxOffered = 9;

    /// <summary>Each may read the whole file.</summary>
    private const int MaxTried = 30;

    private readonly OrderedDictionary<int, PossibleReading> _sound = [];
    private readonly List<string> _causes = [];

    // Every answer to the first question gets the likeliest answers to the others, before any gets less likely ones.
    private readonly PriorityQueue<Answer, (int Detours, int First)> _waiting = new();
    private string? _firstFailure;
    private int _succeeded;
    private bool _mayAllBeWrong;

    /// <returns>The reading, if several answers are sound and all give the same figures.</returns>
    /// <exception cref="LogException">The question, with its readings.</exception>
    public PossibleReading Settle(LogException question)
    {
        Follow(question, soFar: null, place: default);
        for (
            var tried = 0;
            tried < MaxTried && _sound.Count < MaxOffered && _waiting.TryDequeue(out var answer, out var place);
            tried++
        )
        {
            Try(answer, place);
        }

        _mayAllBeWrong |= _waiting.Count > 0;
        var cause = string.Join('\n', _causes);
        if (_sound.Count == 0)
        {
            throw new LogException(_firstFailure is null ? cause : $"{cause} No reading is sound. {_firstFailure}");
        }

        var allAgree = _sound.Count == 1 && _succeeded > 1 && !_mayAllBeWrong;
        return allAgree ? _sound.GetAt(0).Value : throw LogException.Offer(cause, [.. _sound.Values], _mayAllBeWrong);
    }

    private void Follow(LogException question, Answer? soFar, (int Detours, int First) place)
    {
        _mayAllBeWrong |= question.MayAllBeWrong;

        // The other answers mostly lead to the same further questions as the first.
        if (_sound.Count == 0 && !_causes.Contains(question.Cause))
        {
            _causes.Add(question.Cause);
        }

        foreach (var (index, answer) in question.Answers.Index())
        {
            _waiting.Enqueue(
                Answer.All(soFar, answer),
                soFar is null ? (0, index) : (place.Detours + index, place.First)
            );
        }
    }

    private void Try(Answer answer, (int Detours, int First) place)
    {
        try
        {
            var (reading, figures) = read(answer);
            _sound.TryAdd(figures, reading);
            _succeeded++;
        }
        catch (LogException question) when (question.Answers.Count > 0)
        {
            Follow(question, answer, place);
        }
        catch (LogException failure)
        {
            _firstFailure ??= $"With {answer.Flags}: {failure.Message}";
        }
    }
}
