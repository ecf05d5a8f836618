using QcdMdp.Shared;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Fuzzing;

public class StateFuzzTests
{
    private const string Key = "kept";

    public static TheoryData<string> StoredSnapshots =>
        [.. Directory.GetFiles(SeasonalFixture.Stored(""), "*.snapshot").Select(Path.GetFileName).Order()];

    // A checksum would stop nearly all damage at the door, so each damaged state is given a good one.
    [Theory]
    [MemberData(nameof(StoredSnapshots))]
    public void A_key_with_damaged_fields_is_restored_or_refused(string snapshot)
    {
        var plan = PlanOf(snapshot);
        using var file = File.OpenRead(SeasonalFixture.Stored(snapshot));
        var saved = ControllerSet.Restore(plan, file).SaveKey(Key);
        var (version, fields) = SavedKey.Open(plan.StateIdentity, Key, saved);

        Fuzzer.OnBinary([fields], rounds: 300, Fuzzer.RefusingWith<StateException>(Restore));

        void Restore(byte[] damaged) =>
            plan.RestoreController(Key, SavedKey.Frame(version, plan.StateIdentity, Key, damaged)).Save();
    }

    // Keys are read before the snapshot's checksum is reached, and in version 1 they have none of their own.
    [Theory]
    [MemberData(nameof(StoredSnapshots))]
    public void A_damaged_snapshot_is_refused(string snapshot)
    {
        var plan = PlanOf(snapshot);
        var whole = File.ReadAllBytes(SeasonalFixture.Stored(snapshot));

        Fuzzer.OnBinary([whole], rounds: 300, Fuzzer.RefusingWith<StateException>(Restore));

        void Restore(byte[] damaged)
        {
            ControllerSet.Restore(plan, new MemoryStream(damaged));
            Assert.Equal(whole, damaged);
        }
    }

    [Fact]
    public void Open_periods_with_damaged_fields_are_restored_or_refused()
    {
        var paris = new PeriodOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(TillShop.Zone) };
        using var file = File.OpenRead(SeasonalFixture.Stored("v4-events.periods"));
        using var reader = new BinaryReader(file);
        byte[] NextPart() => reader.ReadBytes(reader.ReadInt32());
        var (head, milk, jam) = (NextPart(), NextPart(), NextPart());

        FuzzPart(head, damaged => PeriodSet.Restore(paris, damaged, [milk, jam]));
        FuzzPart(milk, damaged => PeriodSet.Restore(paris, head, [damaged, jam]));

        static void FuzzPart(byte[] part, Action<byte[]> restore)
        {
            static byte[] Sealed(byte[] fields) => [.. fields, .. BitConverter.GetBytes(Checksum.Of("", fields))];
            var tryRestore = Fuzzer.RefusingWith<StateException>(fields => restore(Sealed(fields)));
            Fuzzer.OnBinary([part[..^sizeof(uint)]], rounds: 2000, tryRestore);
        }
    }

    // A snapshot's name is its version and then its scenario, which is a stored file or one of the kinds.
    private static Plan PlanOf(string snapshot)
    {
        var kind = Path.GetFileNameWithoutExtension(snapshot).Split('-', 2)[1];
        var files = Directory.GetFiles(SeasonalFixture.Stored(""), $"v?-{kind}.json");
        return (files is [var file] ? Scenario.Load(file) : Scenarios.Kinds[kind]).Plan();
    }
}
