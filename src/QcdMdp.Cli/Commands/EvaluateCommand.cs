using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Evaluation;

namespace QcdMdp.Cli.Commands;

/// <summary>Prices every policy on some scenarios.</summary>
internal static class EvaluateCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "evaluate",
            "Gives the expected cost of every policy, and how far each is from the best possible.",
            "config/paper/*.json --report paper.html"
        );
        var paths = command.Paths("SCENARIO", "Scenario files");
        var json = command.Flag<bool>("--json", "Print JSON");
        var frontier = command.Flag<bool>("--frontier", "Also trace cost after a change against cost with none");
        var report = command.Flag<string?>(
            "--report",
            "Also write a self-contained page of tables and charts",
            "FILE.html"
        );
        var simulate = command.Flag<bool>("--monte-carlo", "Also simulate every policy through the real controllers");
        var runs = command.Whole("--runs", "Simulated runs (default 1000)", 2, 10_000_000);
        var steps = command.Whole("--steps", "Steps in each run (default 1000)", 1, 100_000_000);
        var seed = command.Whole("--seed", "Fixes the simulation's luck", int.MinValue, int.MaxValue);
        var threads = command.Whole("--threads", "The most threads to simulate on (default: all cores)", 1, 1024);
        command.SetAction(parsed =>
        {
            string[] files = [.. parsed.GetRequiredValue(paths).SelectMany(Expand)];
            var page = OutputFile.For("--report", parsed.GetValue(report), files);
            var scenarios = LoadAll(files);
            var usual = new MonteCarloOptions();
            var monteCarlo =
                !parsed.GetValue(simulate)
                && (parsed.GetValue(runs) ?? parsed.GetValue(steps) ?? parsed.GetValue(seed)) is null
                    ? null
                    : new MonteCarloOptions
                    {
                        Runs = parsed.GetValue(runs) ?? usual.Runs,
                        Steps = parsed.GetValue(steps) ?? usual.Steps,
                        Seed = parsed.GetValue(seed) ?? usual.Seed,
                        Threads = parsed.GetValue(threads) ?? usual.Threads,
                    };

            var results = new List<EvaluationReport>();
            foreach (var (file, scenario) in files.Zip(scenarios))
            {
                using (var progress = new ProgressBar(MessageText.OneLine(Path.GetFileName(file))))
                {
                    results.Add(Evaluate(file, scenario, monteCarlo, parsed.GetValue(frontier), progress));
                }
                if (!parsed.GetValue(json))
                {
                    EvaluationView.Show(Screen.Out, results[^1]);
                }
            }

            if (parsed.GetValue(json))
            {
                Json.Print(results.Select(result => result.Figures()));
            }
            page?.Write(stream => EvaluationReport.Write(stream, results));
        });
        return command;
    }

    private static EvaluationReport Evaluate(
        string file,
        Scenario scenario,
        MonteCarloOptions? monteCarlo,
        bool frontier,
        ProgressBar progress
    )
    {
        try
        {
            return new(
                file,
                Evaluator.Evaluate(scenario, monteCarlo, progress),
                frontier ? Evaluator.Frontier(scenario, progress) : null
            );
        }
        catch (ScenarioException e)
        {
            throw new UsageException(e.Problems.Select(problem => $"{file}: {problem}"));
        }
    }

    // Windows shells leave wildcards to the program.
    private static IEnumerable<string> Expand(string pattern)
    {
        var folder = Path.GetDirectoryName(pattern) is { Length: > 0 } named ? named : ".";
        string[] found =
            pattern.AsSpan().ContainsAny('*', '?') && Directory.Exists(folder)
                ? Directory.GetFiles(folder, Path.GetFileName(pattern))
                : [];
        return found.Order(StringComparer.Ordinal).DefaultIfEmpty(pattern);
    }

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
}
