namespace QcdMdp;

/// <summary>
/// Finds the least whole number that is enough, where every larger one is too. It moves out from a guess in steps that
/// double, and then bisects. The caller runs the loop, so that no delegate is allocated.
/// </summary>
/// <param name="least">The least that may be tried.</param>
/// <param name="most">The result if nothing smaller is enough.</param>
/// <param name="guess">Where to start.</param>
internal struct WholeNumberSearch(double least, double most, double guess)
{
    private double _tooSmall = least - 1;
    private double _next = Math.Max(least, Math.Min(guess, most - 1));
    private double _stride = 1;

    public double Result { get; private set; } = most;

    /// <summary>Gives the number to try, or false once the result is known.</summary>
    public bool TryNext(out double number)
    {
        if (!(_next > _tooSmall && _next < Result))
        {
            _next = Math.Floor((_tooSmall + Result) / 2);
        }

        number = _next;
        return Result - _tooSmall > 1;
    }

    public void Report(bool isEnough)
    {
        (_tooSmall, Result) = isEnough ? (_tooSmall, _next) : (_next, Result);
        _next += isEnough ? -_stride : _stride;
        _stride *= 2;
    }
}
