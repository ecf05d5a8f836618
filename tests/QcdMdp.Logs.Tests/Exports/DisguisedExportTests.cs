using System.Text.Json.Nodes;

namespace QcdMdp.Logs.Tests.Exports;

/// <summary>However an export is disguised, it is read rightly or refused, and never read another way.</summary>
public sealed class DisguisedExportTests(ITestOutputHelper output) : LogTest
{
    private const int Trials = 150;

    /// <summary>Refusing everything must not pass.</summary>
    private const double LeastShareRead = 0.6;

    /// <summary>Without these headers a file has one quantity, or one store, and so another right reading.</summary>
    private static readonly Dictionary<string, string[]> Indispensable = new()
    {
        ["two-quantities.csv"] = ["Quantity", "Units"],
    };

    /// <summary>Shuffling would break these shapes, and in a wide table a decoy is one more item.</summary>
    private static readonly string[] NoPlainTables = ["two-row", "group-heading", "product-named-like-a-role"];

    public static TheoryData<string> Kinds => [.. SimulatedExports.Kinds.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_simulated_export_is_read_as_it_is(string kind)
    {
        var export = SimulatedExports.Kinds[kind](new SimulatedExports(new Random(1)));

        using var log = Log.Open([Write(export.ToCsv())], new() { Strict = true });

        Assert.Equal(export.Right[0], new Totals(log.Summary.Items, log.Summary.Periods, log.Summary.Units));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_simulated_export_in_disguise_is_never_misread(string kind)
    {
        LongTests.SkipUnlessAsked();
        Assert.Empty(Misreadings(kind, random => SimulatedExports.Kinds[kind](new SimulatedExports(random))));
    }

    [Fact]
    public void The_collected_exports_are_read_as_expected()
    {
        foreach (var (file, expected) in Collected())
        {
            var summary = TryRead(CollectedFile(file), out var refusal);
            if (summary is null)
            {
                // What follows the cause is a list of all the columns.
                var cause = refusal.Split("The columns are")[0];
                Assert.True(expected["refused"] is not null, $"{file}: {refusal}");
                Assert.All(expected["names"].AsArray(), name => Assert.Contains((string)name, cause));
            }
            else
            {
                Assert.True(RightReadings(expected).Any(right => right.Describes(summary)), file);
            }
        }
    }

    [Fact]
    public void The_collected_exports_in_disguise_are_never_misread()
    {
        var plainTables = Collected()
            .Where(file => Path.GetExtension(file.Key) is ".csv" or ".txt" && !NoPlainTables.Any(file.Key.Contains));
        var misreadings = plainTables.SelectMany(file =>
        {
            var export = Export.FromFile(CollectedFile(file.Key), RightReadings(file.Value));

            // With no column of units, any decoy that is headed as sales is rightly asked about.
            var hasNoUnits = file.Key.StartsWith("a-row-a-unit", StringComparison.Ordinal);
            return Misreadings(file.Key, _ => export, mayRefuseAll: hasNoUnits || file.Value["refused"] is not null);
        });

        Assert.Empty(misreadings.ToList());
    }

    private static string CollectedFile(string name) => Repository.RealData($"../exports/{name}");

    private static JsonObject Collected() =>
        JsonNode.Parse(File.ReadAllText(CollectedFile("expected.json"))).AsObject();

    private static Totals[] RightReadings(JsonNode expected) =>
        [
            .. (expected["alsoRight"]?.AsArray() ?? [])
                .Append(expected)
                .Where(reading => reading["items"] is not null)
                .Select(reading => new Totals(
                    (int)reading["items"],
                    (long)reading["periods"],
                    (long)reading["units"],
                    (long?)reading["stockOuts"]
                )),
        ];

    private static LogSummary TryRead(string path, out string refusal)
    {
        refusal = null;
        try
        {
            using var log = Log.Open([path]);
            return log.Summary;
        }
        catch (LogException error)
        {
            refusal = error.Message;
            return null;
        }
    }

    private List<string> Misreadings(string name, Func<Random, Export> create, bool mayRefuseAll = false)
    {
        var faults = new List<string>();
        var read = 0;
        for (var seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            var disguise = new Disguise(random);
            var export = create(random);
            if (seed % 2 == 0)
            {
                export = disguise.HideHeader(export, Indispensable.GetValueOrDefault(name, []));
            }

            export = disguise.ShuffleColumns(disguise.AddDecoys(disguise.RenameColumns(export)));
            if (TryRead(Write(export.ToCsv(), "export.csv"), out _) is not { } summary)
            {
                continue;
            }

            read++;
            if (!export.Right.Any(right => right.Describes(summary)))
            {
                var uses = summary
                    .Columns.Where(column => column.Use is not null)
                    .Select(column => $"{column.Use}={column.Name}");
                var headers = export.Columns.Select(column => column.Header);
                faults.Add(
                    $"{name} seed {seed}: {summary.Items}/{summary.Periods}/{summary.Units} "
                        + $"{string.Join(' ', uses)} IN {string.Join(',', headers)}"
                );
            }
        }

        if (read < LeastShareRead * Trials && !mayRefuseAll)
        {
            faults.Add($"{name}: only {read} of {Trials} were read.");
        }

        faults.ForEach(output.WriteLine);
        output.WriteLine($"{name}: {read} of {Trials} read, and the rest refused.");
        return faults;
    }
}
