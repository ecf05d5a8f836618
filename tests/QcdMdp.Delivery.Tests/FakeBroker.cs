using QcdMdp.Nats;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>
/// A broker that refuses messages, loses them, drops their confirmations, and lets them land late and in any order.
/// </summary>
internal sealed class FakeBroker(Mischief mischief, BrokerHabits habits) : IJetStream
{
    public static readonly NatsNames Names = new("qcdmdp");

    // Sent by a worker that has since given up on them, crashed or been replaced.
    private readonly List<Publication> _onTheWay = [];

    private enum Fate
    {
        Confirmed,
        Refused,
        AskedToSlowDown,
        Lost,
        StoredInSilence,
        Delayed,
    }

    /// <summary>What a ping finds. If this is null, the last worker has crashed or is frozen.</summary>
    public Presence? Rival { get; set; }

    /// <summary>The ids of messages that are refused the first time they come.</summary>
    public HashSet<string> RefusedOnce { get; } = [];

    public FakeStream Records { get; } = new(remembersIds: false);

    public FakeStream Decisions { get; } = new(habits.RemembersIds);

    public FakeStream DeadLetters { get; } = new(habits.RemembersIds);

    public Task<StreamFacts> DescribeAsync(string stream, CancellationToken cancellationToken) =>
        AnswerAsync(() =>
        {
            var last = Named(stream).History.Count;
            return new StreamFacts
            {
                FirstSequence = Named(stream).HeldSequences.FirstOrDefault(last + 1),
                LastSequence = last,
                MaxMessageBytes = habits.MaxMessageBytes,
                IsReplicated = habits.IsReplicated,
                IsEmptiedByReading = habits.IsConsumed,
            };
        });

    public Task<StoredEntry> GetAsync(string stream, long sequence, CancellationToken cancellationToken) =>
        AnswerAsync(() => Named(stream).Get(sequence));

    public Task<StoredEntry> GetLastAsync(string stream, string subject, CancellationToken cancellationToken) =>
        AnswerAsync(() => Named(stream).Get(Named(stream).LastSequenceOf(subject)));

    public Task<Presence> PingAsync(string subject, CancellationToken cancellationToken) =>
        AnswerAsync(() => Rival ?? (mischief.CoinToss() ? Presence.Gone : Presence.Silent));

    /// <summary>Sends on after a failure, as a client does with the messages that it already has in flight.</summary>
    public Task<Receipts> PublishAsync(
        IReadOnlyList<Publication> publications,
        int mostInFlight,
        CancellationToken cancellationToken
    )
    {
        var receipts = new Receipts(publications.Count);
        foreach (var (index, publication) in publications.Index())
        {
            LetTimePass();
            var fate = mischief.Strikes() ? (Fate)mischief.Random.Next(1, (int)Fate.Delayed + 1) : Fate.Confirmed;
            fate = RefusedOnce.Remove(publication.Id) ? Fate.Refused : fate;
            var sequence = Receive(Copy(publication), fate);
            if (!publication.WantsReceipt)
            {
                continue;
            }

            if (sequence > 0)
            {
                receipts.Confirm(index, sequence);
            }
            else
            {
                receipts.Failure ??=
                    fate == Fate.AskedToSlowDown ? TryAgainException.SlowDown() : new TryAgainException($"{fate}");
            }
        }

        LetTimePass();
        return Task.FromResult(receipts);
    }

    public void LandAllThatIsOnTheWay()
    {
        _onTheWay.ForEach(message => Taking(message).Store(message));
        _onTheWay.Clear();
    }

    // The worker reuses the memory of a body.
    private static Publication Copy(Publication message) =>
        new(message.Subject, message.Body.ToArray())
        {
            Id = message.Id,
            MoreHeaders = message.MoreHeaders,
            WantsReceipt = message.WantsReceipt,
            AfterId = message.AfterId,
            AfterSequence = message.AfterSequence,
            AfterSubjectSequence = message.AfterSubjectSequence,
        };

    // Returns the sequence number that the sender is told, or 0.
    private long Receive(Publication message, Fate fate)
    {
        if (fate == Fate.Delayed && habits.DeliversLate)
        {
            _onTheWay.Add(message);
        }

        var sequence = fate is Fate.Confirmed or Fate.StoredInSilence ? Taking(message).Store(message) : 0;
        return fate == Fate.Confirmed ? sequence : 0;
    }

    private Task<T> AnswerAsync<T>(Func<T> question)
    {
        LetTimePass();
        var answer = question();
        LetTimePass();
        return mischief.Strikes() ? throw new TryAgainException("no answer") : Task.FromResult(answer);
    }

    private void LetTimePass()
    {
        mischief.MayCrash();
        var random = mischief.Random;
        if (_onTheWay.Count > 0 && random.Next(8) == 0)
        {
            var late = _onTheWay[random.Next(_onTheWay.Count)];
            _onTheWay.Remove(late);
            Taking(late).Store(late);
        }

        // Consumers of a work queue acknowledge in any order.
        if (habits.IsConsumed && Decisions.History.Count > 0)
        {
            Decisions.Remove(Decisions.History.Count - random.Next(Math.Min(Decisions.History.Count, 4)));
        }

        if (habits.HasOtherWriters && random.Next(8) == 0)
        {
            Decisions.Store(new Publication(Names.Decisions + Schedule.StrangersKey, default));
        }
    }

    private FakeStream Named(string stream)
    {
        if (stream == Names.StateStream)
        {
            return Records;
        }

        return stream == Names.DecisionStream ? Decisions : DeadLetters;
    }

    private FakeStream Taking(Publication message)
    {
        if (message.Subject.StartsWith(Names.State, StringComparison.Ordinal))
        {
            return Records;
        }

        return message.Subject.StartsWith(Names.Decisions, StringComparison.Ordinal) ? Decisions : DeadLetters;
    }
}
