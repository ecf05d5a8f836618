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
    private string? _firstFailure;
    private int _tried;
    private int _succeeded;
    private bool _mayAllBeWrong;

    /// <returns>The reading, if several answers are sound and all give the same figures.</returns>
    /// <exception cref="LogException">The question, with its readings.</exception>
    public PossibleReading Settle(LogException question)
    {
        Follow(question, soFar: null);
        var cause = string.Join('\n', _causes);
        if (_sound.Count == 0)
        {
            throw new LogException(_firstFailure is null ? cause : $"{cause} No reading is sound. {_firstFailure}");
        }

        var allAgree = _sound.Count == 1 && _succeeded > 1 && !_mayAllBeWrong;
        return allAgree ? _sound.GetAt(0).Value : throw LogException.Offer(cause, [.. _sound.Values], _mayAllBeWrong);
    }

    private void Follow(LogException question, Answer? soFar)
    {
        _mayAllBeWrong |= question.MayAllBeWrong;

        // The other answers mostly lead to the same further questions as the first.
        if (_sound.Count == 0 && !_causes.Contains(question.Cause))
        {
            _causes.Add(question.Cause);
        }

        foreach (var answer in question.Answers)
        {
            if (_tried >= MaxTried || _sound.Count >= MaxOffered)
            {
                _mayAllBeWrong = true;
                return;
            }

            _tried++;
            Try(Answer.All(soFar, answer));
        }
    }

    private void Try(Answer answer)
    {
        try
        {
            var (reading, figures) = read(answer);
            _sound.TryAdd(figures, reading);
            _succeeded++;
        }
        catch (LogException question) when (question.Answers.Count > 0)
        {
            Follow(question, answer);
        }
        catch (LogException failure)
        {
            _firstFailure ??= $"With {answer.Flags}: {failure.Message}";
        }
    }
}
