using System.Xml.Linq;

namespace QcdMdp.Architecture.Tests;

/// <summary>References point one way, between projects and between the folders inside each.</summary>
public class LayerTests
{
    /// <summary>From the bottom up: a folder may use only those before it.</summary>
    [Theory]
    [InlineData(
        "QcdMdp",
        "Plants/Calendars Plants/Inventory Plants/Models Running/Streaming Running/Keys Running/Simulation "
            + "KnownRegimes/Detection KnownRegimes/Control KnownRegimes/Planning KnownRegimes/Recurring "
            + "KnownRegimes/Safety "
            + "KnownRegimes/Evaluation Demand/Effects Demand/Forecasting Demand/Fitting Demand/Hindsight "
            + "Signals/Tracking Signals/Driven Signals/Changes "
            + "LearnedRegimes/Learning "
            + "LearnedRegimes/Discovery Shop/Suppliers Shop/Adaptive Shop/Ordering Shop/Backtesting Files"
    )]
    [InlineData("QcdMdp.Streaming", "Events Json Simulation")]
    [InlineData(
        "QcdMdp.Logs",
        "Cells Words Files Tables Recognition Weighing Profiles Layouts Reading "
            + "Entries Sales Ledgers Transitions Stock Numbers"
    )]
    [InlineData("QcdMdp.Hosting", "Transport State Simulation Settings Monitoring Processing")]
    [InlineData("QcdMdp.Nats", "Delivery Connection Input")]
    [InlineData("QcdMdp.RabbitMq", "Connection Input")]
    [InlineData("QcdMdp.Cli", "Terminal State Replay Orders Reports Commands")]
    public void A_folder_uses_only_those_below_it(string project, string bottomUp)
    {
        var layers = bottomUp.Split(' ').ToList();

        var uses = new SourceProject(project).FolderUses().Distinct().ToList();

        Assert.Subset(layers.ToHashSet(), uses.SelectMany(use => new[] { use.User, use.Used }).ToHashSet());
        var upwards = uses.Where(use => layers.IndexOf(use.Used) > layers.IndexOf(use.User));
        AssertNone(upwards);
    }

    [Fact]
    public void The_rule_sees_a_use_that_is_known_to_be_there() =>
        Assert.Contains(new SourceProject("QcdMdp.Nats").FolderUses(), use =>
            use is ("Connection", "Delivery", "Receipts")
        );

    [Fact]
    public void Only_tests_and_benchmarks_see_internals()
    {
        var projects = Directory.GetFiles(Repository.File("src"), "*.csproj", SearchOption.AllDirectories);

        var friends = projects.SelectMany(project => Includes(project, "InternalsVisibleTo")).ToList();

        Assert.All(friends, friend => Assert.Matches(@"\.(Tests|Benchmarks)$", friend));
        Assert.DoesNotContain("QcdMdp.Embedding.Tests", friends);
    }

    [Theory]
    [InlineData("QcdMdp", "", "MathNet.Numerics PublicHoliday Sylvan.Data.Csv System.Numerics.Tensors")]
    [InlineData("QcdMdp.Streaming", "QcdMdp", "System.Reactive")]
    public void The_library_brings_no_broker_database_or_web_server(string name, string projects, string packages)
    {
        var project = Repository.File($"src/{name}/{name}.csproj");

        var referenced = Includes(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension);

        Assert.Equal(projects, string.Join(' ', referenced));
        Assert.Equal(packages, string.Join(' ', Includes(project, "PackageReference")));
        Assert.Empty(Includes(project, "FrameworkReference"));
    }

    /// <summary>The formatter wraps code, but leaves a long string or comment as it is.</summary>
    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    public void No_line_passes_120_columns(string folder)
    {
        var longLines =
            from file in SourceProject.FilesUnder(Repository.File(folder))
            from line in File.ReadLines(file).Index()
            where line.Item.Length > 120
            select $"{file}:{line.Index + 1}";

        AssertNone(longLines);
    }

    // Assert.Empty would cut the list short.
    private static void AssertNone<T>(IEnumerable<T> breaches) =>
        Assert.False(breaches.Any(), string.Join('\n', breaches));

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(project).Descendants(item).Select(element => (string)element.Attribute("Include"));
}
