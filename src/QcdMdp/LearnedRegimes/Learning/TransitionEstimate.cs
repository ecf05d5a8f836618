using static QcdMdp.Learning.LearningTuning.Transitions;

namespace QcdMdp.Learning;

/// <summary>
/// The transitions of the regime in force, from what was seen since it began. An <em>explanation</em> is one of the
/// <see cref="RowGuesses"/> and a trust: the visits that it counts as beside a row's own. Explanations are averaged by
/// how well each has predicted, either for all actions together or for each action by itself.
/// </summary>
internal sealed class TransitionEstimate(LearningPlan plan, RegimeMemory memory)
{
    private static readonly int Explanations = RowGuesses.Count * Trusts.Length;

    private readonly RowGuesses _guesses = new(plan, memory);

    // By action, then explanation, which is guess × trusts + trust.
    private readonly double[] _logLikelihoods = new double[plan.Actions * Explanations];
    private readonly double[] _weights = new double[plan.Actions * Explanations];
    private double _logLikelihoodOfAll;

    public void Clear()
    {
        _guesses.Clear();
        Array.Clear(_logLikelihoods);
    }

    /// <summary>Takes a transition, if it is in reach. Call <see cref="Weigh"/> before the next estimate.</summary>
    public void Observe(int row, int next)
    {
        var place = plan.Reach.PlaceOf(row, next);
        if (place < 0)
        {
            return;
        }

        Span<double> chances = stackalloc double[plan.Reach.NextStates(row).Length];
        var counts = _guesses.CountsOf(row);
        var visits = Sums.Of(counts);
        var ofAction = _logLikelihoods.AsSpan(row % plan.Actions * Explanations, Explanations);
        for (var guess = 0; guess < RowGuesses.Count; guess++)
        {
            if (_guesses.Prior(guess) == 0)
            {
                continue;
            }

            _guesses.Write(guess, row, chances);
            for (var trust = 0; trust < Trusts.Length; trust++)
            {
                var chance = ((Trusts[trust] * chances[place]) + counts[place]) / (Trusts[trust] + visits);
                ofAction[(guess * Trusts.Length) + trust] += Math.Log(chance + (Surprise / chances.Length));
            }
        }

        _guesses.Observe(row, next);
    }

    /// <summary>Takes a transition out of the counts. The weights stay.</summary>
    public void Uncount(int row, int next) => _guesses.Tally(row, next, times: -1);

    /// <summary>Works out the weight of each explanation for each action.</summary>
    public void Weigh()
    {
        Span<double> shared = stackalloc double[Explanations];
        WriteLogPriors(shared);
        var logOfSeparate = Math.Log(1 - SharedByActions);
        for (var action = 0; action < plan.Actions; action++)
        {
            var own = WeightsOf(action);
            WriteLogPriors(own);
            for (var explanation = 0; explanation < Explanations; explanation++)
            {
                var logLikelihood = _logLikelihoods[(action * Explanations) + explanation];
                own[explanation] += logLikelihood;
                shared[explanation] += logLikelihood;
            }

            logOfSeparate += Sums.ToShares(own);
        }

        var logOfShared = Math.Log(SharedByActions) + Sums.ToShares(shared);
        Span<double> sharedOrNot = [logOfShared, logOfSeparate];
        _logLikelihoodOfAll = Sums.ToShares(sharedOrNot);
        for (var place = 0; place < _weights.Length; place++)
        {
            _weights[place] += sharedOrNot[0] * (shared[place % Explanations] - _weights[place]);
        }
    }

    /// <summary>How much better a remembered regime explains the transitions than the average does, in nats.</summary>
    public double LogFactorFor(int slot)
    {
        Span<double> byTrust = stackalloc double[FirmTrusts];
        for (var trust = 0; trust < FirmTrusts; trust++)
        {
            byTrust[trust] = -Math.Log(FirmTrusts);
            for (var action = 0; action < plan.Actions; action++)
            {
                byTrust[trust] += _logLikelihoods[(action * Explanations) + (slot * Trusts.Length) + trust];
            }
        }

        return Sums.ToShares(byTrust) - _logLikelihoodOfAll;
    }

