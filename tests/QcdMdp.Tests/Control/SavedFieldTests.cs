using QcdMdp.Shared;
using QcdMdp.Streaming;

namespace QcdMdp.Tests.Control;

/// <summary>Saved state whose checksum is right, but whose fields no controller would have written.</summary>
public class SavedFieldTests
{
    /// <summary>The mode follows the last step and the last state.</summary>
    private const int PlaceOfMode = sizeof(long) + sizeof(int);

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_byte_too_many_or_too_few_or_an_unknown_mode_is_damage(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var controller = plan.CreateController("a");
        controller.Observe(new Observation("a", 1, 0, 5, 3));
        var identity = controller.Identity.Text;
        var (version, fields) = SavedKey.Open(identity, "a", controller.Save());
        Controller Restore(byte[] changed) =>
            plan.RestoreController("a", SavedKey.Frame(SavedKey.CurrentVersion, identity, "a", changed));

        byte[][] damaged =
        [
            [.. fields, 0],
            fields[..^1],
            [.. fields[..PlaceOfMode], 9, .. fields[(PlaceOfMode + 1)..]],
        ];

        Assert.Equal((SavedKey.CurrentVersion, 1), (version, Restore(fields).LastStep));
        Assert.All(damaged, bytes => Assert.Throws<StateException>(() => Restore(bytes)));
    }
}
