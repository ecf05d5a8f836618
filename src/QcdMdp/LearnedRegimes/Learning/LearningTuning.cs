namespace QcdMdp.Learning;

/// <summary>
/// The constants of the adaptive controller for a general MDP. Unless a reason is given, they are round numbers that
/// were tried on a queue and on a plant of random rows, and then held on other plants.
/// </summary>
internal static class LearningTuning
{
    /// <summary>
    /// Up to this many states × actions × states, any move can be learned. Saved state depends on it.
    /// </summary>
    public const int MostFullEntries = 30_000;

    /// <summary>The limit on the entries of a <see cref="Reach"/>. A key reserves five tables of that size.</summary>
    public const int MostEntries = 500_000;

    /// <summary>
    /// The states in reach beyond a state's neighbours: on a grid, all within three moves. Saved state depends on it.
    /// </summary>
    public const int FurtherStates = 20;

    /// <summary>The regimes that a key remembers, the first one included.</summary>
    public const int RegimesRemembered = 4;

    /// <summary>For <see cref="DepartureDetector"/>.</summary>
    public static class Departure
    {
        /// <summary>The least mean number of steps to a false alarm, where the scenario sets none.</summary>
        public const double MeanTime = 5000;

        /// <summary>The transitions that are kept, and so how far back a change can be dated.</summary>
        public const int Window = 256;

        /// <summary>
        /// The most that one transition multiplies a ratio by, so that one garbled record proves little.
        /// </summary>
        public const double LargestRatio = 20;

        /// <summary>
        /// A learned regime may not have shown its rare transitions yet, so none counts as rarer than this.
        /// </summary>
        public const double LeastLearnedChance = 0.01;

        /// <summary>How many visits the old row counts as, when a candidate start learns the new one.</summary>
        public const double OldRowVisits = 6;

        // The shares of the prior. They sum to at most 1, on which the bound on false alarms rests.
        public const double FreeRowsShare = 0.25;
        public const double FlatterShare = 0.1;
        public const double ShareOfEachTilt = 0.05;
        public const double ShareOfEachRegime = 0.0875;
        public const double ShareOfEachBet = 0.04;
        public const double ShareOfJump = 0.02;

        /// <summary>
        /// Factors by which a move to a later state may have become likelier, and to an earlier one rarer.
        /// </summary>
        public static readonly double[] Tilts = [0.4, 0.7, 1 / 0.7, 1 / 0.4];
    }

    /// <summary>For <see cref="RewardBets"/>.</summary>
    public static class Bets
    {
        /// <summary>The most that is staked on one standard deviation.</summary>
        public const double LargestStake = 0.5;

        /// <summary>The most that a bet wins or loses, as a share. Below 1, so that no run is wiped out.</summary>
        public const double LargestSwing = 0.95;

        /// <summary>
        /// The most that one wild reward multiplies a ratio by. By default an alarm then takes three.
        /// </summary>
        public const double LargestJump = 200;

        /// <summary>A reward this many deviations from its estimate is wild.</summary>
        public const double WildDeviations = 5;

        /// <summary>
        /// With no <c>rewardNoise</c>, so many rewards must have shown the noise before any is called wild.
        /// </summary>
        public const int RewardsToKnowNoise = 30;

        /// <summary>The visits over which a row's noise is averaged.</summary>
        public const int NoiseMemory = 500;

        /// <summary>
        /// With no <c>rewardNoise</c>, the least noise that is assumed, as a share of the costs' range.
        /// </summary>
        public const double LeastNoise = 0.005;

        /// <summary>
        /// The weight of the newest residual in each bet's mean: one for large shifts, one for small.
        /// </summary>
        public static readonly double[] Gains = [0.25, 0.03];
    }

    /// <summary>For <see cref="TransitionEstimate"/> and <see cref="RowGuesses"/>.</summary>
    public static class Transitions
    {
        /// <summary>
        /// The chance given to a transition of any kind, so that one surprise refutes no explanation.
        /// </summary>
        public const double Surprise = 0.03;

        /// <summary>The prior chance that one explanation holds for all actions.</summary>
        public const double SharedByActions = 0.7;

        /// <summary>The prior visits behind a ratio of seen to expected moves.</summary>
        public const double RatioVisits = 3;

        /// <summary>
        /// The visits that the first regime's row counts as, beside moves pooled over an action's rows.
        /// </summary>
        public const double PooledVisits = 4;

        /// <summary>Where only some rows have changed: the prior chance for each.</summary>
        public const double RowHasChanged = 0.25;

        /// <summary>The prior visits behind the new dynamics of such a row.</summary>
        public const double ChangedRowVisits = 3;

        /// <summary>
        /// The prior visits behind the usual course of a <see cref="Disturbance"/>, and behind all the others.
        /// </summary>
        public const double CourseVisits = 1;

        /// <summary>A guess with less weight than this is skipped.</summary>
        public const double NegligibleWeight = 1e-3;

        /// <summary>Of <see cref="Trusts"/>, how many count as meeting a regime again.</summary>
        public const int FirmTrusts = 2;

        /// <summary>The visits that a guess may count as, beside those seen: from exact to a mere hint.</summary>
        public static readonly double[] Trusts = [2000, 40, 10, 3];
    }

    /// <summary>For <see cref="CostEstimate"/>.</summary>
    public static class Costs
    {
        /// <summary>An observed cost counts as at most this many times the costs' range away from them.</summary>
        public const double WildestCost = 100;

        /// <summary>The visits that a remembered cost may count as: from firm to as good as none.</summary>
        public static readonly double[] Trusts = [1000, 3, 1e-4];
    }

    /// <summary>For <see cref="LearnedRegime"/>.</summary>
    public static class Acting
    {
        /// <summary>The standard deviations by which an action is given the benefit of the doubt.</summary>
        public const double Optimism = 1.25;

        /// <summary>The table entries that a step's share of value iteration visits.</summary>
        public const int EntriesPerStep = 3000;

        /// <summary>
        /// But a sweep over all states takes no more steps than this, or a large plant would act on old values.
        /// </summary>
        public const int MostStepsPerSweep = 5;

        /// <summary>An alarm is followed by the extra value iteration of this many steps.</summary>
        public const int StepsAtAlarm = 30;

        /// <summary>
        /// One step does at most this many of those. With the next, it sets how long the worst step is.
        /// </summary>
        public const int ExtraStepsAtOnce = 2;

        /// <summary>A step that is behind after an alarm does the work of this many usual ones.</summary>
        public const int StepsToCatchUp = 3;

        /// <summary>Counting a transition takes about as long as estimating this many rows.</summary>
        public const int RowsPerCount = 2;

        /// <summary>And so does all that a step does besides value iteration.</summary>
        public const int RowsPerObservation = 8;

        /// <summary>A regime is met again if it explains the data better than the average explanation does.</summary>
        public const double LogFactorToRecognise = 0;

        /// <summary>It stays so until it is about twenty times worse, which keeps its name from flapping.</summary>
        public const double LogFactorToDisown = -3;
    }
}