    /// <summary>Writes the chance of each next state that is in reach.</summary>
    /// <param name="row">The row.</param>
    /// <param name="chances">Receives the chances.</param>
    /// <param name="byState">A figure for each state.</param>
    /// <returns>
    /// The mean of that figure for the next state, and the variance of that mean over what is not known.
    /// </returns>
    public (double Mean, double Variance) Estimate(int row, Span<double> chances, ReadOnlySpan<double> byState)
    {
        Span<double> guessed = stackalloc double[chances.Length];
        Span<double> values = stackalloc double[chances.Length];
        var nextStates = plan.Reach.NextStates(row);
        for (var place = 0; place < values.Length; place++)
        {
            values[place] = byState[nextStates[place]];
        }

        var counts = _guesses.CountsOf(row);
        var visits = Sums.Of(counts);
        var weights = WeightsOf(row % plan.Actions);

        // Figures are taken about the state's own, so that squaring them loses no digits.
        var centre = byState[row / plan.Actions];
        var seenSum = 0.0;
        for (var next = 0; next < counts.Length; next++)
        {
            seenSum += counts[next] * (values[next] - centre);
        }

        chances.Clear();
        var total = 0.0;
        var ofCounts = 0.0;
        var looseness = 0.0;
        var sumOfSquaredMeans = 0.0;
        for (var guess = 0; guess < RowGuesses.Count; guess++)
        {
            var byTrust = weights.Slice(guess * Trusts.Length, Trusts.Length);
            if (Sums.Of(byTrust) < NegligibleWeight)
            {
                continue;
            }

            _guesses.Write(guess, row, guessed);
            var guessedMean = Sums.OfProducts(guessed, values) - centre;
            var ofGuess = 0.0;
            for (var trust = 0; trust < byTrust.Length; trust++)
            {
                var allVisits = Trusts[trust] + visits;
                var meanIfSo = ((Trusts[trust] * guessedMean) + seenSum) / allVisits;
                total += byTrust[trust];
                ofGuess += byTrust[trust] * Trusts[trust] / allVisits;
                ofCounts += byTrust[trust] / allVisits;
                looseness += byTrust[trust] / (allVisits + 1);
                sumOfSquaredMeans += byTrust[trust] * meanIfSo * meanIfSo;
            }

            for (var next = 0; next < chances.Length; next++)
            {
                chances[next] += ofGuess * guessed[next];
            }
        }

        var mean = 0.0;
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = (chances[next] + (ofCounts * counts[next])) / total;
            mean += chances[next] * (values[next] - centre);
        }

        // The variance of a Dirichlet's mean, and that between the explanations.
        var within = HopefulVariance(chances, values, centre + mean) * looseness / total;
        var between = (sumOfSquaredMeans / total) - (mean * mean);
        return (centre + mean, Math.Max(0, within + between));
    }

    public void Save(BinaryWriter writer)
    {
        _guesses.Save(writer);
        writer.WriteAll(_logLikelihoods);
    }

    public void Load(BinaryReader reader, bool isFirstLayout)
    {
        _guesses.Load(reader, isFirstLayout);

        // The first layout lacks the last guesses, which then start as far behind as the worst.
        var stored = isFirstLayout ? RowGuesses.FirstCount * Trusts.Length : Explanations;
        foreach (var (action, ofAction) in reader.ReadAll(new double[plan.Actions * stored]).Chunk(stored).Index())
        {
            _logLikelihoods.AsSpan(action * Explanations, Explanations).Fill(ofAction.Min());
            ofAction.CopyTo(_logLikelihoods, action * Explanations);
        }

        Weigh();
    }

    // Only outcomes that are better than the mean give hope. The chance of a fall is a risk, and no reason to look.
    private static double HopefulVariance(ReadOnlySpan<double> chances, ReadOnlySpan<double> values, double mean)
    {
        var (ofAll, ofBetter) = (0.0, 0.0);
        for (var next = 0; next < chances.Length; next++)
        {
            var square = chances[next] * (values[next] - mean) * (values[next] - mean);
            ofAll += square;
            ofBetter += values[next] < mean ? square : 0;
        }

        return Math.Min(ofAll, 2 * ofBetter);
    }

    private Span<double> WeightsOf(int action) => _weights.AsSpan(action * Explanations, Explanations);

    private void WriteLogPriors(Span<double> logPriors)
    {
        var total = 0.0;
        for (var guess = 0; guess < RowGuesses.Count; guess++)
        {
            total += _guesses.Prior(guess) * Trusts.Length;
        }

        for (var guess = 0; guess < RowGuesses.Count; guess++)
        {
            logPriors.Slice(guess * Trusts.Length, Trusts.Length).Fill(Math.Log(_guesses.Prior(guess) / total));
        }
    }
}
