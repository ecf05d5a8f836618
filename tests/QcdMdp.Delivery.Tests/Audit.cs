using System.Text;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>Compares all that a broker ever took with what a schedule's input called for.</summary>
internal static class Audit
{
    public const string Lost = "lost";
    public const string Repeated = "repeated";
    public const string OutOfOrder = "out of order";
    public const string Wrong = "wrong";

    /// <returns>The first kind of fault found, or null.</returns>
    public static string FindFault(Schedule schedule, FakeBroker broker)
    {
        broker.LandAllThatIsOnTheWay();
        var decisions = broker.Decisions.History.FindAll(message => message.Id is not null);
        var answered = decisions.Concat(broker.DeadLetters.History).Select(IndexOf).ToList();
        if (answered.Distinct().Count() < schedule.Observations.Count)
        {
            return Lost;
        }

        if (answered.Count > schedule.Observations.Count)
        {
            return Repeated;
        }

        var byKey = decisions.GroupBy(message => message.Subject).ToList();
        if (byKey.Any(ofKey => !ofKey.Select(IndexOf).SequenceEqual(ofKey.Select(IndexOf).Order())))
        {
            return OutOfOrder;
        }

        var isOnlyJunkDead = broker.DeadLetters.History.All(letter => schedule.Observations[IndexOf(letter)] is null);
        return isOnlyJunkDead && byKey.All(ofKey => FollowsOn(schedule, ofKey)) ? null : Wrong;
    }

    private static int IndexOf(Publication message) => (int)MessageId.PositionIn(Schedule.Epoch, message.Id) - 1;

    // Each decision must be what one of the plans makes of the state that the published ones before it left.
    private static bool FollowsOn(Schedule schedule, IEnumerable<Publication> ofKey)
    {
        byte[] state = null;
        foreach (var message in ofKey)
        {
            var observation = schedule.Observations[IndexOf(message)].Value;
            var published = ReferenceTrace.Decisions(Encoding.UTF8.GetString(message.Body.Span))[0];
            var controllers = Schedule.Plans.Select(plan =>
                state is null ? plan.CreateController(observation.Key) : plan.RestoreController(observation.Key, state)
            );
            var match = controllers.FirstOrDefault(controller =>
                controller.TryReceive(observation, notices: null, out var decision) && decision == published
            );
            if (match is null)
            {
                return false;
            }

            state = match.Save();
        }

        return true;
    }
}
