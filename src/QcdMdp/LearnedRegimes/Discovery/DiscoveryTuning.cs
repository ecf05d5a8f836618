namespace QcdMdp.Discovery;

/// <summary>The constants of finding regimes in a log. They are working choices unless a reason is given.</summary>
internal static class DiscoveryTuning
{
    /// <summary>The most steps in a log. Each takes some hundred bytes while it is fitted.</summary>
    public const int MaxSteps = 3_000_000;

    /// <summary>The number of regimes is chosen on this many steps. The whole log then refines their tables.</summary>
    public const int SearchSteps = 120_000;

    /// <summary>The fewest transitions, whatever the plant's size.</summary>
    public const int FewestTransitions = 200;

    /// <summary>The fewest periods of sales for each regime.</summary>
    public const int FewestPeriodsPerRegime = 20;

    /// <summary>
    /// A state and action with fewer visits is <em>thin</em>: one lucky outcome could make it look best.
    /// </summary>
    public const int ThinVisits = Models.LogEvidence.ThinVisits;

    /// <summary>With fewer visits than this for each regime, a probability is still unsure by a tenth or so.</summary>
    public const int AmpleVisits = 30;

    /// <summary>The most states, and the most actions, that a log may number.</summary>
    public const int MaxStates = 100_000;
    public const int MaxActions = 1000;

    /// <summary>The share of the log, from its end, that is held out to measure the fit.</summary>
    public const double HeldOutShare = 0.2;

    /// <summary>
    /// The log-likelihood that a parameter must earn. By chance alone one earns a half, and Akaike's criterion asks for
    /// 1. A stricter one misses a regime that lies between two others.
    /// </summary>
    public const double GainPerParameter = 1.25;

    /// <summary>What a second regime must earn besides, since the search can place it anywhere in time.</summary>
    public const double GainToSwitchAtAll = 5;

    /// <summary>What any further regime must earn besides.</summary>
    public const double GainPerRegime = 0.5;

    /// <summary>
    /// A kind of model has a say in the number of regimes if it explains this share of what the best does.
    /// </summary>
    public const double WitnessShare = 0.95;

    /// <summary>The commonest regime comes first, unless its chance at the log's start is below this.</summary>
    public const double UnlikelyStart = 0.03;

    /// <summary>The share of every step that a regime gets when it starts as a blend of the others.</summary>
    public const double BlendShare = 0.25;

    /// <summary>The chance of staying that a new regime starts from: it lasts 50 steps.</summary>
    public const double FirstStaying = 0.98;

    /// <summary>A regime is split by giving stretches of this many steps to either half at random.</summary>
    public const int SplitStretch = 10;

    /// <summary>
    /// The share of a stretch that goes to its half. Below 1, so that neither half lacks any outcome.
    /// </summary>
    public const double SplitShare = 0.9;

    /// <summary>The rounds that each split gets before the best is chosen: enough for its halves to part.</summary>
    public const int TrialRounds = 25;

    /// <summary>The most rounds that the best one gets after that.</summary>
    public const int MaxRounds = 200;

    /// <summary>A round that gains less log-likelihood than this is the last.</summary>
    public const double NegligibleGain = 0.01;

    /// <summary>The visits that a row's average over all regimes counts as, in each regime.</summary>
    public const double PooledVisits = 2;

    /// <summary>The visits that every cell is given, so that none is impossible in a part of the log.</summary>
    public const double LeastVisits = 0.01;

    /// <summary>The switches that are assumed between any two regimes, so that none is ruled out.</summary>
    public const double PriorSwitches = 0.1;

    /// <summary>Moves further than this up or down the list of states count as this far.</summary>
    public const int FarthestMove = 3;

    /// <summary>The standard errors by which a test on rewards must pass: about one chance in 30,000.</summary>
    public const double SureDeviations = 4;

    /// <summary>The least noise of a reward, as a share of its spread about the mean of all regimes.</summary>
    public const double LeastNoiseShare = 0.05;

    /// <summary>Demand whose variance is within this factor of its mean is taken as Poisson.</summary>
    public const double PoissonDispersion = 1.1;

    /// <summary>
    /// With no capacity given, the shelf holds the busiest regime's demand up to this many deviations.
    /// </summary>
    public const double CapacityDeviations = 4;

    /// <summary>Up to this capacity, the optimal controller plans in seconds.</summary>
    public const int LargestOptimalCapacity = 200;

    /// <summary>Up to this many outcomes × regimes, so does that of a general MDP.</summary>
    public const int MostOptimalOutcomes = 200_000;

    /// <summary>The significant digits of a printed figure. Errors of sampling are far larger.</summary>
    public const int Digits = 6;
}
