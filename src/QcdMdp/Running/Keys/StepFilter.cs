using System.Runtime.CompilerServices;
using QcdMdp.Streaming;

namespace QcdMdp.Keys;

/// <summary>
/// Decides which of a key's observations count. A transition counts once, and never after a later one. A request
/// counts for nothing, so it never uses up a step. A long jump in steps is undone if what follows disowns it.
/// </summary>
internal static class StepFilter
{
    /// <summary>True for the next step of a key about which there is no doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool FollowsOn(Controller controller, in Observation observation) =>
        observation.Step == controller.LastStep + 1
        && observation.State == controller.LastState
        && observation.Key is not null
        && controller is { Stage: KeyStage.HasTransitions, OpenSteps: 0, Jump: null };

    /// <returns>The decision, or one with no key if the observation gets none.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Decision Receive(Controller controller, in Observation observation, IObserver<Notice>? notices)
    {
        var refusal = observation.Key is null
            ? "key is null. Name the plant or item."
            : controller.Refusal(in observation);
        if (refusal is not null)
        {
            notices?.OnNext(KeyNotices.Rejected(in observation, refusal));
            return default;
        }

        if (observation.Retire)
        {
            ControllerCodec.Clear(controller);
            return default;
        }

        if (observation.Reset)
        {
            controller.Jump = null;
        }
        else if (!Admit(controller, in observation, notices))
        {
            return default;
        }

        if (observation is { Action: null, Demand: not null })
        {
            notices?.OnNext(KeyNotices.DemandOnRequest(in observation));
        }

        var impossibility = Apply(controller, in observation, out var decision);
        if (impossibility != Impossibility.None)
        {
            notices?.OnNext(KeyNotices.Impossible(in observation, impossibility));
        }

        if (notices is not null && controller.NoticeAbout(in observation) is { } notice)
        {
            notices.OnNext(notice);
        }

        return decision;
    }

    /// <summary>Steps the controller, and records how far the key has got.</summary>
    public static Impossibility Apply(Controller controller, in Observation observation, out Decision decision)
    {
        if (observation.Reset)
        {
            controller.Restart();
            controller.ProbeDebt = 0;
            controller.Stage = KeyStage.OnlyRequests;

            // Steps before a reset stay behind, but its own is as open as that of any request.
            controller.OpenSteps = (byte)Math.Min(observation.Step, 1);
        }
        else if (observation.Action.HasValue)
        {
            controller.Stage = KeyStage.HasTransitions;
            controller.OpenSteps = 0;
        }
        else
        {
            controller.OpenSteps = (byte)Math.Clamp(observation.Step - LastUsedStep(controller), 0, byte.MaxValue);
            if (controller.Stage == KeyStage.New)
            {
                controller.Stage = KeyStage.OnlyRequests;
            }
        }

        var impossibility = controller.Decide(in observation, out decision);
        controller.LastState = decision.State;
        return impossibility;
    }

    // No transition at or before this step counts any more.
    private static long LastUsedStep(Controller controller) => controller.LastStep - controller.OpenSteps;

    private static bool Admit(Controller controller, in Observation observation, IObserver<Notice>? notices)
    {
        VoteAgainstJump(controller, in observation, notices);
        if (controller.Stage != KeyStage.New)
        {
            // A request carries the number of the transition before it.
            var earliest = LastUsedStep(controller) + (observation.Action.HasValue ? 1 : 0);
            if (observation.Step < earliest)
            {
                notices?.OnNext(KeyNotices.Repeated(in observation, LastUsedStep(controller)));
                return false;
            }

            if (notices is not null)
            {
                ReportBreak(controller, in observation, notices);
            }
        }

        VoteForJump(controller, in observation);
        return true;
    }

    private static void ReportBreak(Controller controller, in Observation observation, IObserver<Notice> notices)
    {
        var isTransition = observation.Action.HasValue;
        var lastSeen = controller.Stage == KeyStage.HasTransitions ? LastUsedStep(controller) : controller.LastStep;
        var followsLastState = observation.Step == controller.LastStep + (isTransition ? 1 : 0);
        if (isTransition && observation.Step > lastSeen + 1)
        {
            notices.OnNext(KeyNotices.SkippedSteps(in observation, lastSeen));
        }
        else if (followsLastState && observation.State != controller.LastState)
        {
            notices.OnNext(KeyNotices.StateMismatch(in observation, controller.LastState));
        }
    }

    private static void VoteForJump(Controller controller, in Observation observation)
    {
        if (controller.Jump is null && observation.Step - controller.LastStep > StepJump.LongestPlainSkip)
        {
            controller.Jump = RememberBeforeJump(controller);
        }

        if (controller.Jump is not { } jump || observation.Action is null)
        {
            return;
        }

        jump.Votes++;
        if (jump.Votes >= StepJump.VotesToSettle)
        {
            controller.Jump = null;
        }
    }

    private static StepJump? RememberBeforeJump(Controller controller)
    {
        try
        {
            return new StepJump(LastUsedStep(controller), controller.Stage == KeyStage.New ? [] : controller.Save());
        }
        catch (Exception e) when (e is NotSupportedException or NotImplementedException)
        {
            // A user's detector that cannot be saved still works, with no way back from a jump.
            return null;
        }
    }

    private static void VoteAgainstJump(Controller controller, in Observation observation, IObserver<Notice>? notices)
    {
        if (controller.Jump is not { } jump || !jump.IsDisputedBy(in observation, controller.LastStep))
        {
            return;
        }

        jump.Votes--;
        if (jump.Votes > 0)
        {
            return;
        }

        notices?.OnNext(KeyNotices.WildStep(in observation, controller.LastStep, jump.StepBefore));
        ControllerCodec.Clear(controller);
        if (jump.StateBefore.Length > 0)
        {
            ControllerCodec.Load(controller, jump.StateBefore);
        }
    }
}
