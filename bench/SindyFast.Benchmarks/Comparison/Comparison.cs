namespace SindyFast.Benchmarks;

/// <summary>
/// Measures, and writes the pages of <c>perf-results/</c>. Run it from the repository's root, on a quiet machine.
/// </summary>
internal static class Comparison
{
    public const string Folder = "perf-results";

    private static readonly (string Name, string Title, Func<Page, bool> Fill)[] Pages =
    [
        ("peers", "Beside PySINDy and tuned NumPy", SideBySide.Fill),
        ("engine", "Back ends, vector widths, threads and the share of peak", EnginePage.Fill),
        ("growth", "Growth and memory", GrowthPage.Fill),
        ("studies", "Large files, large sweeps and the coverage of intervals", StudiesPage.Fill),
        ("paper", "The paper's experiments", PaperExperiments),
        ("crossovers", "Where native linear algebra overtakes the managed", CrossoverPage.Fill),
    ];

    /// <summary>Writes the named pages, or all. Returns 1 if any answers differ.</summary>
    public static int Run(string[] names)
    {
        if (!File.Exists("SindyFast.sln") || names.Except(Pages.Select(page => page.Name)).Any())
        {
            Console.Error.WriteLine(
                $"From the repository's root, run: compare [{string.Join("] [", Pages.Select(page => page.Name))}]");
            return 2;
        }

        if (Environment.GetEnvironmentVariable("OPENBLAS_CORETYPE") is not null
            || Environment.GetEnvironmentVariable("OPENBLAS_L2_SIZE") is not null)
        {
            Console.Error.WriteLine("Unset OPENBLAS_CORETYPE and OPENBLAS_L2_SIZE: they slow OpenBLAS, and so NumPy.");
            return 2;
        }

        Directory.CreateDirectory(Folder);
        bool agreed = true;
        foreach ((string name, string title, Func<Page, bool> fill)
            in Pages.Where(page => names.Length == 0 || names.Contains(page.Name)))
        {
            var page = new Page(name, title);
            agreed &= fill(page);
            File.WriteAllText(Path.Combine(Folder, $"{name}.md"), page.ToString());
        }

        if (!agreed)
            Console.Error.WriteLine("Some answers differ. See the rows marked so.");
        return agreed ? 0 : 1;
    }

    /// <summary>The largest difference between two answers, as a share of max(1, |value|).</summary>
    public static double Difference(ReadOnlySpan<double> ours, ReadOnlySpan<double> theirs)
    {
        double worst = ours.Length == theirs.Length && !ours.IsEmpty ? 0 : double.PositiveInfinity;
        for (int index = 0; index < Math.Min(ours.Length, theirs.Length); index++)
            worst = Math.Max(worst, Math.Abs(ours[index] - theirs[index]) / Math.Max(1, Math.Abs(theirs[index])));
        return worst;
    }

    public static string Agreement(double difference, double allowed) =>
        FormattableString.Invariant($"{difference:0e0}{(difference <= allowed ? "" : " **differ**")}");

    private static bool PaperExperiments(Page page)
    {
        string printed = Shell.Run("dotnet", ["run", "--project", "examples/Paper", "-c", "Release", "--disable-build-servers"]);
        page.Line($"\nThis is what `examples/Paper` prints.\n\n```text\n{printed.Replace(Environment.CurrentDirectory, ".", StringComparison.Ordinal)}\n```");
        return true;
    }
}
