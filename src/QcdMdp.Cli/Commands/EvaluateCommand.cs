using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Evaluation;

namespace QcdMdp.Cli.Commands;

/// <summary>Prices every policy on some scenarios.</summary>
internal sealed class EvaluateCommand : CommandWithExample
{
    private readonly Argument<string[]> _paths;
    private readonly Option<bool> _json;
    private readonly Option<bool> _frontier;
    private readonly Option<string?> _report;
    private readonly Option<bool> _monteCarlo;
    private readonly Option<int?> _runs;
    private readonly Option<int?> _steps;
    private readonly Option<int?> _seed;
    private readonly Option<int?> _threads;

    public EvaluateCommand()
        : base(
            "evaluate",
            "Gives the expected cost of every policy, and how far each is from the best possible.",
            "config/paper/*.json --report paper.html"
        )
    {
        _paths = Paths("SCENARIO", "Scenario files");
        _json = Flag<bool>("--json", "Print JSON");
        _frontier = Flag<bool>("--frontier", "Also trace cost after a change against cost with none");
        _report = Flag<string?>("--report", "Also write a self-contained page of tables and charts", "FILE.html");
        _monteCarlo = Flag<bool>("--monte-carlo", "Also simulate every policy through the real controllers");
        _runs = Whole("--runs", "Simulated runs (default 1000)", min: 2, max: 10_000_000);
        _steps = Whole("--steps", "Steps in each run (default 1000)", min: 1, max: 100_000_000);
        _seed = Whole("--seed", "Fixes the simulation's luck", int.MinValue, int.MaxValue);
        _threads = Whole("--threads", "The most threads to simulate on (default: all cores)", min: 1, max: 1024);
        SetAction(Run);
    }

    // Windows shells leave wildcards to the program.
    private static IEnumerable<string> Expand(string pattern)
    {
        var folder = Path.GetDirectoryName(pattern) is { Length: > 0 } named ? named : ".";
        if (!pattern.AsSpan().ContainsAny('*', '?') || !Directory.Exists(folder))
        {
            return [pattern];
        }

        var matches = Directory.GetFiles(folder, Path.GetFileName(pattern));
        return matches.Order(StringComparer.Ordinal).DefaultIfEmpty(pattern);
    }

    // The problems of all files are reported together, before any work starts.
    private static List<Scenario> LoadAll(string[] files)
    {
        var scenarios = new List<Scenario>();
        var problems = new List<string>();
        foreach (var file in files)
        {
            try
            {
                scenarios.Add(Scenario.Load(file));
            }
            catch (ScenarioException e)
            {
                problems.AddRange(e.Problems);
            }
        }

        return problems.Count == 0 ? scenarios : throw new UsageException(problems);
    }

    private void Run(ParseResult parsed)
    {
        string[] files = [.. parsed.GetRequiredValue(_paths).SelectMany(Expand)];
        var reportFile = OutputFile.For(_report, parsed, files);
        var scenarios = LoadAll(files);
        var asJson = parsed.GetValue(_json);

        var reports = new List<EvaluationReport>();
        foreach (var (file, scenario) in files.Zip(scenarios))
        {
            var report = Evaluate(file, scenario, parsed);
            reports.Add(report);
            if (!asJson)
            {
                EvaluationView.Show(Screen.Out, report);
            }
        }

        if (asJson)
        {
            Json.Print(reports.Select(report => report.Figures()));
        }

        reportFile?.Write(stream => EvaluationReport.Write(stream, reports));
    }

    private EvaluationReport Evaluate(string file, Scenario scenario, ParseResult parsed)
    {
        using var progress = new ProgressBar(MessageText.OneLine(Path.GetFileName(file)));
        try
        {
            var result = Evaluator.Evaluate(scenario, MonteCarlo(parsed), progress);
            var frontier = parsed.GetValue(_frontier) ? Evaluator.Frontier(scenario, progress) : null;
            return new EvaluationReport(file, result, frontier);
        }
        catch (ScenarioException e)
        {
            throw new UsageException(e.Problems.Select(problem => $"{file}: {problem}"));
        }
    }

    // Giving the simulation's size or seed also asks for it.
    private MonteCarloOptions? MonteCarlo(ParseResult parsed)
    {
        var runs = parsed.GetValue(_runs);
        var steps = parsed.GetValue(_steps);
        var seed = parsed.GetValue(_seed);
        if (!parsed.GetValue(_monteCarlo) && runs is null && steps is null && seed is null)
        {
            return null;
        }

        var usual = new MonteCarloOptions();
        return new MonteCarloOptions
        {
            Runs = runs ?? usual.Runs,
            Steps = steps ?? usual.Steps,
            Seed = seed ?? usual.Seed,
            Threads = parsed.GetValue(_threads) ?? usual.Threads,
        };
    }
}
